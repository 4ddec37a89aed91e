import { CutOff, HubError, NOT_RUN } from "../../../shared/calls/errors";
import type { ActionRecord, Baseline } from "../../../shared/protocol/acting";
import { plainName } from "../../../shared/recipes/sentences";
import { wordValue } from "../../../shared/tools/phrases";
import { shorten } from "../../../shared/util/format";
import { hasCardNumber } from "../../../shared/util/secrets";
import type { ToolContext } from "../../hub/hub";
import { leadsToHidden, voided } from "../../hub/permit";
import { refuseIfDialogIsOpen } from "../../tools/dialogs";
import { withinFence } from "../../tools/fence";
import { destinationsInReach } from "../../tools/reach";
import type { TabTarget } from "../../tools/tab-target";
import { ToolReply } from "../../tools/tool";
import { cancelledByPerson, forgetCancellation, type TabSession, wasCancelled } from "../debugger/session";
import { Action } from "./action";
import type { Attempt } from "./conclude";
import { conclude } from "./conclude";
import { Effects } from "./effects";
import { topOf } from "./frames";
import { inPage, type PageDocument, staleReference } from "./in-page";
import { followingReplacement } from "./replaced";
import { compare, compareEarly } from "./reply";
import { endSubmitWatch, sendHeldSubmits, watchSubmits } from "./submits";
import { type ElementTarget, otherOrigins } from "./target";
import { DialogOpened, pageStalled, TabWork } from "./work";

const MARK_MS = 5000;

/** How each tab's page stood before its last action, for the answer to a dialog that the action opened. */
export const baselines = new WeakMap<TabSession, Baseline>();

export interface ActionDefinition {
  /** What the reply begins with, such as "Clicked". The element follows it. */
  did: string;
  /** The value that it enters, for the person's card. */
  enters?: unknown;
  /** Whether it can do without the debugger. */
  hasFallback?: boolean;
  act(action: Action): Promise<void>;
  /** Runs once the page has settled, and throws if it has undone the action. */
  verify?(action: Action): Promise<void>;
}

function heldBack(url: string, { call }: ToolContext): HubError {
  const { origin } = new URL(url);
  if (!call.sees(origin))
    return leadsToHidden("Tabwire stopped it from going there, after the page had got the input", "stopped");
  return new HubError(
    "page_error",
    `The page got the input, and then tried to follow a link or send a form to ${origin}. That site wasn't part of this call's approval, so Tabwire stopped it. Call again to have the person asked.`,
    { status: "stopped", message: `The page tried to go on to ${new URL(url).host}, which you hadn't allowed.` },
  );
}

/** After Cancel on Chrome's bar, only an action that the person was asked about since then may run. */
export async function checkCancellation({ limit }: TabTarget): Promise<void> {
  if (!(await wasCancelled())) return;
  if (limit !== "once") throw cancelledByPerson();
  forgetCancellation();
}

/** Starts the page's watch over the action, and checks that the element still does what was judged. */
async function begin({ work, at, context }: Action, aim: ElementTarget): Promise<void> {
  const inReach = destinationsInReach(aim, context);
  const now = await work.ask(at.document, "begin", at.ref, aim.activation, inReach);
  if (!now) throw staleReference(at.ref);
  if (!inReach) return;
  const leadsElsewhere = otherOrigins(now, aim.origin).some((site) => !inReach.includes(site));
  const hasGainedCard = !!now.form?.holdsCardNumber && !aim.alwaysAsks;
  if (leadsElsewhere || hasGainedCard) throw voided();
}

/** Chrome's file chooser would open over whatever the person is doing. Their own clicks must open it again after. */
function interceptChooser({ session }: TabWork, { parent }: PageDocument, enabled: boolean): Promise<unknown> {
  const processes = [undefined, ...(parent && session ? session.children : [])];
  return Promise.allSettled(
    processes.map((child) => session?.send("Page.setInterceptFileChooserDialog", { enabled }, child)),
  );
}

