import { z } from "zod";
import { readDocument } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { textResult } from "../../../shared/calls/results";
import { shorten } from "../../../shared/util/format";
import { voided } from "../../hub/permit";
import { withinFence } from "../../tools/fence";
import { inTurn, joinQueue, waitForEarlier } from "../../tools/queue";
import { findTab, PATIENCE_MS, type TabTarget, webOriginOf } from "../../tools/tab-target";
import { defineTool, type ToolContext, ToolReply } from "../../tools/tool";
import { sessionOf } from "../debugger/session";
import { Effects } from "../engine/effects";
import { mayRead } from "../engine/frames";
import { checkCancellation } from "../engine/perform";
import { compare, describeDialog, describeEffects, replyOf } from "../engine/reply";
import { asPageAction } from "../engine/target";
import { DialogOpened, TabWork } from "../engine/work";
import { TAB } from "./arguments";

const REACTION_MS = 300;

/** The page's scripts stand still, so all that is known of it comes from Chrome. */
async function aimAtDialog(tabId: number | undefined, verb: string, { call }: ToolContext): Promise<TabTarget> {
  joinQueue(call, tabId);
  const tab = await findTab(tabId, call);
  await waitForEarlier(call, tab.id);
  const dialog = sessionOf(tab.id)?.dialog;
  if (!dialog)
    throw new HubError(
      "page_error",
      "No dialog is open in this tab, so nothing ran. One that opened while Tabwire wasn't working there is for the person to answer.",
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
    isUnchanged: () => sessionOf(tab.id)?.dialog === dialog,
  });
}

async function answer(
  work: TabWork,
  aim: TabTarget,
  context: ToolContext,
  done: string,
  reply: object,
): Promise<unknown> {
  const page = { tabId: aim.tabId, documentId: "", origin: new URL(aim.url).origin, url: aim.url };
  const isReadable = page.origin === aim.origin || mayRead(page.origin, context);
  const effects = new Effects(work, page, context);
  try {
    await withinFence(context, { tabId: aim.tabId, opener: aim.origin }, async () => {
      await work.send("Page.handleJavaScriptDialog", reply);
      page.documentId = (await work.step(() => readDocument(aim.tabId, 0, PATIENCE_MS)))?.documentId ?? "";
      await effects.unlessLeft(work.ask(page, "begin", "@page", "none", null));
      await effects.settle(REACTION_MS);
      await effects.unlessLeft(work.ask(page, "end"));
    });
    if (!isReadable) return done;
    context.call.noteRead(page.origin);
    // The reader still remembers the page as it was before the action that opened the dialog.
    const changes = await effects.unlessLeft(compare(work, [page], "changes"));
    return await replyOf(work, page, [done, ...(await describeEffects(effects, context))], changes, context);
  } catch (error) {
    if (!(error instanceof DialogOpened)) throw error;
    return textResult(`${done}\n${describeDialog(error.dialog, aim.origin, context)}`);
  } finally {
    effects.close();
  }
}

export const handleDialog = defineTool({
  name: "handle_dialog",
  title: "Answer a dialog",
  description: "Answers the page's alert, confirm or prompt.",
  input: z.object({
    action: z.enum(["accept", "dismiss"]),
    text: z.string().optional().meta({ writeOnly: true }),
    ...TAB,
  }),
  annotations: { readOnlyHint: false },
  aim: ({ action, tabId }, context) => aimAtDialog(tabId, action === "accept" ? "Accept" : "Dismiss", context),
  run: ({ action, text }, context, aim) =>
    inTurn(context.call, aim.tabId, async () => {
      await checkCancellation(aim);
      if (!aim.isUnchanged()) throw voided();
      const did = action === "accept" ? "Accepted the dialog" : "Dismissed the dialog";
      // With no text of its own, a prompt is accepted with the one that it offers.
      const reply = { accept: action === "accept", promptText: text ?? sessionOf(aim.tabId)?.dialog?.defaultPrompt };
      return new ToolReply(
        await TabWork.run(context.call, aim.tabId, true, (work) => answer(work, aim, context, `${did}.`, reply)),
        did,
      );
    }),
});
