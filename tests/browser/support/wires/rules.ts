/** A request that the real API would answer with an error. */
export class Refusal extends Error {
  constructor(status, message) {
    super(typeof message === "string" ? message : JSON.stringify(message));
    this.said = message;
    this.status = status;
  }
}

export function demand(condition, message, status = 400) {
  if (!condition) throw new Refusal(status, message);
}

export const halves = (text) => [text.slice(0, text.length >> 1), text.slice(text.length >> 1)].filter(Boolean);

/** Written apart from the product's own walk and rules, so that a mistake there doesn't pass here too. */
export function schemasIn(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  const maps = [schema.properties, schema.$defs, schema.definitions].flatMap((map) => Object.values(map ?? {}));
  const lists = [schema.anyOf, schema.oneOf, schema.allOf, schema.prefixItems, schema.items].flat();
  return [schema, ...[...maps, ...lists, schema.additionalProperties].flatMap(schemasIn)];
}

export const isRootUnion = (schema) => ["anyOf", "oneOf", "allOf"].some((keyword) => keyword in schema);

export function checkOpenAiTool({ name, parameters }) {
  demand(/^[a-zA-Z0-9_-]{1,64}$/.test(name), `Invalid 'name': '${name}' does not match the pattern.`);
  const invalid = `Invalid schema for function '${name}':`;
  demand(
    parameters.type === "object" && !isRootUnion(parameters) && !parameters.enum && !parameters.not,
    `${invalid} schema must have type 'object' and not have 'oneOf'/'anyOf'/'allOf'/'enum'/'not' at the top level.`,
  );
  demand(parameters.properties, `${invalid} object schema missing properties.`);
  for (const { type, items, pattern = "" } of schemasIn(parameters)) {
    demand(type !== "array" || (items && !Array.isArray(items)), `${invalid} array schema missing items.`);
    demand(!/\\p\{|\(\?</.test(pattern), `${invalid} '${pattern}' is not a 'regex'.`);
  }
}

/** Each call is answered once, before anyone speaks again, and each result has its call. */
export function checkPairs(turns, idPattern) {
  const seen = new Set();
  let open = [];
  for (const { role, calls = [], id } of [...turns, { role: "user" }]) {
    if (role === "tool") {
      demand(open.includes(id), `No tool call found for the result ${id}.`);
      open.splice(open.indexOf(id), 1);
      continue;
    }
    demand(!open.length, `No result found for the tool call ${open[0]}.`);
    open = calls.map((call) => call.id);
    for (const one of idPattern ? open : []) {
      demand(idPattern.test(one) && !seen.has(one), `The tool call id ${one} is invalid or not unique.`);
      seen.add(one);
    }
  }
}

/** The text of some parts, and how many of them are images. */
export function readParts(content) {
  const parts = typeof content === "string" ? [{ text: content }] : (content ?? []);
  const images = parts.filter(
    (part) => part.type?.includes("image") || part.inlineData?.mimeType.startsWith("image"),
  ).length;
  return { text: parts.flatMap((part) => (part.text && !part.thought ? [part.text] : [])).join("\n"), images };
}
