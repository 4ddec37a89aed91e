import type { Pointed, PointerHost } from "../../shared/protocol/recording";

/** These two run in the page, so they can use nothing from outside themselves. */
const point = (prompt: string, isValue: boolean, values: string[]): Promise<Pointed | null> | undefined =>
  (globalThis as PointerHost).tabwirePointer?.point(prompt, isValue, values);
const stopPointing = (): void => (globalThis as PointerHost).tabwirePointer?.pointing?.abort();

/**
 * Shows the tab, and lets the person click an element without the page getting the click. Undefined if they cancel.
 * With `value`, it is for reading, and so isn't named by what it says. It may be named by one of `value.entered`.
 */
export async function pointAt(
  tabId: number,
  prompt: string,
  signal: AbortSignal,
  value?: { entered?: string[] },
): Promise<Pointed | undefined> {
  const target = { tabId, allFrames: true };
  const stop = (): void => void chrome.scripting.executeScript({ target, func: stopPointing }).catch(() => {});
  await chrome.tabs.update(tabId, { active: true });
  const frames = await chrome.scripting.executeScript({ target, files: ["pointer.js"], injectImmediately: true });
  if (signal.aborted) return undefined;
  const { promise, resolve } = Promise.withResolvers<Pointed | undefined>();
  const cancel = (): void => resolve(undefined);
  signal.addEventListener("abort", cancel);
  addEventListener("pagehide", stop);
  for (const { documentId, frameId } of frames) {
    const args: Parameters<typeof point> = [prompt, !!value, frameId ? [] : (value?.entered ?? [])];
    chrome.scripting.executeScript({ target: { tabId, documentIds: [documentId] }, func: point, args }).then(
      ([reply]) => (reply?.result || !frameId) && resolve(reply?.result ?? undefined),
      () => frameId || cancel(),
    );
  }
  return promise.finally(() => {
    removeEventListener("pagehide", stop);
    stop();
  });
}
