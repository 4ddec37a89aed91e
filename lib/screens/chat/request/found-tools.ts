import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { findsResult } from "../../../shared/calls/finds";
import { SOURCE_KEY } from "../../../shared/protocol/contract";
import { DEFAULT_FINDS } from "../../../shared/protocol/find-tools";
import { toolsNamed } from "../../../shared/search/rank";
import type { Call } from "../format";
import { roleAllows } from "../settings/roles";
import type { Scope } from "./scope";

const Finds = z.object({
  tools: z.array(z.looseObject({ name: z.string() })),
  closed: z.array(z.looseObject({ tool: z.string(), site: z.string() })).default([]),
});
const findsIn = (result: CallToolResult | undefined) => Finds.safeParse(result?.structuredContent).data;

export const namesFound = (result: CallToolResult | undefined): string[] =>
  (findsIn(result)?.tools ?? []).map(({ name }) => name);

/** Whether a site that is closed now could be opened and used. */
export const canOpenSites = (allowed: Tool[], { selection }: Scope): boolean =>
  selection.kind !== "tab" && allowed.some(({ name }) => name === "open_page");

/** The hub searches all that the chat may see, which can be more than the person has selected. */
export function narrowFinds(
  result: CallToolResult,
  args: Call["arguments"],
  allowed: Tool[],
  scope: Scope,
): CallToolResult {
  const finds = findsIn(result);
  if (!finds) return result;
  const limit = Number(args.limit) || DEFAULT_FINDS;
  // What is found is sent with every later request, so a search by name brings nothing else.
  const named = toolsNamed(allowed, String(args.query));
  const names = new Set((named.length ? named : allowed).map(({ name }) => name));
  const { selection, role } = scope;
  const closed = (canOpenSites(allowed, scope) ? finds.closed : []).filter(
    ({ site, tool }) =>
      (selection.kind !== "sites" || selection.origins.includes(site)) &&
      (!role || roleAllows(role, { name: tool, _meta: { [SOURCE_KEY]: { origin: site, name: tool } } })),
  );
  const tools = finds.tools.filter(({ name }) => names.has(name));
  return { ...result, ...findsResult({ tools: tools.slice(0, limit), closed: closed.slice(0, limit) }, limit) };
}
