import { HubError } from "../../../shared/calls/errors";
import { textResult } from "../../../shared/calls/results";
import { MAY_HAVE_RUN } from "../../../shared/calls/wording";
import type { ActionRecord, ElementReport, Obstacle } from "../../../shared/protocol/acting";
import { leadsToHidden, voided } from "../../hub/permit";
import { withinFence } from "../../tools/fence";
import { inTurn } from "../../tools/queue";
import { refuseIfDialogIsOpen, type TabTarget } from "../../tools/tab-target";
import { type ToolContext, ToolReply } from "../../tools/tool";
import { cancelledByPerson, forgetCancellation, wasCancelled } from "../debugger/session";
import { Effects } from "./effects";
import { topOf } from "./frames";
import {
  inPage,
  isObstacle,
  type Method,
  type PageApi,
  type PageDocument,
  type Returned,
  staleReference,
} from "./in-page";
import type { Located } from "./locate";
import { compare, describeDialog, describeEffects, replyOf } from "./reply";
import { type ElementTarget, otherOrigins } from "./target";
import { DialogOpened, pageStalled, TabWork } from "./work";

const MARK_MS = 5000;
/** How long a page gets to react, if it doesn't at once. */
const REACTION_MS = 300;

/** One action on one element, as its tool sees it. */
export class Action {
  patienceMs = REACTION_MS;
  hasAnsweredChooser = false;
  /** More for the reply. */
  readonly notes: string[] = [];

  constructor(
    readonly work: TabWork,
    readonly at: Located & { report: ElementReport },
    readonly context: ToolContext,
  ) {}

  refuse({ obstacle }: Obstacle): never {
    throw new HubError("page_error", `Nothing was done to the ${this.at.report.element}. ${obstacle}`);
  }

  /** Asks the element's document, and fails the action if it refuses. */
  async ask<Name extends Method>(
    method: Name,
    ...args: Parameters<PageApi[Name]>
  ): Promise<Exclude<Returned<Name>, Obstacle>> {
    const answer = await this.work.ask(this.at.document, method, ...args);
    return isObstacle(answer) ? this.refuse(answer) : (answer as Exclude<Returned<Name>, Obstacle>);
  }
}

export interface Performance {
  /** What the reply begins with, such as "Clicked". The element follows it. */
  did: string;
  /** Whether it can do without the debugger. */
  hasFallback?: boolean;
  act(action: Action): Promise<void>;
  /** Runs once the page has settled, and throws if it has undone the action. */
  verify?(action: Action): Promise<void>;
}

function heldBack(url: string, { call }: ToolContext): HubError {
  const { origin } = new URL(url);
  if (!call.sees(origin)) return leadsToHidden("Tabwire stopped it from going there, after the page had got the input");
  return new HubError(
    "page_error",
    `The page got the input, and then tried to follow a link or send a form to ${origin}. That site wasn't part of this call's approval, so Tabwire stopped it. Call again to have the person asked.`,
  );
}

/** After Cancel on Chrome's bar, only an action that the person was asked about since then may run. */
export async function checkCancellation({ limit }: TabTarget): Promise<void> {
  if (!(await wasCancelled())) return;
  if (limit !== "once") throw cancelledByPerson("Nothing ran.");
  forgetCancellation();
}

