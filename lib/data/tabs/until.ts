import { within } from "../../shared/util/time";
import { getTab } from "./documents";

/** Waits until `holds` is true of the tab, which is undefined once it has closed. False if that takes over `ms`. */
export async function untilTab(tabId: number, ms: number, holds: (tab?: chrome.tabs.Tab) => boolean): Promise<boolean> {
  const reached = Promise.withResolvers<true>();
  const look = async (changedId: number): Promise<void> => {
    if (changedId === tabId && holds(await getTab(tabId))) reached.resolve(true);
  };
  const events = [chrome.tabs.onUpdated, chrome.tabs.onRemoved];
  for (const event of events) event.addListener(look);
  void look(tabId);
  const hasReached = await within(ms, reached.promise);
  for (const event of events) event.removeListener(look);
  return !!hasReached;
}
