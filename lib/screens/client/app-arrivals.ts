import { APP_KEY, AppStamp } from "../../shared/protocol/apps";
import type { JsonObject } from "../../shared/util/json";
import { lazy } from "../../shared/util/lazy";

/** How long after its result an app may start by itself. A busy machine takes seconds to show it. */
const FRESH_MS = 30_000;
/** How long the chat waits for a new app's tools. */
const START_MS = 5000;

const fresh = new Map<string, PromiseWithResolvers<void> & { isShown?: true }>();
const inputs = new WeakMap<object, JsonObject | undefined>();

/** An app starts in a panel, and the answer that waits for it runs in the offscreen document. */
const settlings = lazy(() => {
  const channel = new BroadcastChannel("settled-apps");
  channel.onmessage = ({ data: id }) => fresh.get(id)?.resolve();
  return channel;
});

export const stampOf = ({ _meta }: { _meta?: JsonObject }): AppStamp | undefined =>
  _meta?.[APP_KEY] ? AppStamp.safeParse(_meta[APP_KEY]).data : undefined;

/** Notes a result that has just arrived, so that its app may start by itself. A stored result's app waits for a click. */
export function noteArrival<Result extends { _meta?: JsonObject }>(result: Result, input?: JsonObject): Result {
  const stamp = stampOf(result);
  if (!stamp) return result;
  const start = Promise.withResolvers<void>();
  settlings();
  inputs.set(result, input);
  fresh.set(stamp.id, start);
  setTimeout(start.resolve, START_MS);
  setTimeout(() => fresh.delete(stamp.id), FRESH_MS);
  return result;
}

export const inputOf = (result: object): JsonObject | undefined => inputs.get(result);

export const isFresh = (id: string): boolean => fresh.has(id) && !fresh.get(id)?.isShown;

/** The app has been shown, so showing its result again starts nothing. */
export function markShown(id: string): void {
  const start = fresh.get(id);
  if (start) start.isShown = true;
}

/** The app has offered its tools, has failed, or waits for the person. */
export function settle(id: string): void {
  fresh.get(id)?.resolve();
  settlings().postMessage(id);
}

/** Lets a model that has opened an app find that app's tools in its next step. */
export const appsSettled = (): Promise<unknown> => Promise.all(fresh.values().map(({ promise }) => promise));
