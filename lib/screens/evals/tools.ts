import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { Case } from "../../shared/evals/format";
import { sourceOf } from "../../shared/protocol/contract";
import { rankTools } from "../../shared/search/rank";
import { addressOf } from "../chat/settings/roles";
import { callsIn, expectationOf } from "./cases";

/** OpenAI takes no more in a request. */
export const MAX_OFFERED = 128;

/** A tab's ID, or the origin of a source that has no tab. */
export type SourceKey = number | string;

export const ownName = (tool: Tool): string => addressOf(tool).name;

function sourceKeyOf(tool: Tool): SourceKey | undefined {
  const source = sourceOf(tool);
  return source?.tabId ?? source?.origin;
}

/** Where a run would find its tools. It keeps to these, so a tab that opens later is never called. */
export const placesFor = (tools: Tool[], tabId: number | undefined): SourceKey[] =>
  tabId === undefined ? [...new Set(tools.flatMap((tool) => sourceKeyOf(tool) ?? []))] : [tabId];

/** The tools of `places`, and the built-in ones that a case expects and no page there offers. */
export function toolsFor(tools: Tool[], places: SourceKey[], cases: Case[]): Tool[] {
  const chosen = new Set<SourceKey | undefined>(places);
  const found = tools.filter((tool) => chosen.has(sourceKeyOf(tool)));
  const lacking = new Set(missingTools(found, cases));
  return [...found, ...tools.filter((tool) => !sourceOf(tool) && lacking.has(tool.name))];
}

const expectedNames = (cases: Case[]): Set<string> =>
  new Set(callsIn(cases.flatMap(expectationOf)).map(({ functionName }) => functionName));

export const missingTools = (tools: Tool[], cases: Case[]): string[] => [
  ...expectedNames(cases).difference(new Set(tools.map(ownName))),
];

/** Those that a smoke test would call. One that is missing now could turn up on any of the sites. */
export function smokeTools(tools: Tool[], cases: Case[]): Tool[] {
  const names = expectedNames(cases);
  return missingTools(tools, cases).length || !names.size ? tools : tools.filter((tool) => names.has(ownName(tool)));
}

/** By the name that the model gets: the page's own, as the suite has it, unless two tools share that. */
export function offerOf(tools: Tool[], request: string): Map<string, Tool> {
  const ranked = tools.length > MAX_OFFERED ? [...new Set([...rankTools(tools, request), ...tools])] : tools;
  const byName = Map.groupBy(ranked.slice(0, MAX_OFFERED), ownName);
  return new Map(
    [...byName].flatMap(([name, alike]) => alike.map((tool) => [alike.length > 1 ? tool.name : name, tool])),
  );
}
