import { z } from "zod";
import { readDocument } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { shorten } from "../../../shared/util/format";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { voided } from "../../hub/permit";
import { openDialogs, refuseIfDialogIsOpen } from "../../tools/dialogs";
import { withinFence } from "../../tools/fence";
import { mayRead } from "../../tools/reach";
import { findTab, PATIENCE_MS, type TabTarget } from "../../tools/tab-target";
import { defineTool, ToolReply } from "../../tools/tool";
import { REACTION_MS } from "../engine/action";
import type { Attempt } from "../engine/conclude";
import { conclude } from "../engine/conclude";
import { Effects } from "../engine/effects";
import { baselines, checkCancellation } from "../engine/perform";
import { endSubmitWatch, sendHeldSubmits } from "../engine/submits";
import { asPageAction } from "../engine/target";
import { TabWork } from "../engine/work";
import { TAB } from "./arguments";

/** The page's scripts stand still, so all that is known of it comes from Chrome. */
async function aimAtDialog(tabId: number | undefined, verb: string, { call }: ToolContext): Promise<TabTarget> {
  const tab = await findTab(tabId, call);
  const dialog = openDialogs.get(tab.id);
  if (dialog?.type === "print") refuseIfDialogIsOpen(tab.id);
  if (!dialog)
    throw new HubError(
      "page_error",
      "No dialog is open in this tab, so nothing ran. One that opened while Tabwire wasn't working there is for the person to answer.",
      { message: "The page isn't asking anything." },
    );
  return asPageAction({
    tool: "handle_dialog",
    origin: webOriginOf(dialog.url) ?? new URL(tab.url).origin,
    url: tab.url,
    tabId: tab.id,
    documentId: "",
    act: { verb, element: `dialog ${JSON.stringify(shorten(dialog.message, 300))}` },
    readOnly: false,
    risky: false,
    hasArguments: true,
    isUnchanged: () => openDialogs.get(tab.id) === dialog,
  });
}

async function answer(
  work: TabWork,
  aim: TabTarget,
  context: ToolContext,
  did: string,
  reply: object,
): Promise<ToolReply> {
  const page = { tabId: aim.tabId, documentId: "", origin: new URL(aim.url).origin, url: aim.url };
  const before = baselines.get(work.needSession()) ?? { messages: [], polled: {}, isPopUp: false };
  const isLeaving = openDialogs.get(aim.tabId)?.type === "beforeunload";
  const effects = new Effects(work, page, context, { ...before, isPopUp: before.isPopUp || isLeaving });
  const isReadable = page.origin === aim.origin || mayRead(page.origin, context);
  async function run(): ReturnType<Attempt["run"]> {
    const record = await withinFence(context, { tabId: aim.tabId, opener: aim.origin }, async () => {
      await effects.during(() => work.send("Page.handleJavaScriptDialog", reply));
      page.documentId = (await work.step(() => readDocument(aim.tabId, 0, PATIENCE_MS)))?.documentId ?? "";
      await effects.unlessLeft(work.ask(page, "begin", "@page", "none", null));
      await effects.settle(REACTION_MS);
      await sendHeldSubmits(work, page, aim, context, effects).finally(() => endSubmitWatch(page, context));
      return effects.unlessLeft(work.ask(page, "end"));
    });
    if (!isReadable) return new ToolReply(`${did}.`, did);
    context.call.noteRead(page.origin);
    return record;
  }
  // The reader still remembers the page as it was before the action that opened the dialog.
  return conclude({ work, effects, document: page, watched: [page], did: `${did}.`, summary: did, run }, context);
}

export const handleDialog = defineTool({
  name: "handle_dialog",
  description: "Answers the page's alert, confirm or prompt.",
  input: z.object({
    action: z.enum(["accept", "dismiss"]),
    text: z.string().optional().meta({ writeOnly: true }),
    ...TAB,
  }),
  aim: ({ action, tabId }, context) => aimAtDialog(tabId, action === "accept" ? "Accept" : "Dismiss", context),
  async run({ action, text }, context, aim) {
    await checkCancellation(aim);
    if (!aim.isUnchanged()) throw voided();
    const did = action === "accept" ? "Accepted the dialog" : "Dismissed the dialog";
    // With no text of its own, a prompt is accepted with the one that it offers.
    const reply = { accept: action === "accept", promptText: text ?? openDialogs.get(aim.tabId)?.defaultPrompt };
    return TabWork.run(context.call, aim.tabId, true, (work) => answer(work, aim, context, did, reply));
  },
});
