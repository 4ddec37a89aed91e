import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { toListed } from "../../hub/catalog";
import { dataResult } from "../../hub/results";
import { sourceOf } from "../../protocol/contract";
import { FindArguments } from "../../protocol/find-tools";
import { rankTools } from "../../search/rank";
import { defineTool } from "./tool";

export const findTools = defineTool({
  name: "find_tools",
  title: "Find tools",
  description:
    "Searches all the tools of the person's open tabs, including those that you weren't given, and returns the best matches with their input schemas. Use it when no tool that you have fits the task.",
  input: FindArguments,
  annotations: { readOnlyHint: true },
  async run({ query, limit }, { hub, run }) {
    await hub.refresh();
    const all = [...hub.catalog.list("tool", ({ origin }) => run.sees(origin))].map((entry) => toListed(entry) as Tool);
    const matches = query.trim() ? rankTools(all, query) : all;
    const tools = matches.slice(0, limit).map((tool) => {
      const { name, description, inputSchema, annotations } = tool;
      return { name, site: sourceOf(tool)?.origin, description, inputSchema, annotations };
    });
    return dataResult({ tools, matches: matches.length, searched: all.length });
  },
});
