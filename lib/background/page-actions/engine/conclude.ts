import { getTab } from "../../../data/tabs/documents";
import { CutOff, HubError } from "../../../shared/calls/errors";
import { soundsLikeRefusal } from "../../../shared/calls/message-kind";
import type { Outcome } from "../../../shared/calls/outcome";
import { wordOutcome, wordVerdict } from "../../../shared/calls/wording";
import type { ActionRecord } from "../../../shared/protocol/acting";
import { poll } from "../../../shared/util/time";
import type { ToolContext } from "../../hub/hub";
import type { Dialog } from "../../tools/dialogs";
import { ToolReply } from "../../tools/tool";
import type { Effects } from "./effects";
import type { PageDocument } from "./in-page";
import type { ChangesOf } from "./reply";
import { compare, dialogOutcome, replyOf } from "./reply";
import { DialogOpened, type TabWork } from "./work";

/** What `conclude` needs to know of an action. */
export interface Attempt {
  work: TabWork;
  effects: Effects;
  document: PageDocument;
  /** The documents whose changes the client may hear of. */
  watched: PageDocument[];
  /** What the reply says was done, and the same for a card. */
  did: string;
  summary: string;
  notes?: string[];
  sendsForm?: boolean;
  changesOf?: ChangesOf;
  /** Sends the input and waits for the page. Gives nothing if the page has gone. */
  run(): Promise<ActionRecord | ToolReply | undefined>;
}

async function replyTo(attempt: Attempt, record: ActionRecord | undefined, context: ToolContext): Promise<ToolReply> {
  const { work, effects, document, watched, did, summary, notes = [] } = attempt;
  const [outcome, changes] = await Promise.all([
    work.step(() => effects.outcome(record)),
    record && effects.unlessLeft(attempt.changesOf?.(record) ?? compare(work, watched, "changes")),
  ]);
  // Chrome may say only a moment later that the debugger has gone, and the page's silence is no sign of success.
  if (!(await getTab(document.tabId))) throw new CutOff("tab_closed", "The tab was closed.");
  const lines = wordOutcome(outcome, [...wordVerdict(outcome), did, ...notes]);
  const { result, navigation } = await replyOf(
    work,
    document,
    { lines, changes, status: effects.pageStatus, isSettled: outcome.status === "done" && !outcome.requests },
    context,
  );
  return new ToolReply(result, summary, { ...outcome, navigation });
}

/** A page may tell of a refusal in an alert, or ask something before it has sent anything. */
async function atDialog(
  { effects, document, sendsForm }: Attempt,
  opened: Dialog,
  context: ToolContext,
): Promise<Outcome> {
  const asked = dialogOutcome(opened, document.origin, context);
  const { type, message = "" } = asked.dialog ?? {};
  const soFar = await effects.outcome(undefined);
  if (soFar.status === "unknown") return { ...soFar, dialog: asked.dialog };
  const objects = type === "alert" && (sendsForm || effects.hasWritten) && soundsLikeRefusal(message);
  if (soFar.status === "refused") return { ...soFar, dialog: asked.dialog, message: message || soFar.message };
  if (objects) return { ...asked, status: "refused", message };
  return { ...asked, submitted: effects.mayHaveSaved() || undefined };
}

/** A pop-up closes itself when it has done its job, and so does a tab that was let go at "Leave site?". */
async function hasClosedItself({ effects, document }: Attempt, error: unknown): Promise<boolean> {
  const isGone = error instanceof HubError && error.code === "tab_closed";
  return (
    isGone && effects.baseline.isPopUp && !!(await poll(500, async () => !(await getTab(document.tabId)) || undefined))
  );
}

/** Runs an action, and ends it in an outcome and a reply, whatever the page does about it. */
export async function conclude(attempt: Attempt, context: ToolContext): Promise<ToolReply> {
  const { work, effects, watched, did, summary } = attempt;
  const endIn = (outcome: Outcome): ToolReply =>
    new ToolReply(wordOutcome(outcome, [...wordVerdict(outcome), did]).join("\n"), summary, outcome);
  let isFollowed = false;
  try {
    const record = await attempt.run();
    if (record instanceof ToolReply) return record;
    const reply = await replyTo(attempt, record, context);
    isFollowed = reply.outcome.status === "pending";
    if (isFollowed) effects.follow(did, record);
    return reply;
  } catch (error) {
    if (error instanceof DialogOpened && context.call.wasSent)
      return endIn(await atDialog(attempt, error.dialog, context));
    if (context.call.wasSent && (await hasClosedItself(attempt, error)))
      return endIn({ ...(await effects.outcome(undefined)), tabClosed: true });
    // The page may have saved before it was kept from going on, or before it dropped a field's value.
    const known = error instanceof HubError ? error.known : {};
    if (known.status === "stopped" ? effects.mayHaveSaved() : known.status === "refused" && effects.hasWritten)
      known.submitted = true;
    if (error instanceof HubError && error.code === "page_error") {
      // The cause is often there, such as a pop-up that the focus has opened.
      const changes = await effects.unlessLeft(compare(work, watched, "changes")).catch(() => "");
      if (changes) error.message += `\nWhat changed meanwhile:\n${changes}`;
    }
    throw error;
  } finally {
    if (!isFollowed) effects.close();
  }
}
