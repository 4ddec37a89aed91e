import { PromptSchema, ResourceSchema, ResourceTemplateSchema, ToolSchema } from "@modelcontextprotocol/sdk/types.js";
import { OUTPUT_SCHEMA_KEY } from "../protocol/contract";
import { MISPLACED_SCHEMAS } from "../protocol/frame";
import { exceedsBytes, MAX_DEFINITION_BYTES, MAX_DEFINITION_DEPTH } from "../protocol/limits";
import { toPortable } from "../schema/portable";
import { exceedsDepth, isObject, type JsonObject } from "../util/json";

const SCHEMAS = { tool: ToolSchema, prompt: PromptSchema, resource: ResourceSchema, template: ResourceTemplateSchema };
export type ListedKind = keyof typeof SCHEMAS;

export type Checked = { definition: JsonObject; size: number } | { reason: string };

/** Drops the `tabwire/` keys of a `_meta`, which only the hub may write. */
export function withoutHubMeta(meta: unknown): JsonObject | undefined {
  if (!isObject(meta)) return undefined;
  return Object.fromEntries(Object.entries(meta).filter(([key]) => !key.startsWith("tabwire/")));
}

function normalizeTool({ execution: _tasksAreNotServed, annotations, ...tool }: JsonObject): JsonObject {
  const schema = tool.inputSchema ?? { type: "object", properties: {} };
  // MCP wants the root's type spelled out; WebMCP lets it go unsaid.
  tool.inputSchema = isObject(schema) && schema.type === undefined ? { type: "object", ...schema } : schema;
  // The page script marks these for the inspector alone.
  for (const member of MISPLACED_SCHEMAS) if (tool[member] === true) delete tool[member];
  if (isObject(annotations))
    tool.annotations = Object.fromEntries(
      Object.entries(annotations).map(([key, value]) => [
        key,
        key.endsWith("Hint") || key === "debugging" ? value === true || value === "true" : value,
      ]),
    );
  return tool;
}

/** Lists what clients can take of a tool's output schema. If that isn't all, the whole goes along in `_meta`. */
function listOutputSchema(tool: JsonObject): void {
  const written = tool.outputSchema;
  tool.outputSchema = toPortable(written);
  if (JSON.stringify(tool.outputSchema) === JSON.stringify(written)) return;
  tool._meta = { ...(tool._meta as JsonObject), [OUTPUT_SCHEMA_KEY]: written };
}

/** Makes a page's definition fit to list, or says why a client couldn't take it. */
export function checkDefinition(kind: ListedKind, given: unknown): Checked {
  if (!isObject(given)) return { reason: "Its definition is not an object." };
  if (exceedsDepth(given, MAX_DEFINITION_DEPTH))
    return { reason: `Its definition is over the limit of ${MAX_DEFINITION_DEPTH} levels deep.` };
  const json = JSON.stringify(given);
  if (exceedsBytes(json, MAX_DEFINITION_BYTES)) return { reason: "Its definition is over the limit of 256 kB." };

  const definition = kind === "tool" ? normalizeTool(given) : { ...given };
  definition._meta = withoutHubMeta(given._meta);
  if (kind === "tool" && "outputSchema" in given) listOutputSchema(definition);
  const [issue] = SCHEMAS[kind].safeParse(definition).error?.issues ?? [];
  if (issue) return { reason: `MCP clients would reject the whole list. ${issue.path.join(".")}: ${issue.message}` };
  return { definition, size: json.length + (JSON.stringify(definition.outputSchema)?.length ?? 0) };
}
