import { z } from "zod";
import { isObject, type JsonObject } from "../../shared/util/json";

const STRUCTURE = ["type", "enum", "anyOf", "items", "properties", "required"];
/** Left out of the kinds' signatures: every kind has the first three, and every input the others. */
const UNSAID = ["kind", "id", "tooltip", "hint", "required"];

/** Without lengths and ranges. The errors name those, in the rare case that one is passed. */
function plain(schema: JsonObject): JsonObject {
  const kept = Object.fromEntries(Object.entries(schema).filter(([keyword]) => STRUCTURE.includes(keyword)));
  if (isObject(kept.items)) kept.items = plain(kept.items);
  if (Array.isArray(kept.anyOf)) return either(kept.anyOf.map(plain));
  if (isObject(kept.properties))
    kept.properties = Object.fromEntries(
      Object.entries(kept.properties).map(([name, member]) => [name, plain(member as JsonObject)]),
    );
  return kept;
}

function either(schemas: JsonObject[]): JsonObject {
  const alternatives = schemas.flatMap((schema) => (schema.anyOf as JsonObject[] | undefined) ?? [schema]);
  const distinct = [...new Map(alternatives.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (distinct.length < 2) return distinct[0] ?? {};
  const areBare = distinct.every((schema) => Object.keys(schema).join() === "type");
  return areBare ? { type: [...new Set(distinct.flatMap(({ type }) => type))] } : { anyOf: distinct };
}

export interface Listed extends JsonObject {
  properties: Record<string, JsonObject>;
  required: string[];
}

/** Fields whose shape `show` tells in words, which is shorter. */
const BARE: Listed["properties"] = { call: { type: "object" }, nodes: { type: "array", items: { type: "object" } } };

function jsonSchemaOf(kind: z.ZodObject): Listed {
  const schema = plain(z.toJSONSchema(kind, { io: "input", unrepresentable: "any" })) as Listed;
  for (const [name, bare] of Object.entries(BARE)) if (name in schema.properties) schema.properties[name] = bare;
  return schema;
}

/** One kind as a short form lists it: its name is implied, and its ID is optional. */
export function listedKind(kind: z.ZodObject): Listed {
  const { properties, required } = jsonSchemaOf(kind);
  const { kind: _implied, tooltip: _toldByShow, ...rest } = properties;
  return { type: "object", properties: rest, required: required.filter((name) => name !== "kind" && name !== "id") };
}

/**
 * Several kinds as one flat object, with each kind's fields told in words. Models get the tools' schemas on every
 * step, and a recursive union grows a hundredfold for the providers that need references spelled out.
 */
export function listedKinds(kinds: readonly z.ZodObject[]): Listed {
  const schemas = kinds.map(jsonSchemaOf);
  const names = kinds.map(({ shape }) => String(shape.kind.value));
  const signatures = schemas.map(({ properties, required }, index) => {
    const fields = Object.keys(properties).filter((name) => !UNSAID.includes(name));
    return `${names[index]}(${fields.map((name) => (required.includes(name) ? name : `${name}?`)).join(",")})`;
  });
  const fields = Map.groupBy(
    schemas.flatMap(({ properties }) => Object.entries(properties)),
    ([name]) => name,
  );
  const properties = Object.fromEntries(
    [...fields].map(([name, same]) => [name, either(same.map(([, schema]) => schema))]),
  );
  properties.kind = { type: "string", enum: names, description: signatures.join(" ") };
  return { type: "object", properties, required: ["kind", "id"] };
}
