import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/ajv";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { fitToSchema } from "../../../lib/background/hub/output";
import { invalidSchema } from "../../../lib/screens/inspect/lint/rules/invalid-schema";
import { checkDefinition } from "../../../lib/shared/calls/definitions";
import { toToolResult } from "../../../lib/shared/calls/results";
import { asGiven, writtenOutputSchema } from "../../../lib/shared/protocol/output";
import { toPortable } from "../../../lib/shared/schema/portable";
import { checkValue } from "../../../lib/shared/schema/validate";

const of = (id, more = {}) => ({ type: "object", properties: { id }, required: ["id"], ...more });
const listed = (outputSchema, name = "order") => checkDefinition("tool", { name, outputSchema }).definition;

/** What the stock client, with ajv, makes of a tool's answer. It has listed a neighbour with the same `$id` first. */
async function throughSdk(outputSchema, answer) {
  const tools = [listed(of({ type: "null" }, { $id: "https://a.test/out" }), "neighbour"), listed(outputSchema)];
  const server = new Server({ name: "hub", version: "1" }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools }));
  server.setRequestHandler(CallToolRequestSchema, () => fitToSchema(toToolResult(answer, true), tools[1].outputSchema));
  const client = new Client({ name: "agent", version: "1" });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(far), client.connect(near)]);
  onTestFinished(() => client.close());
  await client.listTools();
  return client.callTool({ name: "order" });
}

const said = (text) => [{ type: "text", text }];

test.each([
  ["a wrong type", { value: { id: 7 } }, '{"id":7}'],
  ["plain text", { value: "Ordered" }, "Ordered"],
  ["a list", { value: [7] }, "[7]"],
  ["nothing", {}, "returned nothing"],
  ["a navigation", { arrival: { url: "https://a.test/done", jsonLd: [] } }, "https://a.test/done"],
  ["data beside its text", { value: { content: said("Ordered"), structuredContent: { id: 7 } } }, '{"id":7}'],
])("an answer of %s reaches an SDK client, which is told that the call ran", async (_, answer, words) => {
  const result = await throughSdk(of({ type: "string" }), answer);
  const text = result.content.map((part) => part.text).join("\n");
  expect(text).toContain(words);
  expect(text).toContain("ran and succeeded");
  expect(result._meta["tabwire/mismatch"].succeeded).toBe(true);
  expect(asGiven(result)).toEqual({
    ...toToolResult(answer, true),
    _meta: { "tabwire/outcome": { status: "unknown", message: expect.stringContaining("output schema") } },
  });
});

test("an error with data of its own stays an error, and keeps the data", async () => {
  const value = { content: said("Sold out"), structuredContent: { left: 0 }, isError: true };
  const result = await throughSdk(of({ type: "string" }), { value });
  expect(result.content[1].text).toContain('{"left":0}');
  expect(JSON.stringify(result.content)).not.toContain("succeeded");
  expect(asGiven(result)).toMatchObject(value);
});

test.each([
  [of({ pattern: "^a" }), "b"],
  [of({ format: "date-time" }), "2026-01-02 10:00"],
  [of({ format: "int32" }), 2 ** 40],
  [of({ formatMinimum: "2026" }), "a"],
  [of({ multipleOf: 0.01 }), 19.99],
  [of({ prefixItems: [{ type: "string" }], items: { type: "number" } }), ["a", 1]],
  [of({ oneOf: [{ pattern: "^a" }, { pattern: "^b" }] }), "a"],
  [of({ patternProperties: { "^a": {} }, additionalProperties: false }), { a: 1 }],
  [of({ type: "string", nullable: true }), null],
  [of({ properties: { constructor: { type: "string" } } }), {}],
  [of({ type: "string" }, { $id: "https://a.test/out", $async: true }), "a"],
  [of(true), 1],
])("validators' differences over %j don't turn %j into an error", async (schema, id) => {
  const { isError, structuredContent } = await throughSdk(schema, { value: { id } });
  expect([isError, structuredContent]).toEqual([undefined, { id }]);
  expect(writtenOutputSchema(listed(schema))).toEqual(schema);
});

test.each([
  { type: "array" },
  { oneOf: [{ type: "object" }, { type: "string" }] },
  "text",
  of({ pattern: "(" }),
  of({ $ref: "#/nowhere" }),
  of({ $ref: "#/$defs/a" }, { $defs: { a: { $ref: "#/$defs/b" }, b: { $ref: "#/$defs/a" } } }),
])("a tool is listed without the schema %j, and the inspector says so", (schema) => {
  const definition = listed(schema);
  expect(definition).toMatchObject({ name: "order", outputSchema: undefined });
  expect(invalidSchema.checkTool({ definition })).toEqual([expect.stringContaining("listed without it")]);
});

test("a plain schema, even a recursive one, is listed as it is", () => {
  const outputSchema = of({ type: "array", description: "Parts", items: { $ref: "#" } });
  expect(listed(outputSchema)).toMatchObject({ outputSchema, _meta: undefined });
});

test("ajv accepts just what the hub does, and that is at least what the page's schema accepts", () => {
  const leaf = fc.constantFrom(null, 1, 2.5, "a", "ab", "😀");
  // A schema arrives as JSON, which has no object without a prototype. To ajv, such a one equals no other.
  const object = fc.dictionary(fc.constantFrom("a", "b"), leaf, { noNullPrototype: true });
  const value = fc.oneof(leaf, fc.array(leaf, { maxLength: 2 }), object);
  const keyword = (name, values) => values.map((given) => ({ [name]: given }));
  const { schema } = fc.letrec((tie) => {
    const inner = fc.oneof({ maxDepth: 2 }, fc.constant({ type: "string" }), tie("schema"));
    const one = fc.oneof(
      keyword("type", fc.constantFrom("string", "integer", "object", ["array", "null"])),
      keyword("enum", fc.array(value, { minLength: 1, maxLength: 2 })),
      fc.constantFrom({ required: ["a"] }, { maxLength: 1 }, { minimum: 2 }, { pattern: "b" }, { format: "email" }),
      ...["items", "not", "additionalProperties", "contains"].map((name) => keyword(name, inner)),
      ...["anyOf", "oneOf", "allOf"].map((name) => keyword(name, fc.tuple(inner, inner))),
      ...["properties", "patternProperties"].map((name) => keyword(name, fc.record({ a: inner }))),
    );
    return { schema: fc.array(one, { maxLength: 2 }).map((keywords) => Object.assign({}, ...keywords)) };
  });
  const ajv = new AjvJsonSchemaValidator();
  const property = fc.property(schema, fc.array(value, { minLength: 8 }), (inner, ids) => {
    const portable = toPortable(of(inner));
    const [asListed, asWritten] = [ajv.getValidator(portable), ajv.getValidator(of(inner))];
    for (const id of JSON.parse(JSON.stringify(ids))) {
      const fits = !checkValue(portable, { id }).issues.length;
      expect(asListed({ id }).valid).toBe(fits);
      if (asWritten({ id }).valid) expect(fits).toBe(true);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});
