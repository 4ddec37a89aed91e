import { expect, test } from "vitest";
import { z } from "zod";
import { HIDDEN, redact } from "../../lib/log/redact";
import { unwrap, wrap } from "../../lib/store/format";

const format = {
  label: "your notes",
  version: 3,
  schema: z.object({ notes: z.array(z.string()) }),
  migrations: { 1: (text) => text.split(","), 2: (notes) => ({ notes }) },
};

test("reads its own version, and older ones through each migration", () => {
  expect(unwrap(format, wrap(format, { notes: ["a"] }))).toEqual({ notes: ["a"] });
  expect(unwrap(format, { version: 1, data: "a,b" })).toEqual({ notes: ["a", "b"] });
});

test.each([
  [{ version: 4, data: { notes: [] } }, /newer Tabwire saved your notes/],
  [{ version: 3, data: { notes: [1] } }, /damaged \(notes\.0/],
  [{ version: 1, data: null }, /version 1 can't be converted/],
  ["text", /no version/],
])("names what is wrong with %j", (stored, message) => {
  expect(() => unwrap(format, stored)).toThrow(message);
});

test("the log hides password-like fields at any depth, and nothing else", () => {
  const secret = ["password", "newPassword", "user[pwd]", "api_key", "accessToken", "cardNumber", "PIN", "cvv2"];
  const plain = ["passenger", "shipping", "spin", "keyword", "maxTokens"];
  const fields = (value) =>
    Object.fromEntries([...secret.map((name) => [name, value]), ...plain.map((name) => [name, "x"])]);
  expect(redact({ list: [fields("x")] })).toEqual({ list: [fields(HIDDEN)] });
  expect(redact({ a: "x", b: "x", c: "x" }, { properties: { a: { format: "password" } } }, ["b"])).toEqual({
    a: HIDDEN,
    b: HIDDEN,
    c: "x",
  });
});

test("a password is found behind a union and a reference, even a circular one", () => {
  const schema = {
    properties: { a: { anyOf: [{ type: "null" }, { $ref: "#/$defs/word" }] }, more: { items: { $ref: "#" } } },
    allOf: [{ $ref: "#" }],
    $defs: { word: { format: "password" } },
  };
  expect(redact({ a: "x", more: [{ a: "x", b: "x" }] }, schema)).toEqual({ a: HIDDEN, more: [{ a: HIDDEN, b: "x" }] });
});
