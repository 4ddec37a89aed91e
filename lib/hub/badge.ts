import { batched } from "../util/time";
import type { Catalog } from "./catalog";

/** Keeps each tab's badge at the number of its tools. Gives a way to recount a tab. */
export function showToolCounts(catalog: Catalog): (tabId: number) => void {
  const stale = new Set<number>();
  const redraw = batched(50, () => {
    const counts = new Map([...stale].map((tabId) => [tabId, 0]));
    stale.clear();
    for (const [{ place }, shelf] of catalog.shelves) {
      const count = place && counts.get(place.tabId);
      if (place && count !== undefined) counts.set(place.tabId, count + shelf.counts.tool);
    }
    for (const [tabId, count] of counts) {
      const text = count > 999 ? "999+" : count ? String(count) : "";
      // The tab may have closed.
      chrome.action.setBadgeText({ tabId, text }).catch(() => {});
    }
  });
  const recount = (tabId: number): void => {
    stale.add(tabId);
    redraw();
  };
  catalog.onChange(({ place }) => place && recount(place.tabId));
  return recount;
}
