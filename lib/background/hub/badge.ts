import { batched } from "../../shared/util/time";
import type { Catalog } from "./catalog";

export interface BadgeNotice {
  text: string;
  title: string;
}

export interface Badge {
  recount(tabId: number): void;
  /** Shows this on every tab, in place of its count. Of several notices, the one listed first here is shown. */
  setNotice(of: "update" | "runs" | "views" | "chats", notice?: BadgeNotice): void;
}

const countText = (count: number): string => (count > 999 ? "999+" : String(count));

/** Keeps each tab's badge at the number of its tools. */
export function manageBadge(catalog: Catalog): Badge {
  const notices: Record<string, BadgeNotice | undefined> = {};
  let noticeText: string | undefined;
  const stale = new Set<number>();
  const redraw = batched(50, () => {
    const counts = new Map([...stale].map((tabId) => [tabId, 0]));
    stale.clear();
    for (const [{ place }, listing] of catalog.listings) {
      const count = place && counts.get(place.tabId);
      if (place && count !== undefined) counts.set(place.tabId, count + listing.counts.tool);
    }
    for (const [tabId, count] of counts) {
      // A tab without a text of its own shows the notice.
      const text = noticeText || !count ? undefined : countText(count);
      // The tab may have closed.
      chrome.action.setBadgeText({ tabId, text }).catch(() => {});
    }
  });
  const recount = (tabId: number): void => {
    stale.add(tabId);
    redraw();
  };
  catalog.onChange(({ place }) => place && recount(place.tabId));
  return {
    recount,
    setNotice(of, notice) {
      notices[of] = notice;
      const { text = "", title = "" } = notices.update ?? notices.runs ?? notices.views ?? notices.chats ?? {};
      if (text || text !== noticeText) void chrome.action.setTitle({ title: title || "Open Tabwire" });
      if (text === noticeText) return;
      noticeText = text;
      void chrome.action.setBadgeText({ text });
      for (const [{ place }] of catalog.listings) if (place) recount(place.tabId);
    },
  };
}
