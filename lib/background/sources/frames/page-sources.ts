import type { PageSources } from "../../../shared/protocol/inspect";
import { within } from "../../../shared/util/time";

const PATIENCE_MS = 20_000;

/** Runs in the frame's isolated world, so it can use nothing from this file. It asks only for what the page has loaded. */
async function gather(): Promise<PageSources> {
  const found: PageSources = { scripts: [], unread: 0 };
  let room = 12_000_000;
  function keep(text: string, url?: string): void {
    if (!text.includes("modelContext")) return;
    if (text.length > room) {
      found.unread++;
      return;
    }
    room -= text.length;
    found.scripts.push({ url, text });
  }
  const urls = new Set<string>();
  for (const { src, type, text } of document.scripts) {
    if (!/^$|^module$|(java|ecma)script/i.test(type)) continue;
    if (src) urls.add(src);
    else keep(text);
  }
  // Imported modules have no element.
  for (const { name, initiatorType } of performance.getEntriesByType("resource") as PerformanceResourceTiming[])
    if (initiatorType === "script" || (initiatorType !== "fetch" && /\.m?js$/.test(name))) urls.add(name);
  const reads = [...urls].map(async (url) => {
    try {
      const response = await fetch(url, { cache: "force-cache", signal: AbortSignal.timeout(10_000) });
      if (response.ok) keep(await response.text(), url);
    } catch {
      found.unread++;
    }
  });
  await Promise.all(reads);
  return found;
}

export async function readPageSources({
  tabId,
  documentId,
}: {
  tabId: number;
  documentId: string;
}): Promise<PageSources> {
  const reading = chrome.scripting.executeScript({ target: { tabId, documentIds: [documentId] }, func: gather });
  const scripts = (await within(PATIENCE_MS, reading))?.[0]?.result;
  if (!scripts) throw new Error("The page didn't answer.");
  return scripts;
}
