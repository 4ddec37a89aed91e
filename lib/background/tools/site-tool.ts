import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { HubError } from "../../shared/calls/errors";
import { poll } from "../../shared/util/time";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { Entry } from "../hub/catalog";
import type { Hub } from "../hub/hub";

/** How long a page that was just opened gets to offer a tool. */
const OFFER_MS = 5000;

/** Finds a site's or a server's tool by its own name: in `tab`, in any other, or in a page that `open` opens for it. */
export async function reachSiteTool(
  { origin, name, page }: { origin: string; name: string; page?: string },
  tab: chrome.tabs.Tab | undefined,
  open: (url: string) => Promise<CallToolResult>,
  hub: Hub,
): Promise<Entry | { failure: CallToolResult }> {
  const find = (tabId?: number): Entry | undefined =>
    hub.catalog
      .list("tool", (source) => source.origin === origin && !source.meta?.app)
      .find(({ item, source }) => item.name === name && (tabId === undefined || source.place?.tabId === tabId));
  // That tab may offer the tool late, and another tab of the site may show another item.
  let entry = await poll(webOriginOf(tab?.url) === origin ? OFFER_MS : 0, () => find(tab?.id));
  if (!entry) await hub.refresh();
  entry ??= find();
  if (!entry && webOriginOf(origin)) {
    const site = (await hub.rememberedSites()).find((other) => other.origin === origin);
    const known = webOriginOf(page) === origin ? page : site?.tools.find((other) => other.name === name)?.url;
    const opened = await open(known ?? `${origin}/`);
    if (opened.isError) return { failure: opened };
    entry = await poll(OFFER_MS, () => find());
  }
  if (entry) return entry;
  throw new HubError("unknown_tool", `${origin} offers no tool named ${name} now.`);
}