/** Starts the page's watch over the action, and checks that the element still does what was judged. */
async function begin({ work, at, context }: Action, aim: ElementTarget): Promise<void> {
  const judged = [aim.origin, ...(aim.destinations ?? [])];
  const isTrusted = context.hub.gate.isTrusted(context.call.caller.client.id);
  const now = await work.ask(at.document, "begin", at.ref, aim.activation, isTrusted ? null : judged);
  if (!now) throw staleReference(at.ref);
  const leadsElsewhere = otherOrigins(now, aim.origin).some((site) => !judged.includes(site));
  const hasGainedCard = !!now.form?.holdsCardNumber && !aim.alwaysAsks;
  if (!isTrusted && (leadsElsewhere || hasGainedCard)) throw voided();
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
  { act, verify }: Performance,
): Promise<ActionRecord | undefined> {
  const { work, at } = action;
  try {
    await work.step(() => interceptChooser(work, at.document, true));
    await effects.unlessLeft(act(action));
    await effects.settle(action.patienceMs);
    const record = await effects.unlessLeft(work.ask(at.document, "end"));
    if (record && !record.held && verify) await effects.unlessLeft(verify(action));
    return record;
  } catch (error) {
    throw error instanceof HubError && error.code === "tab_frozen" ? pageStalled() : error;
  }
}

async function performWith(
  work: TabWork,
  aim: ElementTarget,
  context: ToolContext,
  performance: Performance,
): Promise<ToolReply> {
  const at = aim.found();
  const { document, ref, report } = at;
  const action = new Action(work, at, context);
  if (!performance.hasFallback) work.needSession();
  if (work.lack) action.notes.push(`It was done by script, which some pages ignore, since ${work.lack}.`);
  const top = topOf(document);
  const watched = document.parent && aim.mayReadTop ? [document, top] : [document];
  for (const { origin } of watched) context.call.noteRead(origin);
  const done = `${performance.did} the ${report.element}.`;
  const gist = `${performance.did} ${report.name || `the ${report.element}`}`;

  await compare(work, watched, "remember");
  const effects = new Effects(work, document, context);
  try {
    await begin(action, aim);
    await work.ask(document, "mark", ref, MARK_MS);
    if (document.parent) await work.ask(top, "mark", null, MARK_MS);
    const fence = { tabId: top.tabId, opener: document.origin };
    const record = await withinFence(context, fence, () => actAndSettle(action, effects, performance));
    if (record?.held) throw heldBack(record.held, context);
    if (record?.opens) {
      const advice = `The ${report.element} opens a new tab, which a click can't do. Call open_page with ${record.opens}`;
      // The later steps would run on the wrong page.
      if (context.call.parent) throw new HubError("page_error", advice);
      return new ToolReply(advice, `${report.name} opens a new tab`);
    }
    effects.asksForFile &&= !action.hasAnsweredChooser;
    const lines = [done, ...action.notes, ...(await describeEffects(effects, context))];
    const changes = record && (await effects.unlessLeft(compare(work, watched, "changes")));
    return new ToolReply(await replyOf(work, document, lines, changes, context), gist);
  } catch (error) {
    if (error instanceof HubError && error.code === "page_error") {
      // The cause is often there, such as a pop-up that the focus has opened.
      const changes = await effects.unlessLeft(compare(work, watched, "changes")).catch(() => "");
      if (changes) error.message += `\nWhat changed meanwhile:\n${changes}`;
    }
    if (!(error instanceof DialogOpened)) throw error;
    return new ToolReply(textResult(`${done}\n${describeDialog(error.dialog, document.origin, context)}`), gist);
  } finally {
    effects.close();
    // A dialog holds the page's scripts, so these aren't waited for.
    void interceptChooser(work, document, false);
    inPage(document, "end").catch(() => {});
  }
}

/** Does one thing to an element in its turn, waits for the page, and says what changed. */
export function perform(aim: ElementTarget, context: ToolContext, performance: Performance): Promise<ToolReply> {
  return inTurn(context.call, aim.tabId, async () => {
    aim.found();
    await checkCancellation(aim);
    refuseIfDialogIsOpen(aim.tabId);
    return TabWork.run(context.call, aim.tabId, true, (work) =>
      performWith(work, aim, context, performance).catch((error: unknown) => {
        if (!(error instanceof DialogOpened)) throw error;
        throw new HubError("dialog_open", `The page opened a dialog, which waits for handle_dialog. ${MAY_HAVE_RUN}`);
      }),
    );
  });
}
