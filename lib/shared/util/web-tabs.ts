export const isWebUrl = (url: string | undefined): boolean => /^https?:\/\//i.test(url ?? "");

/** What counts as the active tab while one of Tabwire's own screens fills the real one. */
export const lastUsedWebTab = (tabs: chrome.tabs.Tab[]): chrome.tabs.Tab | undefined =>
  tabs.filter((tab) => isWebUrl(tab.url)).sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0))[0];

/** Undefined for all but http and https. */
export const webOriginOf = (url: string | undefined): string | undefined =>
  /^https?:/.test(url ?? "") ? URL.parse(url as string)?.origin : undefined;
