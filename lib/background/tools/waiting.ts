import { settings } from "../../data/storage/settings";
import type { Outcome } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import { toToolResult } from "../../shared/calls/results";
import { wordLateOutcome } from "../../shared/calls/wording";
import { PERSON_WAIT_MS } from "../../shared/protocol/limits";
import type { ToolContext } from "../hub/hub";
import type { CallContext } from "../hub/source";

const LONE_MS = 10_000;
/** Kept free of the call's time limit, to say how things stand. */
const REPLY_MS = 3000;

/** Until when a call waits for the site to answer. A step waits longer, since the next one depends on it. */
export function answerDeadline({ asStep }: CallContext): number {
  const limit = Math.max(settings.get().value.callSeconds * 1000 - REPLY_MS, 1000);
  return Date.now() + (asStep ? limit : Math.min(limit, LONE_MS));
}

/** An action that was answered as `pending`, and is still being followed. */
export interface PendingAction {
  client: string;
  origin: string;
  /** What its reply said that it did. */
  did: string;
  outcome(context: ToolContext): Promise<Outcome>;
  close(): void;
}

const pending = new Map<number, PendingAction>();

export function followPending(tabId: number, action: PendingAction): void {
  pending.get(tabId)?.close();
  pending.set(tabId, action);
  setTimeout(() => forget(tabId, action), PERSON_WAIT_MS);
}

function forget(tabId: number, action: PendingAction): void {
  if (pending.get(tabId) === action) pending.delete(tabId);
  action.close();
}

/** Runs `act`, and begins its answer with what has come of the client's pending action in that tab. */
export async function withLateOutcome(
  tabId: number | undefined,
  context: ToolContext,
  act: () => Promise<Answer>,
): Promise<Answer> {
  const { call } = context;
  const action = tabId === undefined || call.asStep ? undefined : pending.get(tabId);
  if (tabId === undefined || action?.client !== call.caller.client.id || !call.sees(action.origin)) return act();
  // Before the call, which may change the page, and again after one that has waited.
  let late = await action.outcome(context);
  const answer = await act();
  if (late.status === "pending" && !call.wasSent) late = await action.outcome(context);
  if (late.status !== "pending") forget(tabId, action);
  call.noteRead(action.origin);
  const { content, ...rest } = toToolResult(answer, false);
  const news = { type: "text", text: wordLateOutcome(action.did, late) };
  const earlier = { status: late.status, message: late.message };
  // A program may parse the first part of a result that is data.
  const value = { ...rest, content: rest.structuredContent ? [...content, news] : [news, ...content] };
  return { ...answer, value, outcome: answer.outcome && { ...answer.outcome, earlier } };
}
