import type { Item } from "../protocol/frame";
import { askServer, serverItems } from "./page-server";
import { type Definition, modelContextOf, ownTool, ownTools, type PageTool } from "./tool";

/** What a runtime wrapped around `modelContext` knows of its tools. In a frame it starts no server to ask. */
function runtimeDefinitions(): Definition[] {
  try {
    const listed = (modelContextOf(document) as { listTools?(): unknown } | undefined)?.listTools?.();
    return Array.isArray(listed) ? listed : [];
  } catch {
    return [];
  }
}

/** Lists each tool once. A runtime passes its tools on without some hints and the output schema: put those back. */
export function listAll(add: (item: Item) => void): void {
  const fuller = new Map(runtimeDefinitions().map((definition) => [definition?.name, definition]));
  for (const item of serverItems) {
    if (item.kind === "tool") fuller.set(item.name, item.definition);
    if (!item.repeated) add(item);
  }
  for (const tool of ownTools().values()) {
    const { definition } = tool;
    const extra = tool.via !== "form" && fuller.get(tool.name);
    if (!extra) {
      add(tool);
      continue;
    }
    const annotations = (extra.annotations ?? definition.annotations) && {
      ...extra.annotations,
      ...definition.annotations,
    };
    const { outputSchema = extra.outputSchema, _meta = extra._meta } = definition;
    add({ ...tool, definition: { ...definition, annotations, outputSchema, _meta } });
  }
}

export function findTool(name: string): PageTool | undefined {
  const own = ownTool(name);
  if (own) return own;
  const served = serverItems.find((item) => item.kind === "tool" && item.name === name && !item.repeated);
  return served && { ...served, run: (args, run) => askServer("tools/call", { name, arguments: args }, run) };
}
