import { isReference } from "../../shared/protocol/reader";
import type { Traits } from "../../shared/tools/traits";
import { unlessAborted } from "../../shared/util/time";
import type { CallContext } from "../hub/source";
import { activeTab } from "./active-tab";

/*
 * A model sends several calls at once, and means them in order. So a client's calls to one tab run in the order in
 * which they came. Another client's aren't waited for, since those may wait ten minutes for an approval.
 */

interface Turn {
  client: string;
  tab: Promise<number | undefined>;
  ended: PromiseWithResolvers<void>;
}

/** In the order in which the calls came. */
const turns = new Map<CallContext, Turn>();

/** The tab that was active when a call that names none came. A tab that becomes active later isn't meant. */
export const queuedTabOf = (call: CallContext): Promise<number | undefined> | undefined => turns.get(call)?.tab;

async function waitForEarlier(call: CallContext, turn: Turn): Promise<void> {
  // The steps of `run_steps` have its turn.
  if (call.asStep && turns.has(call.asStep.parent)) return;
  for (const [other, { client, tab, ended }] of [...turns]) {
    if (other === call) return;
    if (client === turn.client && (await tab) === (await turn.tab)) await unlessAborted(call.signal, ended.promise);
  }
}

/**
 * Takes a place in the queue, if the tool takes a tab, and resolves once it is known what the arguments mean.
 * A reference names one element for good, so several calls with references can be put to the person together.
 */
export async function joinQueue(
  call: CallContext,
  traits: Traits,
  { tabId, ref }: { tabId?: number; ref?: string },
): Promise<void> {
  if (!traits.tab || traits.tab === "opens" || turns.has(call)) return;
  const tab = tabId === undefined ? activeTab().then((active) => active?.id) : Promise.resolve(tabId);
  const turn: Turn = { client: call.caller.client.id, tab, ended: Promise.withResolvers() };
  turns.set(call, turn);
  call.whenEnded(() => {
    turns.delete(call);
    turn.ended.resolve();
  });
  if (traits.reads || !ref || !isReference(ref)) await waitForEarlier(call, turn);
  if (traits.waits) turn.ended.resolve();
}

/** Runs `act` when the call's turn has come, with the tab to itself. */
export async function inTurn<Result>(call: CallContext, traits: Traits, act: () => Promise<Result>): Promise<Result> {
  const turn = turns.get(call);
  if (!turn || traits.waits) return act();
  await waitForEarlier(call, turn);
  // Each step takes the tab by itself.
  if (traits.runsSteps) return act();
  return navigator.locks.request(`working in tab ${await turn.tab}`, { signal: call.signal }, act);
}
