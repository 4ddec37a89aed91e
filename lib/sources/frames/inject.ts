import { CONTENT_SCRIPTS, WEB_PAGES } from "../../protocol/content-scripts";
import { sessionTable } from "../../store/session";
import { within } from "../../util/time";

const INJECTION_MS = 1500;

async function injectInto(tabId: number): Promise<void> {
  for (const { file, world } of CONTENT_SCRIPTS)
    await chrome.scripting.executeScript({
      target: { tabId, allFrames: true },
      files: [file],
      world,
      injectImmediately: true,
    });
}

/**
 * Chrome gives content scripts only to pages that load later. No event marks being enabled again, but that
 * empties session storage, just as installing and updating do.
 */
export async function reachOpenTabs(): Promise<boolean> {
  const marks = sessionTable<true>("reached");
  if ((await marks.load()).size) return false;
  const tabs = await chrome.tabs.query({ url: WEB_PAGES, discarded: false });
  // A frozen tab takes its injection when it thaws.
  await Promise.all(tabs.map(({ id }) => id !== undefined && within(INJECTION_MS, injectInto(id))));
  await marks.put("tabs", true);
  return tabs.length > 0;
}
