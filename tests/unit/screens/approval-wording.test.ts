import { expect, test } from "vitest";
import { nextGroup, ownAct } from "../../../lib/screens/approvals/acts";
import { choicesOf, crossingSentence } from "../../../lib/screens/approvals/consequences";
import { fieldsOf } from "../../../lib/screens/approvals/fields";

const [A, B, C] = ["https://a.test", "https://b.test", "http://b.test"];
const approval = (fields = {}) => ({
  client: { id: "chat", name: "Chat" },
  origin: A,
  tool: "save",
  arguments: {},
  carries: [],
  choices: ["once", "now", "always"],
  ...fields,
});

test("values are labelled with their whole path", () => {
  const { fields } = fieldsOf({ first_name: "Ada", shipTo: { lines: ["One", 2] }, gift: false, tags: [] });
  expect(fields.map(({ label, text }) => `${label}=${text}`)).toEqual([
    "First name=Ada",
    "Ship to › Lines 1=One",
    "Ship to › Lines 2=2",
    "Gift=No",
    "Tags=",
  ]);
});

test("what doesn't fit is marked as cut, however long, wide or deep", () => {
  expect(fieldsOf({ text: "x".repeat(1000) })).toMatchObject({ fields: [{ cut: 600 }], isCut: false });
  expect([40, 41, 9000].map((count) => fieldsOf({ list: Array(count).fill(1) }).isCut)).toEqual([false, true, true]);
  const deep = Array(20_000)
    .fill(0)
    .reduce((inner) => ({ inner }), "end");
  expect(fieldsOf(deep).fields).toMatchObject([{ label: expect.stringMatching(/…$/), text: "end" }]);
});

test("a built-in's references are said in words, and none of a site's arguments is left out", () => {
  const args = { ref: "e1", tabId: 3, value: "x" };
  const act = { verb: "Fill in", element: 'textbox "Email"' };
  expect(ownAct(approval({ isBuiltIn: true, act, arguments: args }))).toEqual({
    verb: "Fill in",
    name: "Email",
    values: { value: "x" },
  });
  expect(ownAct(approval({ title: "Save it", arguments: args }))).toEqual({ name: "Save it", values: args });
});

test("calls to one site are answered as one, but for what is always asked", () => {
  const [save, wipe, elsewhere, other] = [{}, { choices: ["once"] }, { origin: B }, { tool: "other" }].map(approval);
  expect(nextGroup([save, wipe, elsewhere, other])).toEqual([save, other]);
  expect(nextGroup([wipe, wipe, save])).toEqual([wipe]);
  expect([choicesOf([save, other]), choicesOf([save, save])]).toEqual([["once", "now"], save.choices]);
});

test.each([
  [{}, undefined],
  [
    { carries: [B, C] },
    "Any Allow lets data go from b.test and http://b.test to this site for the rest of this chat (Always allow: for good).",
  ],
  [
    { onward: [{ to: B, carries: [A] }], choices: ["once"] },
    "Allowing this lets data go from this site to b.test for the rest of this chat.",
  ],
  [
    { sites: [B], carries: [B, C], onward: [{ to: B, carries: [A, C] }], choices: ["now"] },
    "Allowing this lets data go among these sites, and to them from http://b.test, for the rest of this chat.",
  ],
])("the crossing of %j is one sentence that fits the buttons", (fields, sentence) => {
  expect(crossingSentence([approval(fields)])).toBe(sentence);
});
