import type { Item } from "../../../../shared/protocol/frame";
import { builtIns } from "../built-ins";
import { ownTool, ownTools, page } from "../state";
import { type Definition, modelContextOf, type PageTool } from "../tool";
import { listExtras } from "./extras";
import { askServer, serverItems } from "./page-server";

const { isArray, Map } = builtIns;

/** What a runtime wrapped around `modelContext` knows of its tools. In a frame it starts no server to ask. */
function runtimeDefinitions(): Definition[] {
  try {
    const listed = modelContextOf(document)?.listTools?.();
    return isArray(listed) ? listed : [];
  } catch {
    return [];
  }
}

/** Lists each tool once. A runtime passes its tools on without some hints and the output schema: put those back. */
export function listAll(): Item[] {
  const fuller = new Map(runtimeDefinitions().map((definition) => [definition?.name, definition]));
  for (const item of serverItems) if (item.kind === "tool") fuller.set(item.name, item.definition);
  const tools = [...ownTools().values()].map((tool) => {
    const { definition } = tool;
    const extra = tool.via !== "form" && fuller.get(tool.name);
    if (!extra) return tool;
    const annotations = (extra.annotations ?? definition.annotations) && {
      ...page.givenHints.get(tool.name),
      ...extra.annotations,
      ...definition.annotations,
    };
    const { outputSchema = extra.outputSchema, _meta = extra._meta } = definition;
    return { ...tool, definition: { ...definition, annotations, outputSchema, _meta } };
  });
  return [...listExtras(), ...serverItems.filter((item) => !item.repeated), ...tools];
}

export function findTool(name: string): PageTool | undefined {
  const own = ownTool(name);
  if (own) return own;
  const served = serverItems.find((item) => item.kind === "tool" && item.name === name && !item.repeated);
  return served && { ...served, run: (args, run) => askServer("tools/call", { name, arguments: args }, run) };
}
