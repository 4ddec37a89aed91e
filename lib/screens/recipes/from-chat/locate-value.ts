import { getTab } from "../../../data/tabs/documents";
import type { ReaderHost } from "../../../shared/protocol/reader";
import type { Locator } from "../../../shared/protocol/recording";
import { within } from "../../../shared/util/time";
import type { LocateValue } from "./sources";

/** Runs in the page, so it can use nothing from outside itself. */
const inPage = (value: string, entered: string[]): Locator | null | undefined =>
  (globalThis as ReaderHost).tabwireReader?.placeOfValue?.(value, entered);

/** How long a page gets to answer. One that shows a dialog, or is frozen, never does. */
const PATIENCE_MS = 3000;

/** `entered` are the values of the request that the chat typed, one of which may be the key to the value's row. */
export const locatingValues =
  (entered: string[]): LocateValue =>
  async ({ id: tabId, url }, value) => {
    if ((await getTab(tabId))?.url !== url) return undefined;
    const where = { target: { tabId }, injectImmediately: true };
    const asking = chrome.scripting
      .executeScript({ ...where, files: ["reader.js"] })
      .then(() => chrome.scripting.executeScript({ ...where, func: inPage, args: [value, entered] }))
      .catch(() => undefined);
    return (await within(PATIENCE_MS, asking))?.[0]?.result ?? undefined;
  };
