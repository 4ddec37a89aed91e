import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { VIEW_TOOLS } from "../../../lib/background/views/tools/list";
import { VIEW_FORMAT } from "../../../lib/data/views/database";
import { failedDrawings, reportDrawn } from "../../../lib/data/views/drawn";
import { applyAction, carryOver, NO_ENTRIES } from "../../../lib/data/views/entries";
import { ignoredFields, parseElements } from "../../../lib/data/views/parse";
import { applyPatches } from "../../../lib/data/views/patch";
import { ENTRIES_FORMAT, VERSION_FORMAT } from "../../../lib/data/views/rows";
import { toolAsSent } from "../../../lib/screens/models/schema/adapt";
import { providerObjections } from "../../../lib/screens/models/schema/objections";
import { toDefusedCsv } from "../../../lib/screens/sheets/export";
import { columnsOf, sortedIndexes, textOf } from "../../../lib/screens/table/rows";
import { differences } from "../../../lib/screens/views/compare";
import { argumentsOf } from "../../../lib/screens/views/wired";
import { formatIssue } from "../../../lib/shared/schema/issues";
import { unwrap } from "../../../lib/shared/storage/format";

const text = (id, content = "x") => ({ kind: "text", id, content });
const group = (id, ...children) => ({ kind: "group", id, children });
const nested = (depth) => (depth ? group(`g${depth}`, nested(depth - 1)) : text("leaf"));
const many = (count, make) => Array.from({ length: count }, (_, index) => make(`e${index}`));

function complaint(work) {
  try {
    work();
  } catch (error) {
    return error.issues?.map(formatIssue).join("\n") || error.message;
  }
}

