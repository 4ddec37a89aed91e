import { expect, test } from "vitest";
import { nextGroup, ownAct, stepsOf } from "../../../lib/screens/approvals/acts";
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

test.each([
  ["fill", 'searchbox "Title"', { value: "sea" }, "Type|sea|into|Title", {}],
  ["fill", 'checkbox "Gift"', { value: false }, "Choose|No|for|Gift", {}],
  ["fill", 'textbox "Note"', { value: "a\nb" }, "Type this|into|Note", { value: "a\nb" }],
  ["fill", 'password "Word"', { value: "hunter2" }, "Type a secret|into|Word", {}],
  ["type_text", 'textbox "Note"', { text: "4242 4242 4242 4242" }, "Type a secret|into|Note", {}],
  ["press_key", 'textbox "PIN"', { key: "7" }, "Type a secret|into|PIN", {}],
  ["press_key", 'textbox "PIN"', { key: "Enter" }, "Press|Enter|in|PIN", {}],
  ["click", 'button "Buy"', { count: 2 }, "Click|Buy", { count: 2 }],
  ["open_page", undefined, { url: A }, `Open|${A}`, {}],
])("the step %s on %s with %j is a sentence", (tool, element, args, sentence, rest) => {
  const steps = [{ tool, verb: "Its title", element, arguments: args }];
  const [{ verb, value, preposition, name, values }] = stepsOf([approval({ steps })]);
  expect([[verb, value, preposition, name].filter(Boolean).join("|"), values]).toEqual([sentence, rest]);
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
    "This may send information from b.test and b.test (not secure) to this site. If you allow it, even once, this chat can keep doing so.",
  ],
  [
    { onward: [{ to: B, carries: [A] }], choices: ["once"] },
    "This may send information from this site to b.test. If you allow it, even once, this chat can keep doing so.",
  ],
  [
    { sites: [B], carries: [B, C], onward: [{ to: B, carries: [A, C] }], choices: ["now"] },
    "This may send information between these sites, and to them from b.test (not secure). If you allow it, this chat can keep doing so.",
  ],
])("the crossing of %j is worded to fit the buttons", (fields, sentence) => {
  expect(crossingSentence([approval(fields)])).toBe(sentence);
});
