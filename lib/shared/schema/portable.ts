import { isObject, type JsonObject } from "../util/json";
import { findSchemaFault } from "./faults";
import { followReference } from "./references";
import { walkSchema } from "./walk";

const AGREED =
  /^(type|enum|const|required|default|examples|deprecated|(read|write)Only|(min|max)(imum|Length|Items|Properties)|exclusiveM(in|ax)imum)$/;
const DIALECT = "https://json-schema.org/draft/2020-12/schema";

const mapValues = (map: unknown, change: (value: unknown, key: string) => unknown): JsonObject =>
  Object.fromEntries(Object.entries(map as JsonObject).map(([key, value]) => [key, change(value, key)]));

/** MCP wants each property's schema to be an object, and ajv finds a `constructor` on any value. */
const loosenProperty = (schema: unknown, name: string): unknown =>
  isObject(schema) && !(name in Object.prototype) ? loosen(schema) : {};

/** The portable replacement for one keyword of `node`, if there is one. */
function loosenKeyword(node: JsonObject, keyword: string, value: unknown): JsonObject | undefined {
  switch (keyword) {
    case "$schema":
      return value === DIALECT ? { $schema: value } : undefined;
    case "title":
    case "description":
      return typeof value === "string" ? { [keyword]: value } : undefined;
    case "$ref":
      return /^#(\/|$)/.test(String(value)) ? { $ref: value } : undefined;
    case "properties":
      return { properties: mapValues(value, loosenProperty) };
    case "$defs":
    case "definitions":
      return { [keyword]: mapValues(value, loosen) };
    case "allOf":
    case "anyOf":
      return { [keyword]: (value as unknown[]).map(loosen) };
    // Loosened alternatives may overlap.
    case "oneOf":
      return node.anyOf ? undefined : { anyOf: (value as unknown[]).map(loosen) };
    // These two depend on `patternProperties` and `prefixItems`, which are dropped, so they are dropped with them.
    case "additionalProperties":
      return node.patternProperties ? undefined : { additionalProperties: loosen(value) };
    case "items":
      return node.prefixItems || Array.isArray(value) ? undefined : { items: loosen(value) };
    default:
      return AGREED.test(keyword) ? { [keyword]: value } : undefined;
  }
}

function loosen(node: unknown): unknown {
  if (!isObject(node)) return node;
  const loose: JsonObject = {};
  for (const [keyword, value] of Object.entries(node)) Object.assign(loose, loosenKeyword(node, keyword, value));
  if (node.nullable) loose.type = [...new Set([node.type, "null"].flat())];
  return loose;
}

/** References that lead only to each other overflow ajv's stack as it compiles. */
function hasReferenceLoop(schema: JsonObject): boolean {
  const targets = new Map<unknown, unknown>();
  for (const [node] of walkSchema(schema))
    if (isObject(node) && node.$ref) targets.set(node, followReference(String(node.$ref), schema));
  // A reference whose target is no reference is in no loop, and then neither is one that leads to it.
  for (let before = -1; before !== targets.size; ) {
    before = targets.size;
    for (const [from, to] of targets) if (!targets.has(to)) targets.delete(from);
  }
  return targets.size > 0;
}

/**
 * A tool's output schema with only the keywords that all validators read alike, or nothing if MCP clients can't
 * take it. A client checks each result with a validator of its own, and the hub has to predict what it will say.
 * Validators differ on formats, `multipleOf`, tuples and `$id`, and the hub can't run a pattern.
 * Whatever fits the given schema fits this one.
 */
export function toPortable(given: unknown): JsonObject | undefined {
  if (!isObject(given) || given.type !== "object" || findSchemaFault(given)) return undefined;
  const schema = { ...(loosen(given) as JsonObject), type: "object" };
  try {
    // A reference may have led into what is gone.
    return findSchemaFault(schema) || hasReferenceLoop(schema) ? undefined : schema;
  } catch {
    return undefined;
  }
}