async function actAndSettle(
  action: Action,
  effects: Effects,
  { act, verify }: ActionDefinition,
  aim: ElementTarget,
): Promise<ActionRecord | undefined> {
  const { work, at } = action;
  try {
    await work.step(() => interceptChooser(work, at.document, true));
    await act(action);
    if (!action.isInert) await effects.settle(action.patienceMs);
    const hasSentForm = await sendHeldSubmits(work, at.document, aim, action.context, effects);
    const record = await effects.unlessLeft(work.ask(at.document, "end"));
    if (record && !record.held && !hasSentForm && verify) await effects.unlessLeft(verify(action));
    return record;
  } catch (error) {
    throw error instanceof HubError && error.code === "tab_frozen" ? pageStalled() : error;
  }
}

function summaryOf({ did, enters }: ActionDefinition, aim: ElementTarget, { call }: ToolContext): string {
  const { name, element } = aim.found().report;
  const field = name || `the ${element}`;
  if (enters === undefined) return `${did} ${field}`;
  const text = wordValue(enters);
  const isSecret = aim.secrets?.length || call.secretValues || hasCardNumber(text);
  return `Entered ${isSecret ? "a secret" : `“${shorten(text, 60).replace(/\s+/g, " ")}”`} in ${field}`;
}

async function performWith(
  work: TabWork,
  aim: ElementTarget,
  context: ToolContext,
  definition: ActionDefinition,
): Promise<ToolReply> {
  const at = aim.found();
  const { document, ref, report } = at;
  const action = new Action(work, at, context);
  if (!definition.hasFallback) work.needSession();
  const top = topOf(document);
  const watched = document.parent && aim.mayReadTop ? [document, top] : [document];
  for (const { origin } of watched) context.call.noteRead(origin);
  const did = `${definition.did} the ${report.element}.`;
  const summary = summaryOf(definition, aim, context);

  const startedAt = Date.now();
  const [baseline] = await Promise.all([work.ask(document, "baseline"), compare(work, watched, "remember")]);
  const outlineMs = Date.now() - startedAt;
  const effects = new Effects(work, document, context, baseline);
  const attempt: Attempt = {
    work,
    effects,
    document,
    watched,
    did,
    summary,
    notes: action.notes,
    sendsForm: !!report.form,
    run,
  };
  async function act(): Promise<void> {
    await effects.during(() => definition.act(action));
    // A field's value can change with no sign in the DOM, so it is read only once the page has settled.
    if (aim.activation === "click" && !definition.verify) attempt.changesOf = compareEarly(work, watched, outlineMs);
  }
  if (work.session) baselines.set(work.session, baseline);
  async function run(): ReturnType<Attempt["run"]> {
    await begin(action, aim);
    await watchSubmits(work, aim, context);
    await work.ask(document, "mark", ref, MARK_MS);
    if (document.parent) await work.ask(top, "mark", null, MARK_MS);
    const fence = { tabId: top.tabId, opener: document.origin };
    const record = await withinFence(context, fence, () => actAndSettle(action, effects, { ...definition, act }, aim));
    if (record?.held) throw heldBack(record.held, context);
    effects.asksForFile &&= !action.hasAnsweredChooser;
    if (!record?.opens) return record;
    const advice = `The ${report.element} opens a new tab, which a click can't do. Call open_page with ${record.opens}`;
    const message = `${plainName(report.element)} opens a new tab, which Tabwire didn't follow.`;
    return new ToolReply(advice, `${report.name} opens a new tab`, { ...NOT_RUN, message, link: record.opens });
  }
  try {
    return await conclude(attempt, context);
  } finally {
    // A dialog holds the page's scripts, so these aren't waited for.
    void interceptChooser(work, document, false);
    inPage(document, "end").catch(() => {});
    endSubmitWatch(document, context);
  }
}

/** Does one thing to an element, waits for the page, and says what changed. */
export async function perform(
  aim: ElementTarget,
  context: ToolContext,
  definition: ActionDefinition,
): Promise<ToolReply> {
  aim.found();
  await checkCancellation(aim);
  refuseIfDialogIsOpen(aim.tabId);
  return TabWork.run(context.call, aim.tabId, true, (work) =>
    followingReplacement(aim, context, (now) => performWith(work, now, context, definition)).catch((error: unknown) => {
      if (!(error instanceof DialogOpened)) throw error;
      throw new CutOff("dialog_open", "The page opened a dialog, which waits for handle_dialog.");
    }),
  );
}
