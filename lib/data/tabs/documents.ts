import { within } from "../../shared/util/time";

export const originOf = (url: string | undefined): string | undefined => URL.parse(url ?? "")?.origin;

export const getTab = (tabId: number): Promise<chrome.tabs.Tab | undefined> =>
  chrome.tabs.get(tabId).catch(() => undefined);

export interface DocumentState {
  documentId: string;
  url: string;
  loaded: boolean;
  /** Of its HTTP answer. */
  status?: number;
  wasRedirected: boolean;
  /** It has had input, without which Chrome doesn't let it ask "Leave site?". */
  wasUsed: boolean;
  /** It has nothing that could draw, redirect, register a tool or answer input after it has loaded. */
  isStatic: boolean;
  jsonLd: string[];
}

/** Runs in the frame, so it can use nothing from outside itself. */
function describeDocument(): Omit<DocumentState, "documentId"> {
  let room = 200_000;
  const jsonLd = [...document.querySelectorAll('script[type="application/ld+json"]')].map((script) => {
    const text = script.textContent.trim();
    room -= text.length;
    return room >= 0 ? text : "(left out, as it is over 200 kB)";
  });
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return {
    url: location.href,
    loaded: document.readyState === "complete",
    status: navigation?.responseStatus || undefined,
    wasRedirected: !!navigation?.redirectCount,
    isStatic:
      !document.querySelector("script, iframe, meta[http-equiv=refresh i], form[toolname]") &&
      !performance.getEntriesByType("resource").some((entry) => Object(entry).initiatorType === "script") &&
      !document.evaluate("//@*[starts-with(name(), 'on')]", document, null, XPathResult.BOOLEAN_TYPE).booleanValue,
    wasUsed: navigator.userActivation.hasBeenActive,
    jsonLd: jsonLd.slice(0, 100),
  };
}

/** The document that a frame shows now. Undefined if there is none that an extension may look at, or it is busy. */
export async function readDocument(
  tabId: number,
  frameId: number,
  patienceMs = 500,
): Promise<DocumentState | undefined> {
  const injection = { target: { tabId, frameIds: [frameId] }, func: describeDocument, injectImmediately: true };
  const [found] = (await within(patienceMs, chrome.scripting.executeScript(injection))) ?? [];
  return found?.result ? { ...found.result, documentId: found.documentId } : undefined;
}