test.each([
  [[group("g", text("a"), { kind: "button", id: "b" })], /^elements\.0\.children\.1\.label: /],
  [[{ kind: "video", id: "v" }], /^elements\.0\.kind: .*markdown/],
  [[text("a"), group("g", text("a"))], /^elements\.1\.children\.0\.id: Another element/],
  [[{ kind: "tabs", id: "t", children: [text("a")] }], /^elements\.0\.children\.0\.label: A tab needs/],
  [[{ kind: "select", id: "s", label: "S", options: ["a"], value: "b" }], /^elements\.0\.value: Must be one of/],
  [[{ kind: "slider", id: "s", label: "S", min: 200 }], /^elements\.0\.max: /],
  [[{ kind: "table", id: "t", rows: [[1]] }], /^elements\.0\.columns: /],
  [[{ kind: "table", id: "t", rows: [{ name: 1 }], columns: ["Name"] }], /^elements\.0\.columns: .*\["name"\]/],
  [[{ kind: "table", id: "t", rows: [{ name: 1 }], columns: [] }], /^elements\.0\.columns: No column/],
  [[{ kind: "color", id: "c", label: "C", value: "red" }], /^elements\.0\.value: .*#rrggbb/],
  [[{ kind: "menu", id: "m", label: "M", children: [text("a")] }], /^elements\.0\.children\.0\.kind: .*only buttons/],
  [[{ kind: "table", id: "t", rows: Array(50_001).fill({}) }], /^elements\.0\.rows: .*50000/],
  [[{ kind: "image", id: "i", src: "file:///photo.png" }], /^elements\.0\.src: /],
  [[{ kind: "chart", id: "c", spec: "{" }], /^elements\.0\.spec: Must be a Vega-Lite/],
  [[nested(8)], /limit of 8 levels/],
  [[nested(2000)], /limit of 64 levels/],
  [many(501, text), /limited to 500 elements/],
  [many(25, (id) => ({ kind: "svg", id, content: "" })), /limited to 24 charts/],
  [many(15, (id) => text(id, "語".repeat(200_000))), /limited to 8 MB/],
])("bad elements %# are refused with the path or the limit", (elements, message) => {
  expect(complaint(() => parseElements(elements))).toMatch(message);
});

test("null leaves a field out, and an unknown field is named", () => {
  const given = [group("g", { ...text("a"), style: null, colour: "red" })];
  expect(parseElements(given)).toEqual([group("g", text("a"))]);
  expect(ignoredFields(given, parseElements(given))).toEqual(["a.colour"]);
});

test("patches set, clear, remove and append, and a bad one is named", () => {
  const before = [group("g", { ...text("a"), style: "code" }, text("b"))];
  const patches = [
    { id: "a", content: "new", style: null },
    { id: "b", remove: true },
    { id: "g", append: [text("c")] },
    { append: [text("d")] },
  ];
  const after = applyPatches(before, patches).elements;
  expect(after).toEqual([group("g", text("a", "new"), text("c")), text("d")]);
  expect(Object.fromEntries(differences(before, after))).toEqual({
    a: "Changed",
    b: "Removed",
    c: "Added",
    d: "Added",
  });
  const bad = (patch) => complaint(() => applyPatches(before, [patch]));
  expect(bad({ id: "a", content: 7 })).toMatch(/^patches\.0\.content: /);
  expect(bad({ id: "a", text: "typo" })).toBe("patches.0.text: A text element has no such field.");
  expect(bad({ id: "g", append: [{ kind: "text", id: "z" }] })).toMatch(/^patches\.0\.append\.0\.content: /);
  expect(bad({ append: [text("a")] })).toContain('Another element has the ID "a"');
});

test("what the person entered survives new elements, unless the client sets it or it no longer fits", () => {
  const pick = (...options) => ({ kind: "select", id: "constructor", label: "Pick", options });
  const elements = [pick("a", "b"), { kind: "input", id: "note", label: "Note" }];
  const shown = { number: 1, elements, isForm: false };
  const entered = [
    { type: "edit", id: "constructor", value: "b", done: true },
    { type: "edit", id: "note", value: "half", done: false },
  ].reduce((entries, action) => applyAction(entries, shown, action), carryOver(NO_ENTRIES, elements, []));
  expect(carryOver(entered, elements, [])).toEqual(entered);
  expect(carryOver(entered, [pick("a"), elements[1]], ["note"]).drafts).toEqual({});
  const { unread } = applyAction(entered, shown, { type: "click", id: "go" });
  expect(unread.map(({ id }) => id)).toEqual(["constructor", "note", "go"]);
});

test("a click past the limit is refused aloud, and drops no earlier one", () => {
  const click = (entries) =>
    applyAction(entries, { number: 1, elements: [], isForm: false }, { type: "click", id: "go" });
  const full = Array(500).fill(0).reduce(click, NO_ENTRIES);
  expect(full.unread).toHaveLength(500);
  expect(complaint(() => click(full))).toContain("not recorded");
});

test.each([
  ["=1+1", `"'=1+1"`],
  [" @SUM(A1)", `"' @SUM(A1)"`],
  ["＋1", `"'＋1"`],
  ["-2+3", `"'-2+3"`],
  ["a;=1", `"a;'=1"`],
  ['say "hi",\nbye', `"say ""hi"",\nbye"`],
  [-5.5, "-5.5"],
  [["=a", "b"], `"'=a, b"`],
  [{ id: 2n ** 60n }, `"{""id"":""1152921504606846976""}"`],
  [null, ""],
])("the CSV cell %# is inert", (cell, written) => {
  expect(toDefusedCsv(["=head"], [[textOf(cell)]])).toBe(`\ufeff"'=head"\r\n${written}\r\n`);
});

test("a column sorts numbers by value, then text, with blanks last either way", () => {
  const rows = ["b10", null, 10, "b9", "-3.5", 9].map((cell) => [cell]);
  const order = (descending) => sortedIndexes(rows, columnsOf(rows, ["x"])[0], descending).map((at) => rows[at][0]);
  expect(order(false)).toEqual(["-3.5", 9, 10, "b9", "b10", null]);
  expect(order(true)).toEqual(["b10", "b9", 10, 9, "-3.5", null]);
});

test.each([
  [["-$20.00", "($5.50)", "$-1", "$9.99", "$45", "$1,299.00", "US$2,000", "$900K", "$1.2M"]],
  [["-20%", "(7.5%)", "−5 %", "0.25%", "0.5%", "+3%", "100%"]],
  [["9,99 €", "45 €", "1.299 €", "1 300,5 €", "1.000.000,00 €"]],
  [["45 €", "1.299 €"]],
  [["12.50-", "CHF 99.5", "1'299.50 CHF", "₹1,23,456", "￥２００，０００"]],
  [["-12 °C", "-5 °C", "12.25 °C", "12.5 °C"]],
  [["500 B", "900 kB", "1.5 MB", "2 GB"]],
  [[-1e21, "1e-7", 0.001, 1.234, "2"]],
  [["9007199254740992", "9007199254740993"]],
  [["INV-5", "INV-20", "v1.9", "v1.10"]],
  [["1.2.9", "1.2.10", "1.10.0"]],
  [["12/31/2025", "1/2/2026", "2/1/26", "10/1/2026"]],
  [["31/12/2025", "2/1/2026", "1/2/2026", "unknown"]],
  [["02.01.2026", "01.02.2026"]],
  [["Dec 2025", "January 5, 2026", "Mon, 2 Feb 2026", "15-Mar-26", "2026-04", "2026年5月1日", "Q3 2026"]],
  [["Jan", "Feb", "April", "Dec"]],
  [["2026-01-02T01:00:00+09:00", "2026-01-01T17:00:00.000Z", "2026-01-01 13:00:00-05"]],
  [["1/5/2026 9:05 AM", "1/5/2026, 12:30 PM", "1/5/2026 1:00pm"]],
  [["9:05 AM", "12:30 PM", "1:00 PM"]],
  [["1:30", "9:05", "25:10"]],
  [["April", "Bob", "Cleo", "May", "Zoe"]],
])("a column of %j sorts in that order", (cells) => {
  const rows = cells.toReversed().map((cell) => [cell]);
  expect(sortedIndexes(rows, columnsOf(rows, ["x"])[0]).map((at) => rows[at][0])).toEqual(cells);
});

test.each([
  ["1,299", 1299],
  ["1.299", 1.299],
  ["1,5", 1.5],
  ["1 299,50", 1299.5],
  [" −５. ", -5],
  ["1e3", 1000],
  [" ", null],
  ...["100-200", "1 to 2", "1 2", "1.2.3", "-", "e", "5%", "$5", "0x10", "1e999", "Infinity", "9".repeat(17)].map(
    (typed) => [typed, "refused"],
  ),
])("a form's number typed as %j is %j", (value, expected) => {
  const elements = [{ kind: "number", id: "n", label: "N" }];
  const act = (entries, action) => applyAction(entries, { number: 1, elements, isForm: true }, action);
  const typed = act(NO_ENTRIES, { type: "edit", id: "n", value, done: true });
  expect(carryOver(typed, elements, []).drafts).toEqual({ n: value });
  const filled = argumentsOf({ name: "t", origin: "https://a.test", arguments: { n: "{{input.n}}" } }, elements, typed);
  if (expected === "refused") {
    expect(complaint(() => act(typed, { type: "submit" }))).toContain("was not sent");
    expect(filled.problem).toContain("N: Must be one number");
  } else {
    expect(act(typed, { type: "submit" }).unread[0].answers).toEqual({ n: expected });
    expect(filled.args.n ?? null).toBe(expected);
  }
});

test("a view of version 2 opens whole, with no star and outside the archive", () => {
  const { views } = JSON.parse(readFileSync("tests/fixtures/stored/0.2.0-backup.json", "utf8")).data.parts;
  expect(views.map(({ scene }) => scene.version)).toContain(2);
  for (const { scene, versions, entries } of views) {
    expect(unwrap(VIEW_FORMAT, scene)).toEqual({ ...scene.data, isStarred: false, isArchived: false });
    expect(versions.map((version) => unwrap(VERSION_FORMAT, version))).toEqual(versions.map(({ data }) => data));
    expect(unwrap(ENTRIES_FORMAT, entries)).toEqual(entries.data);
  }
});

test("the six tools are small as models get them, and no provider objects", () => {
  const tools = VIEW_TOOLS.map((tool) => tool.describe());
  expect(tools.flatMap(({ inputSchema }) => providerObjections(inputSchema))).toEqual([]);
  for (const provider of ["openai", "anthropic", "gemini", "compatible"]) {
    const sent = tools.map((tool) => toolAsSent(provider, tool));
    expect(sent[0].inputSchema.properties.elements.items.properties.kind.enum).toContain("collapsible");
    expect(JSON.stringify(sent).length).toBeLessThan(8000);
  }
});

test("a view of version 1 opens whole, with no tags and nothing read", () => {
  const [{ scene, versions, entries }] = JSON.parse(readFileSync("tests/fixtures/stored/0.1.0-backup.json", "utf8"))
    .data.parts.views;
  expect([scene.version, versions[0].version, entries.version]).toEqual([1, 1, 1]);
  expect(unwrap(VIEW_FORMAT, scene)).toEqual({
    ...scene.data,
    tags: [],
    read: [],
    isStarred: false,
    isArchived: false,
  });
  expect(unwrap(VERSION_FORMAT, versions[0])).toEqual(versions[0].data);
  expect(unwrap(ENTRIES_FORMAT, entries)).toEqual(entries.data);
});

test("a wired button's inputs are filled in once, as data", () => {
  const inputs = parseElements([
    { kind: "input", id: "a.b", label: "Text", value: '"{{input.n}}' },
    { kind: "number", id: "n", label: "Number", value: 4 },
    { kind: "number", id: "none", label: "Empty" },
  ]);
  const fill = (args) => argumentsOf({ name: "t", origin: "https://a.test", arguments: args }, inputs, NO_ENTRIES);
  expect(fill({ text: "{{input.a.b}} x{{input.n}}", list: ["{{input.n}}"], gone: "{{input.none}}" })).toEqual({
    args: { text: '"{{input.n}} x4', list: [4] },
  });
  expect(fill({ text: "x{{input.none}}" }).problem).toContain("no value for {{input.none}}");
  expect(argumentsOf({ name: "click" }, [], NO_ENTRIES).problem).toContain("no site or recipe");
});

test("a failed drawing is one event, however many screens show it, and a waiting result hears of it", async () => {
  const report = (entries, number) =>
    applyAction(entries, { number, elements: [], isForm: false }, { type: "error", id: "c", message: "Bad" });
  expect([1, 1, 2].reduce(report, NO_ENTRIES).unread.map(({ version }) => version)).toEqual([1, 2]);

  const failed = failedDrawings("view", ["a", "b"]);
  reportDrawn({ key: "other", id: "a", message: "Not ours" });
  reportDrawn({ key: "view", id: "a" });
  reportDrawn({ key: "view", id: "b", message: "Bad" });
  expect(await failed).toEqual([{ key: "view", id: "b", message: "Bad" }]);
});

test("a wired button's inputs go on working when no client collects the events", () => {
  const elements = parseElements([
    { kind: "checkbox", id: "gift", label: "Gift" },
    { kind: "button", id: "go", label: "Go", call: { name: "recipe_order" } },
  ]);
  const act = (entries, action) => applyAction(entries, { number: 1, elements, isForm: false }, action);
  const full = Array(501).fill({ type: "call", id: "go", outcome: "ok" }).reduce(act, NO_ENTRIES);
  expect(full.unread).toHaveLength(500);
  expect(act(full, { type: "edit", id: "gift", value: true, done: true }).drafts).toEqual({ gift: true });
});
