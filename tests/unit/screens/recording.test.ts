import { describe, expect, test } from "vitest";
import { draftOf } from "../../../lib/screens/recipes/draft";
import { draftOfRecording, withRecorded } from "../../../lib/screens/recipes/from-recording";
import { proposeCheck } from "../../../lib/screens/recipes/proposed-check";
import { additionTo } from "../../../lib/shared/recipes/addition";
import { checkRecipe } from "../../../lib/shared/recipes/check";
import { holdsPart, splitRef } from "../../../lib/shared/recipes/qualifiers";
import { withEvent } from "../../../lib/shared/recipes/recorded";

const origin = "https://office.example";
const fill = (label, value, about = {}, more = {}) => ({
  recorded: "fill",
  field: label,
  at: { ref: `textbox "${label}"` },
  about: { label, ...about },
  value,
  ...more,
});
const click = (ref, at = {}, more = {}) => ({ recorded: "click", at: { ref, ...at }, ...more });
const recordingOf = (events, more = {}) => ({
  url: `${origin}/`,
  tabs: [],
  events: events.reduce((all, event) => withEvent(all, { origin, ...event }), []),
  actedAt: 0,
  before: "",
  ...more,
});
const brief = (steps) =>
  steps.map(
    ({ ask, tool, arguments: args, optional }) =>
      ask ?? [tool, ...Object.values(args), ...(optional ? ["?"] : [])].join(" "),
  );

function draftFrom(events, more = {}) {
  const draft = draftOfRecording(recordingOf(events, more));
  expect(checkRecipe({ ...draft.recipe, name: "chore" }).issues).toBeUndefined();
  return { ...draft, steps: brief(draft.recipe.steps).slice(1), schema: draft.recipe.inputSchema };
}

describe("events become steps", () => {
  const notes = { recorded: "type", field: "notes 0", at: { ref: 'textbox "Notes"' }, about: { label: "Notes" } };
  test.each([
    [
      "a hit, a row and a suggestion follow what was typed",
      [
        fill("Code", "00"),
        fill("Code", "00707"),
        click('link "00707" [in part]', { holds: "00707" }),
        click('button "Delete"', { near: "00707", holds: "00707" }),
        click('button "Delete “00707”"', { holds: "00707" }),
        {
          recorded: "choice",
          field: "list",
          at: { ref: 'option "00707"', holds: "00707" },
          about: { label: "" },
          value: "00707",
        },
      ],
      [
        'fill textbox "Code" {{input.code}}',
        'click link "{{input.code}}" [in part]',
        'click button "Delete" {{input.code}}',
        'click button "Delete “{{input.code}}”"',
        'click option "{{input.code}}"',
      ],
    ],
    [
      "added text is typed at its place, with its line break kept out of the value",
      [
        { ...notes, value: "\n", caretKey: "Control+End" },
        { ...notes, value: "\nMilk", caretKey: "Control+End" },
      ],
      ['press_key Control+End textbox "Notes"', 'type_text textbox "Notes" \n{{input.notes}}'],
    ],
    [
      "text that is then replaced is one fill",
      [
        { ...notes, value: "x" },
        { ...fill("Notes", "Milk"), field: "notes" },
      ],
      ['fill textbox "Notes" {{input.notes}}'],
    ],
    [
      "the clicks in a calendar give way to its date",
      [
        click('link "New"'),
        click('button "Calendar"'),
        click('link "Next"'),
        click('link "5"'),
        fill("Due", "2027-02-05", {}, { pickedBy: 3 }),
      ],
      ['click link "New"', 'fill textbox "Due" {{input.due}}', "press_key Tab"],
    ],
    [
      "a double click takes the place of its two clicks",
      [click('"a.txt"'), click('"a.txt"'), click('"a.txt"', {}, { how: { count: 2 } })],
      ['click "a.txt" 2'],
    ],
    [
      "a click into a field counts only if it opens something",
      [
        { recorded: "focus", at: { ref: 'textbox "A"' } },
        click('button "Go"'),
        { recorded: "focus", at: { ref: 'textbox "B"' } },
        click('link "Recent"', {}, { lateMs: 900 }),
      ],
      ['click button "Go"', 'click textbox "B"', 'click link "Recent"'],
    ],
    [
      "banners and hovers are optional, and a late element is waited for",
      [
        click('button "Accept"', {}, { isOptional: true }),
        { recorded: "hover", at: { ref: 'link "Billing"' } },
        click('link "Download"', {}, { lateMs: 8000 }),
      ],
      ['click button "Accept" ?', 'hover link "Billing" ?', "wait_for Download 34", 'click link "Download"'],
    ],
    [
      "a secret takes all that was typed of it away",
      [
        fill("Number", "4242"),
        click('button "Next"'),
        { recorded: "ask", field: "Number", text: "Fill it in.", why: "" },
      ],
      ['click button "Next"', "Fill it in."],
    ],
  ])("%s", (_title, events, steps) => {
    expect(draftFrom(events).steps).toEqual([...steps, "read_page"]);
  });
});

