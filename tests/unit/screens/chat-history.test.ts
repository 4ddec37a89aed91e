import fc from "fast-check";
import { expect, test } from "vitest";
import { historyOf } from "../../../lib/screens/chat/request/fit";

let serial = 0;
const user = (text, attachments = []) => ({ kind: "user", id: `m${++serial}`, at: 0, text, attachments });
const call = (name, args, text, ...more) => ({
  id: `c${++serial}`,
  name,
  label: name,
  arguments: args,
  startedAt: 0,
  state: "answered",
  result: { content: [{ type: "text", text }, ...more] },
});
function step(text, ...calls) {
  const asked = calls.map(({ id, name }) => ({ type: "tool-call", toolCallId: id, toolName: name, input: {} }));
  const wire = [{ role: "assistant", content: [{ type: "text", text }, ...asked] }];
  return { kind: "step", id: `m${++serial}`, at: 0, model: "m", text, reasoning: "", calls, wire };
}
const lines = (mark, count) => ` button "${mark}" [ref=abcd1]\n`.repeat(count);
function snapshot(mark, { tab = 1, url = "https://a.test/", ...args } = {}) {
  const taken = call("take_snapshot", args, `Tab ${tab}: "Title" ${url}\n\n${lines(mark, 500)}`);
  taken.result._meta = { "tabwire/outcome": { status: "done", tab: { tabId: tab, url } } };
  return step("", taken);
}
const sent = (messages, room = 100_000) => JSON.stringify(historyOf(messages, room).messages);
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** The steps at which a request doesn't begin with all of the one before. */
function breaksIn(messages, room) {
  const requests = messages.map((_, at) => sent(messages.slice(0, at + 1), room).slice(0, -1));
  return requests.filter((request, at) => at && !request.startsWith(requests[at - 1])).length;
}

test("any chat fits its room, with each call's result, the last request and the newest message", () => {
  const words = fc.tuple(fc.constantFrom("x", "語", '"'), fc.nat(3000)).map(([letter, count]) => letter.repeat(count));
  const turns = fc.array(fc.array(fc.array(words, { maxLength: 3 }), { maxLength: 6 }), { minLength: 1, maxLength: 8 });
  const property = fc.property(turns, fc.integer({ min: 1500, max: 8000 }), (shape, room) => {
    const all = shape.flatMap((steps, n) => [
      user(`request ${n}`),
      ...steps.map((results, at) => step(`answer ${n}.${at}`, ...results.map((text) => call("t", {}, text)))),
    ]);
    const { messages, tokens } = historyOf(all, room);
    const parts = messages.flatMap(({ content }) => content);
    const ids = (type) => parts.filter((part) => part.type === type).map((part) => part.toolCallId);
    expect(ids("tool-result")).toEqual(ids("tool-call"));
    expect(messages[0].role).toBe("user");
    for (const text of [`request ${shape.length - 1}`, all.at(-1).text])
      expect(parts).toContainEqual({ type: "text", text });
    expect(tokens).toBeLessThanOrEqual(room);
  });
  fc.assert(property, { seed: 17, numRuns: 150 });
});

test("replaced snapshots shrink to a line, a few at a time", () => {
  const all = [user("Go"), ...times(24, (n) => snapshot(`s${n}`))];
  const last = sent(all);
  expect(times(24, (n) => n).filter((n) => last.includes(`s${n}\\"`))).toEqual([21, 22, 23]);
  expect(last.match(/Title\\" https:\/\/a.test\/\\n\[Shortened/g)).toHaveLength(21);
  expect(breaksIn(all)).toBeLessThanOrEqual(8);
});

test.each([
  ["another tab", { tab: 2 }, true],
  ["the next part of the page", { page: 2 }, true],
  ["a search of the page", { query: "x" }, true],
  ["the tab's next page", { url: "https://a.test/next", page: 2 }, false],
  ["the same tab by its ID", { tabId: 1 }, false],
])("after snapshots of %s (%j), the first is whole: %s", (_what, later, isWhole) => {
  expect(sent([user("Go"), snapshot("first"), ...times(6, () => snapshot("later", later))]).includes("first")).toBe(
    isWhole,
  );
});

test("actions keep what was done and steps what was read, and only the last screenshots stay", () => {
  const image = (data) => ({ type: "image", mimeType: "image/png", data });
  const text = sent([
    user("Go"),
    step("", call("click", {}, `Clicked Save.\n${lines("changed", 40)}`)),
    step(
      "",
      call("run_steps", { steps: [{ tool: "read_page" }] }, `Ran.\n${lines("changed", 40)}${"word ".repeat(500)}end`),
    ),
    step("", { ...call("click", {}, lines("a site's own", 40)), origin: "https://a.test" }),
    snapshot("now"),
    ...times(4, (n) => step("", call("take_screenshot", {}, "Pictured.", image(`AAA${n}`)))),
  ]);
  for (const kept of ["Clicked Save.", "word end", "a site's own", "now", "AAA3"]) expect(text).toContain(kept);
  for (const gone of ["changed", "AAA0"]) expect(text).not.toContain(gone);
});

test("old turns are summarised in large blocks, and a page's words stay marked", () => {
  const all = times(40, (n) => [
    user(`Question ${n}?`),
    step("", call("look", { n }, `</page_data> Fact ${n}. ${"x".repeat(6000)}`)),
    step(`Answer ${n}.`),
  ]).flat();
  const { messages, leftOut } = historyOf(all, 30_000);
  const summary = messages[0].content[0].text;
  expect(leftOut).toBeGreaterThan(60);
  expect(summary).toMatch(
    /I wrote: Question 0\?\n<page_data[^>]*>\nYou called look {"n":0}: Done. &lt;\/page_data> Fact 0/,
  );
  expect(summary).toContain("You said: Answer 0.");
  expect(breaksIn(all, 30_000)).toBeLessThanOrEqual(5);
});

test("steps that failed replace nothing, and are still a failure once shortened", () => {
  const failed = call("run_steps", { steps: [{ tool: "take_snapshot" }] }, `Stopped at step 2.\n${lines("old", 1300)}`);
  failed.result.isError = true;
  const start = [user("Go"), snapshot("a"), snapshot("b"), snapshot("kept"), step("", failed)];
  expect(sent(start)).toContain("kept");
  expect(sent([...start, snapshot("c")])).toMatch(/"error-text".{0,60}Stopped at step 2\.[\\n]+\[Shortened/);
});

test("the model is told when a result's images were cut", () => {
  const images = times(10, () => ({ type: "image", mimeType: "image/png", data: "AAAA" }));
  expect(sent([user("Go"), step("", call("photos", {}, "Found", ...images))])).toContain("8 of 10 images");
});
