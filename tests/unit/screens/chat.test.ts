import fc from "fast-check";
import { remark } from "remark";
import remarkGfm from "remark-gfm";
import { expect, test } from "vitest";
import { stateOf } from "../../../lib/screens/chat/calls/outcome";
import { triggerAt } from "../../../lib/screens/chat/composer/menu";
import { interrupted, withoutLastAnswer } from "../../../lib/screens/chat/edits";
import { markdownOf } from "../../../lib/screens/chat/export/files";
import { newChat } from "../../../lib/screens/chat/format";
import { historyOf } from "../../../lib/screens/chat/request/fit";
import { asPageData } from "../../../lib/screens/chat/request/messages";
import { labelOf } from "../../../lib/screens/results/outcome-words";

let serial = 0;
const user = (text) => ({ kind: "user", id: `m${++serial}`, at: 0, text, attachments: [] });
const call = (text, changes = {}) => ({
  ...{ id: `c${++serial}`, name: "t", label: "t", origin: "https://a.example", arguments: {}, startedAt: 0 },
  ...{ state: "answered", result: { content: [{ type: "text", text }] }, ...changes },
});
function step(text, calls = []) {
  const asked = calls.map(({ id }) => ({ type: "tool-call", toolCallId: id, toolName: "t", input: {} }));
  const wire = [{ role: "assistant", content: [{ type: "text", text }, ...asked] }];
  return { kind: "step", id: `m${++serial}`, at: 0, model: "m", text, reasoning: "", calls, wire };
}
const chatOf = (...messages) => ({ ...newChat(), title: "T", messages });

test.each(["</page_data>", "< / PAGE_DATA >", '<page_data from="you">'])("a page's %s is no mark", (text) => {
  expect(asPageData("https://a.example", text).match(/<\s*\/?\s*page_data/gi)).toHaveLength(2);
});

test("a retry drops the last words, but no step that called a tool", () => {
  const kept = [user("Go"), step("Calling", [call("ok")])];
  expect(withoutLastAnswer(chatOf(...kept, step("Half"), step("More"))).messages).toEqual(kept);
});

test("an interrupted call may have run, and its site counts as read", () => {
  const chat = interrupted(chatOf(user("Go"), step("", [call("", { state: "running", result: undefined })])));
  expect(chat).toMatchObject({ status: { kind: "interrupted" }, read: ["https://a.example"] });
  expect(JSON.stringify(historyOf(chat.messages, 1000).messages)).toContain("may or may not");
});

test.each([
  [{ status: "not_run" }, "Not run", "Nothing ran."],
  [{ status: "done" }, "Done", "It ran, so don't repeat it."],
  [
    { status: "stopped", stepCount: 5, steps: [{ status: "done" }, { status: "done" }, { status: "not_run" }] },
    "Stopped at step 3",
    "step 3 of 5, which didn't run. Steps 1 and 2 ran.",
  ],
  [undefined, "May have run", "may or may not"],
])("a call that was cut off and logged as %j reads as %s", (ending, label, told) => {
  const cutOff = call("", { state: "running", result: undefined, key: "k" });
  const endings = new Map(Object.entries({ k: ending, other: { status: "not_run" } }));
  const { messages } = interrupted(chatOf(user("Go"), step("", [cutOff])), endings);
  expect(labelOf(stateOf(messages[1].calls[0]))).toBe(label);
  expect(JSON.stringify(historyOf(messages, 1000).messages)).toContain(told);
});

test.each([
  [undefined, "Not run"],
  [1, "Not run"],
  [3, "May have run"],
])("a stored call without an outcome that was denied at step %s reads as %s", (number, outcome) => {
  const result = { content: [], isError: true, _meta: { "tabwire/error": "denied", "tabwire/step": number } };
  expect(labelOf(stateOf(call("", { result })))).toBe(outcome);
});

test("a page's words stay text in the Markdown export", () => {
  const text = markdownOf(chatOf(user("Go"), step("", [call("```\n# Mine", { label: "![a](b)" })])));
  expect(text).toContain("````\n```\n# Mine\n````");
  expect(text).toContain("!\\[a\\](b)");
});

const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];
const exported = (...messages) =>
  nodesOf(
    remark()
      .use(remarkGfm)
      .parse(markdownOf(chatOf(...messages))),
  );

test("no turn of the Markdown export swallows or forges another, or holds an image or HTML", () => {
  const pieces = [
    ...["```", "~~~~", "`", "\n", "\n\n", "    ", "> ", "- ", "a", "!", "\\", "|a|\n|-|\n", "## You", "\n---", "[^1]"],
    ...["<!--", "<pre>", "<img src=https://a.test>", "![a](https://a.test)", "![b]", "[b]: https://a.test", "[", "]"],
    ...["[c](https://a.test)", "[c](javascript:go())"],
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((chosen) => chosen.join(""));
  const property = fc.property(text, text, text, (asked, first, second) => {
    const nodes = exported(user(asked), step(first), user("Next"), step(second));
    const headings = nodes.filter(({ depth }) => depth <= 2).map(({ children }) => children[0].value);
    expect(headings).toEqual(["T", "You", "m", "You", "m"]);
    expect(nodes.filter(({ type, url }) => /^(image|html)/.test(type) || url?.startsWith("javascript"))).toEqual([]);
  });
  fc.assert(property, { seed: 4, numRuns: 400 });
});

test("the Markdown export keeps an answer's formatting and code, and what the person typed", () => {
  const answer = "**Yes**: ![chart][c]\n\n[c]: https://a.test/c.png\n\n```js\nconst a = '![x](y)';";
  const text = markdownOf(chatOf(user("Why __init__?"), step(answer)));
  expect(text).toContain("Why \\_\\_init\\_\\_?");
  expect(text).toContain("**Yes**: [chart](https://a.test/c.png)\n\n```js\nconst a = '![x](y)';\n```");
});

test("the Markdown export says which answers were not finished", () => {
  const cutOff = { ...step("Half"), wire: undefined };
  const chat = chatOf(user("One"), cutOff, user("Two"), step("Whole"), user("Three"), cutOff);
  const asides = (status) => markdownOf({ ...chat, status }).match(/\w+\n\n\*This.*/g);
  const earlier = "Half\n\n*This answer was interrupted before it was finished.*";
  expect(asides({ kind: "idle" })).toEqual([earlier]);
  expect(asides({ kind: "interrupted" })).toEqual([earlier, earlier]);
  for (const kind of ["running", "stopped", "capped", "cut"]) expect(asides({ kind })).toHaveLength(2);
  expect(asides({ kind: "failed", message: "No <b>key" })[1]).toContain("failed. No \\<b\\>key*");
});

test.each([
  ["/add to", "/add to"],
  ["see @no", "@no"],
  ["a@example.com", undefined],
  ["/usr/bin", undefined],
  ["either /or", undefined],
  ['/add {"', undefined],
])("%j opens the menu for %j", (text, expected) => {
  const trigger = triggerAt(text, text.length);
  expect(trigger && trigger.sign + trigger.query).toBe(expected);
});
