import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { RememberedSite } from "../../../data/remembered/sites";
import { findsResult } from "../../../shared/calls/finds";
import { SOURCE_KEY, sourceOf } from "../../../shared/protocol/contract";
import { BROWSER_ORIGIN } from "../../../shared/protocol/control";
import { FindArguments } from "../../../shared/protocol/find-tools";
import type { Searchable } from "../../../shared/search/rank";
import type { JsonObject } from "../../../shared/util/json";
import { isFor } from "../../hub/apps";
import { isSeen, toListed } from "../../hub/catalog";
import { Notes } from "../../hub/notes";
import { summarize } from "../../tools/arrival";
import { defineTool } from "../../tools/tool";

async function search<Found extends Searchable>(tools: Found[], query: string): Promise<Found[]> {
  return query.trim() ? (await import("../../../shared/search/rank")).rankTools(tools, query) : tools;
}

/** Remembered tools that no open tab offers. They have no `name`, so that nobody takes them for callable. */
async function searchClosed(sites: RememberedSite[], open: Tool[], query: string): Promise<JsonObject[]> {
  const offered = new Set(open.map((tool) => `${sourceOf(tool)?.origin} ${sourceOf(tool)?.name}`));
  const closed = sites.flatMap(({ origin, tools }) =>
    tools
      .filter(({ name }) => !offered.has(`${origin} ${name}`))
      .map((tool) => ({ ...tool, origin, _meta: { [SOURCE_KEY]: { origin, name: tool.name } } })),
  );
  return (await search(closed, query)).map(({ name, description, origin, url }) => ({
    tool: name,
    site: origin,
    description,
    url,
  }));
}

export const findTools = defineTool({
  name: "find_tools",
  description:
    "Searches all tools, including those that you weren't given. Use it when none of yours fits. Under `closed` come tools of sites that aren't open: open_page with the url makes them callable.",
  input: FindArguments,
  async run({ query, limit }, { hub, call }) {
    const [remembered] = await Promise.all([hub.rememberedSites(), hub.refresh()]);
    const seen = [...hub.catalog.list("tool", () => true)].filter((entry) => isSeen(entry, (site) => call.sees(site)));
    const all = seen
      .filter((entry) => entry.address !== "find_tools" && isFor(call.caller, entry))
      .map((entry) => toListed(entry) as Tool)
      // Built-in tools go last, or they would fill the whole answer to an empty query.
      .sort((a, b) => Number(!sourceOf(a)) - Number(!sourceOf(b)));
    const matches = await search(all, query);
    const visible = remembered.filter(({ origin }) => call.sees(origin));
    const closed = (await searchClosed(visible, all, query)).slice(0, limit);
    if (closed.length) call.noteRead(BROWSER_ORIGIN);
    const tools = matches.slice(0, limit).map(summarize);
    // Notes are long, so only those of the best match come along.
    const notes = (await Notes.load(hub, call.caller)).beside(
      seen.filter(({ address }) => address === matches[0]?.name),
    );
    return findsResult({ tools, closed, matches: matches.length, searched: all.length, ...notes }, limit);
  },
});
