import type { Arrival } from "../../shared/calls/results";
import { pause, poll } from "../../shared/util/time";
import { getTab, readDocument } from "./documents";

export const LOAD_MS = 10_000;
const LONGEST_SETTLING_MS = 2000;

/** A page gives no sign that it has finished registering, so these are how long it must have been quiet. */
export const QUIET_AFTER_CHANGE_MS = 80;
export const QUIET_AFTER_LOAD_MS = 350;

export type ChangedAt = (tabId: number) => number;

export async function waitForQuiet(tabId: number, changedAt: ChangedAt, quietMs: number): Promise<void> {
  const start = Date.now();
  for (let wait = quietMs; wait > 0; ) {
    await pause(wait);
    wait = Math.min(changedAt(tabId) + quietMs, start + LONGEST_SETTLING_MS) - Date.now();
  }
}

/** Waits until the frame's next document has loaded and its tools have settled. Undefined if the tab closes. */
export async function waitForArrival(
  { tabId, frameId, documentId }: { tabId: number; frameId: number; documentId?: string },
  changedAt: ChangedAt,
): Promise<Arrival | undefined> {
  const look = async (): ReturnType<typeof readDocument> =>
    // A frame can navigate the whole tab, and is then gone itself.
    (await readDocument(tabId, frameId)) ?? (frameId ? readDocument(tabId, 0) : undefined);
  await poll(LOAD_MS, async () => {
    const [tab, found] = await Promise.all([getTab(tabId), look()]);
    const isThere = found ? found.documentId !== documentId && found.loaded : tab?.status === "complete";
    return !tab || isThere || undefined;
  });
  await waitForQuiet(tabId, changedAt, QUIET_AFTER_LOAD_MS);
  const [tab, found] = await Promise.all([getTab(tabId), look()]);
  return tab && { url: found?.url ?? tab.url ?? "", jsonLd: found?.jsonLd ?? [] };
}

/** Resolves as soon as the tab fits, or with false after `ms`. A tab that has closed is undefined. */
export function waitForTab(tabId: number, ms: number, fits: (tab?: chrome.tabs.Tab) => boolean): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const look = async (changed = tabId): Promise<unknown> =>
    changed === tabId && fits(await getTab(tabId)) && resolve(true);
  const timer = setTimeout(() => look().then(() => resolve(false)), ms);
  // Chrome sends no event when a navigation is given up, or turns out to be a download.
  const fallback = setInterval(look, 250);
  const events = [chrome.tabs.onUpdated, chrome.tabs.onRemoved];
  for (const event of events) event.addListener(look);
  void look();
  return promise.finally(() => {
    clearTimeout(timer);
    clearInterval(fallback);
    for (const event of events) event.removeListener(look);
  });
}
