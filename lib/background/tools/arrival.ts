import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import { getTab, readDocument } from "../../data/tabs/documents";
import { LOAD_MS, QUIET_AFTER_LOAD_MS, waitForQuiet } from "../../data/tabs/settling";
import { HubError } from "../../shared/calls/errors";
import { dataResult, textResult } from "../../shared/calls/results";
import { sourceOf } from "../../shared/protocol/contract";
import type { JsonObject } from "../../shared/util/json";
import { poll } from "../../shared/util/time";
import { isFor } from "../hub/apps";
import { type Entry, toListed } from "../hub/catalog";
import { Notes } from "../hub/notes";
import { isVisible, PATIENCE_MS, type WebTab } from "./tab-target";
import type { ToolContext } from "./tool";

const SHOWN_TOOLS = 50;
const REDIRECTS = 3;

export const isLoading = (tab: chrome.tabs.Tab | undefined): boolean => tab?.status === "loading" || !!tab?.pendingUrl;

export const toolsOf = (tabId: number, { hub, call }: ToolContext): Entry[] => [
  ...hub.catalog
    .list("tool", ({ place, origin }) => place?.tabId === tabId && call.sees(origin))
    .filter((entry) => isFor(call.caller, entry)),
];

/** All that a model needs to call a tool. */
export function summarize(tool: Tool): JsonObject {
  const { name, description, inputSchema, annotations } = tool;
  return { name, site: sourceOf(tool)?.origin, description, inputSchema, annotations };
}

export const placeOf = ({ id, url, title = "" }: WebTab): JsonObject => ({
  tabId: id,
  url: url.slice(0, 2000),
  title: title.slice(0, 300),
});

/** Waits until the tab has loaded and its tools have settled, through the redirects that its scripts make. */
export async function settle(tabId: number, { hub }: ToolContext): Promise<void> {
  for (let round = 0; round < REDIRECTS; round++) {
    const isLoaded = await poll(LOAD_MS, async () => !isLoading(await getTab(tabId)) || undefined);
    await waitForQuiet(tabId, hub.changedAt, QUIET_AFTER_LOAD_MS);
    if (!isLoaded || !isLoading(await getTab(tabId))) return;
  }
}

/** Where a tab has ended up, with its tools. `done` is what happened, and all that is said of a hidden site. */
export async function reportArrival(tabId: number, context: ToolContext, done: string): Promise<CallToolResult> {
  const shown = await readDocument(tabId, 0, PATIENCE_MS);
  const tab = await getTab(tabId);
  if (!tab) return textResult(`${done} The tab then closed, as one that starts a download does.`);
  if (isLoading(tab) && !shown && !tab.url)
    throw new HubError("timeout", `The site hasn't answered yet. Tab ${tabId} is open, and still waiting for it.`, {
      status: "pending",
      message: "The site hasn't answered yet.",
    });
  if (!isVisible(tab, context.call))
    return textResult(`${done} The tab is now on a page that this client may not see.`);
  context.call.noteRead(new URL(tab.url).origin);
  if (!shown && !isLoading(tab))
    throw new HubError(
      "page_unreachable",
      `${done} But tab ${tabId} failed to load ${tab.url}, or Tabwire can't reach that page.`,
      { status: "unknown", message: "The page didn't load." },
    );
  const tools = toolsOf(tabId, context);
  const notes = await Notes.load();
  return dataResult({
    done,
    ...placeOf(tab),
    ...(isLoading(tab) && { loading: true }),
    tools: tools.slice(0, SHOWN_TOOLS).map((entry) => summarize(toListed(entry) as Tool)),
    toolCount: tools.length,
    // The chat gets a site's notes with its tools.
    ...(!(context.call.caller.chat && tools.length) &&
      notes.beside(tools.slice(0, SHOWN_TOOLS), new URL(tab.url).origin)),
  });
}