test("parameters keep what the page knew, in the task's order", () => {
  const { schema, samples } = draftFrom([
    fill("名前", "山田", { name: "user[name]" }),
    fill("Country", "France", { choices: ["France", "Spain"] }),
    fill("Amount", "12.50", { type: "number" }),
    fill("Code", "007", { type: "number" }),
    fill("Due", "2027-02-05", { isOptional: true }),
    fill("Urgent", true),
    fill("Row", true, {}, { at: { ref: "checkbox", near: "山田", holds: "山田" } }),
  ]);
  expect(Object.keys(schema.properties)).toEqual(["name", "country", "amount", "code", "due", "urgent"]);
  expect(schema).toMatchObject({
    properties: {
      name: { title: "名前" },
      country: { enum: ["France", "Spain"] },
      amount: { type: "number" },
      code: { type: "string" },
      due: { format: "date" },
      urgent: { type: "boolean", default: true },
    },
    required: ["name", "country", "amount", "code"],
  });
  expect(samples).toMatchObject({ amount: 12.5, code: "007" });
});

test("more steps go in the middle, and results keep their numbers", () => {
  const draft = draftOf([
    { tool: "open_page", arguments: { url: origin } },
    { tool: "read_text", arguments: { ref: "heading" } },
    { tool: "fill", arguments: { ref: "textbox", value: "{{steps.2}}" } },
  ]);
  const read = { recorded: "read", at: { ref: "text [1 after]", near: "Total" }, value: "94" };
  const { recipe } = withRecorded(
    draft,
    1,
    recordingOf([read, { ...fill("Sum", "94"), origin: "https://bank.example" }]),
  );
  expect(brief(recipe.steps).slice(1)).toEqual([
    "read_text text [1 after] Total",
    'fill textbox "Sum" {{steps.2}}',
    "read_text heading",
    "fill textbox {{steps.4}}",
  ]);
  expect(recipe.sites).toEqual(["https://bank.example"]);
});

test.each([
  ["success", "The supplier “A1 Lakeside” was added successfully.", "was added successfully"],
  ["notice", "Item 12 has been inserted. 08:12:11", "has been inserted"],
  ["text", "Lakeside is due on Friday", "is due on"],
  ["success", "Lakeside を保存しました。", "を保存しました"],
  ["success", "Harbour Paper was changed.", "was changed"],
  ["notice", "Saving…", undefined],
  ["error", "Enter a valid address.", undefined],
  ["success", "Saved before", undefined],
  ["heading", "Quarry Road", undefined],
  ["heading", "Move succeeded", "Move succeeded"],
])("the check from the %s %s is %s", (kind, text, check) => {
  const page = { shown: { texts: [{ kind, text }] }, before: "Saved before it began" };
  expect(proposeCheck(page, ["Lakeside"], [])?.text).toBe(check);
});

test("a recording ends in its check, or says that it has none", () => {
  const events = [click('button "Save"')];
  const saved = draftFrom(events, { shown: { texts: [{ kind: "success", text: "Order 12 was saved." }] } });
  expect([saved.steps.at(-1), saved.notice]).toEqual(["wait_for was saved", undefined]);
  expect(draftFrom(events).notice).toMatch(/can't tell whether it worked/);
});

test.each([
  ["a\nb", "a\nb\nc", { where: "end", text: "\nc" }],
  ["a\nb", "c\na\nb", { where: "start", text: "c\n" }],
  ["a\nb", "a\nc\nb", { where: "middle", text: "c\n" }],
  ["a\nb", "a\ncd", undefined],
  ["ab", "a", undefined],
])("what was added to %j in %j", (before, after, added) => {
  expect(additionTo(before, after)).toEqual(added);
});

test("a qualifier stands after the name, and a part never cuts a number", () => {
  expect(splitRef("textbox [name=fields[spent]]")).toMatchObject({ head: "textbox", field: "fields[spent]" });
  expect([holdsPart("Bobby Lee", "bob"), holdsPart("Bobby Lee", "bob", true)]).toEqual([false, true]);
  expect(splitRef('button "Add" [2 of 3]').place).toEqual({ index: 1, count: 3 });
  expect(splitRef('link "Page [2 of 3]"')).toMatchObject({ head: 'link "Page [2 of 3]"', suffix: "" });
  expect(["Order 1 (paid)", "Order 12", "Reorder 1"].map((text) => holdsPart(text, "order 1"))).toEqual([
    true,
    false,
    false,
  ]);
});
