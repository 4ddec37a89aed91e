import type { CallContext } from "../hub/source";
import { activeTab } from "./tab-target";

interface Turn {
  client: string;
  tab: Promise<number | undefined>;
  ended: Promise<void>;
}

/** In the order in which the calls came. */
const turns = new Map<CallContext, Turn>();

const isStepOfTurn = ({ parent }: CallContext): boolean => !!parent && turns.has(parent);

/** Takes a place in the tab's queue. It must be called before the call first waits for anything. */
export function joinQueue(call: CallContext, tabId: number | undefined): void {
  if (turns.has(call) || isStepOfTurn(call)) return;
  const { promise: ended, resolve } = Promise.withResolvers<void>();
  const tab = tabId === undefined ? activeTab().then((active) => active?.id) : Promise.resolve(tabId);
  turns.set(call, { client: call.caller.client.id, tab, ended });
  call.onEnd = () => {
    turns.delete(call);
    resolve();
  };
}

/** Waits for this client's earlier calls to the tab. Another client's may wait ten minutes for an approval. */
export async function waitForEarlier(call: CallContext, tabId: number): Promise<void> {
  if (isStepOfTurn(call)) return;
  for (const [other, { client, tab, ended }] of [...turns]) {
    if (other === call) return;
    if (client === call.caller.client.id && (await tab) === tabId) await ended;
  }
}

/** Runs `act` when its turn has come, with the tab to itself. */
export async function inTurn<Result>(call: CallContext, tabId: number, act: () => Promise<Result>): Promise<Result> {
  await waitForEarlier(call, tabId);
  return navigator.locks.request(`acting in tab ${tabId}`, () => (call.stopped ? Promise.reject(call.stopped) : act()));
}

export function leaveQueue(call: CallContext): void {
  if (turns.has(call)) call.onEnd?.();
}
