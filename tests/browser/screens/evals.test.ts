import { readFileSync } from "node:fs";
import { afterAll, beforeEach, expect, test } from "vitest";
import { serveDemo } from "../../../demo/serve";
import { extensionUrl, registers, sharedBrowser, sourceOf, tool } from "../support";
import { answer, approvalIn, setPermissions, trusted } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { serveModel, useModel } from "../support/model-server";

const kit = sharedBrowser();
const [model, demo] = await Promise.all([serveModel(), serveDemo({ port: 0 })]);
beforeEach(() => kit.hub.page.evaluate("chrome.storage.local.clear()"));
afterAll(() => Promise.all([model.close(), demo.close()]));

const EXAMPLE = "examples/shop/evals.json";
const READ_ONLY = "annotations: { readOnlyHint: true }";
const ORDER = tool("order", "(args) => ({ count: (window.orders ??= []).push(args) })");
const ask = (name, expectedCall) => ({
  name,
  messages: [{ role: "user", type: "message", content: name }],
  expectedCall,
});
const ordering = (size, more = {}) => [{ functionName: "order", arguments: { size }, ...more }];

/** The Evaluate view, on the tab in which `origin` offers `name`. */
async function evaluate(origin = "", name = "") {
  const tab = origin && `?tab=${sourceOf(await kit.hub.tool(origin, name)).tabId}`;
  const page = await kit.browser.open(extensionUrl(`inspector.html${tab}#evaluate`));
  const button = (label) => page.getByRole("button", { name: label, exact: true });
  const row = (title) => page.getByRole("article", { name: title, exact: true });
  return {
    page,
    row,
    field: (label) => page.getByLabel(label, { exact: true }),
    press: (label) => button(label).click(),
    sees: (text) => page.getByText(text).first().waitFor(),
    async import(content) {
      const buffer = Array.isArray(content) ? Buffer.from(JSON.stringify(content)) : content;
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Import").click()]);
      await chooser.setFiles({ name: "evals.json", mimeType: "application/json", buffer });
    },
    async opened(title) {
      await row(title).getByRole("button", { expanded: false }).click();
      return row(title).innerText();
    },
    async exported(label) {
      const [download] = await Promise.all([page.waitForEvent("download"), button(label).click()]);
      return { name: download.suggestedFilename(), json: JSON.parse(readFileSync(await download.path(), "utf8")) };
    },
  };
}

test("expected arguments are edited in a form, in any group, and half-typed ones are not saved", async () => {
  const properties = { size: { type: "number" }, note: { type: "string" }, colour: { enum: ["red", "blue"] } };
  const inputSchema = JSON.stringify({ type: "object", properties, required: ["size"] });
  const site = await kit.visit(registers(tool("order", undefined, `inputSchema: ${inputSchema}`)));
  const ui = await evaluate(site.origin, "order");
  const range = { functionName: "order", arguments: { size: { $gt: 1, $lt: 5 } }, mockOutput: "Kept" };
  await ui.import([ask("Two", [{ unordered: [range] }])]);
  await ui.press("Edit Two");
  await ui.press("Add call");
  const [first, second] = [1, 2].map((n) => ui.page.getByRole("group", { name: `Call ${n}: order` }));
  const size = second.getByLabel("size", { exact: true });
  await first.getByLabel("colour", { exact: true }).selectOption({ label: "blue" });
  await second.getByLabel("How note is compared").selectOption("contains");
  await second.getByLabel("note", { exact: true }).fill('"茶"');
  await second.getByLabel("How size is compared").selectOption("is at most");
  await ui.press("Save");
  await ui.sees('"$lte" must be a number.');
  await second.getByLabel("How size is compared").selectOption("is");
  await size.fill("2x");
  await ui.press("Save");
  await ui.sees("Correct the marked argument first.");
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await size.fill("");
  await size.pressSequentially("2.5");
  await second.getByLabel("How size is compared").selectOption("is at most");
  await ui.press("Save");
  await ui.row("Two").waitFor();
  expect((await ui.exported("Export suite")).json[0].expectedCall).toEqual([
    { unordered: [{ ...range, arguments: { ...range.arguments, colour: "blue" } }] },
    { functionName: "order", arguments: { size: { $lte: 2.5 }, note: { $contains: '"茶"' } } },
  ]);
});

test("with a model, one case passes and one fails, and the page is called only when the screen says so", async () => {
  const site = await kit.visit(registers(ORDER));
  await kit.visit(registers(tool("elsewhere")));
  await useModel(kit.hub.page, model, "anthropic");
  const ui = await evaluate(site.origin, "order");
  await ui.import([
    ask("Small", ordering({ $lte: 2 }, { mockOutput: "Mocked", result: { count: { $gte: 1 } } })),
    ask("Large", ordering({ $gt: 5 })),
  ]);
  await ui.sees("This will not call the page.");
  model.script(({ step }) => (step ? "Ordered." : { calls: [{ name: "order", arguments: { size: 2 } }] }));
  await ui.field("Runs per case").fill("2");
  await ui.press("Run all");
  await ui.sees("2 of 4 runs passed (50%)");
  expect(await ui.opened("Small")).toContain("2 of 2 passed");
  expect(await ui.opened("Large")).toMatch(
    /0 of 2 passed.*Expected.*"\$gt":5.*Actual.*"size":2.*should be a number above 5/s,
  );
  expect(model.requests[0].tools.map(({ name }) => name)).toEqual(["order"]);
  expect(model.requests[1].results[0].text).toContain("Mocked");
  expect(await site.page.evaluate("window.orders")).toBeUndefined();
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  const { results } = (await ui.exported("Export results")).json.data;
  expect(results.map(({ runs }) => runs.map(({ outcome }) => outcome).join())).toEqual(["pass,pass", "fail,fail"]);

  await ui.field("Run with").selectOption("live");
  await ui.sees("This will really call the page.");
  await ui.field("Runs per case").fill("1");
  await ui.press("Run all");
  await answer(ui.page, "Allow on this site");
  await ui.sees("1 of 2 runs passed (50%)");
  expect(await site.page.evaluate("orders")).toEqual([{ size: 2 }, { size: 2 }]);
  expect(model.requests.at(-1).results[0].text).toContain('{"count":2}');

  // The grant ended with that run.
  await ui.press("Run Small");
  await answer(ui.page, "Deny");
  await ui.sees("The call to order was not allowed.");
  await ui.press("Run all");
  await approvalIn(ui.page).waitFor();
  await ui.press("Stop");
  await ui.sees("Stopped after");
  expect(await site.page.evaluate("orders.length")).toBe(2);
  expect([model.refusals, ui.page.errors]).toEqual([[], []]);
});

test("a model that never stops, a slow pattern and a wrong key each end with their cause", async () => {
  const site = await kit.visit(registers(ORDER));
  await useModel(kit.hub.page, model, "compatible");
  await setPermissions(kit.hub.page, trusted());
  const ui = await evaluate(site.origin, "order");
  await ui.import([ask("Slow", ordering({ $pattern: "^(a+)+$" })), ask("Endless", ordering({ $any: true }))]);
  model.script({ calls: [{ name: "order", arguments: { size: `${"a".repeat(60)}!` } }] });
  await ui.field("Run with").selectOption("live");
  await ui.press("Run all");
  await ui.sees("0 of 2 runs passed");
  expect(await ui.opened("Slow")).toContain("Simplify this case's $pattern");
  expect(await ui.opened("Endless")).toMatch(/Not sent.*This call was not expected/s);
  expect(await site.page.evaluate("orders.length")).toBe(2);

  await useModel(kit.hub.page, model, "compatible", { key: "wrong" });
  model.script("Unreached");
  await ui.press("Run all");
  await ui.page.getByRole("alert").getByText("rejected the API key").waitFor();
  // The question about the model's context, and the first case alone.
  expect(model.refusals).toHaveLength(2);
});

test("with no model, the example runs on the demo shop as a smoke test", async () => {
  const shop = await kit.browser.open(demo.origins.shop);
  const ui = await evaluate(demo.origins.shop, "add_to_cart");
  await ui.import(readFileSync(EXAMPLE));
  await ui.sees("This will really call the page.");
  await ui.press("Run all");
  await answer(ui.page, "Allow on this site");
  await ui.sees("3 of 3 runs passed (100%)");
  await ui.sees("1 skipped");
  const { items } = await shop.evaluate("JSON.parse(localStorage.shop).state");
  expect(items.map(({ productId, quantity }) => `${quantity} ${productId}`)).toEqual(["2 bowl", "1 mug", "1 vase"]);
});

test("a smoke test stops a case at its first failure, can reload, and never guesses between tabs", async () => {
  const site = await kit.visit(registers(ORDER, tool("broken", "() => { throw new Error('Out of clay') }")));
  await setPermissions(kit.hub.page, trusted());
  const ui = await evaluate(site.origin, "broken");
  const first = ordering(1, { result: { count: 1 } });
  await ui.import([ask("First", first), ask("Again", first), ask("Throws", [{ functionName: "broken" }, ...first])]);
  await ui.press("Run all");
  await ui.sees("1 of 3 runs passed");
  expect(await ui.opened("Again")).toContain("result.count is 2, but should be 1.");
  expect(await ui.opened("Throws")).toMatch(/Out of clay.*Not tried/s);
  await ui.field("Reload the tab before each case").check();
  await ui.press("Run all");
  await ui.sees("2 of 3 runs passed");

  await kit.hub.tool((await kit.visit(registers(ORDER))).origin, "order");
  const everywhere = await evaluate();
  await everywhere.press("Run First");
  await everywhere.sees("1 broke off");
  expect(await everywhere.opened("First")).toContain("More than one tab or frame offers order");
});

test("a suite is imported, edited, kept and exported, and a broken file changes nothing", async () => {
  const site = await kit.visit(registers(ORDER));
  const ui = await evaluate(site.origin, "order");
  const text = readFileSync(EXAMPLE, "utf8");
  await ui.import(Buffer.from('[\r\n  { "name": "One" },\r\n]'));
  await ui.sees("evals.json: Line 2, column 20: JSON allows no comma before ].");
  await ui.sees("No eval suites yet");
  await ui.import(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));

  await ui.press("New case");
  await ui.field("Request").fill("大きいのを <b>一つ</b>");
  await ui.field("Expected calls").fill('[\n{ "functionName": "a", "arguments": { "n": { "$gt": "1" } } }]');
  await ui.press("Save");
  await ui.sees('Line 2, column 53: "$gt" must be a number.');
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await ui.field("Expected calls").fill("");
  await ui.press("Add call");
  await ui.press("Save");
  await ui.press("Edit 大きいのを <b>一つ</b>");
  await ui.field("Name").fill("Big");
  await ui.press("Save");
  await ui.press("Delete Find a product, then add it");
  await ui.press("Undo");
  await ui.row("Find a product, then add it").waitFor();
  await ui.press("Rename suite");
  await ui.field("Suite name").fill("shop");
  await ui.press("Rename");
  await ui.press("Delete suite");
  await ui.press("Undo");
  await ui.row("Big").waitFor();

  await ui.page.reload();
  const added = { ...ask("大きいのを <b>一つ</b>", [{ functionName: "order", arguments: {} }]), name: "Big" };
  const { name, json } = await ui.exported("Export suite");
  expect([name, JSON.stringify(json)]).toEqual(["shop.json", JSON.stringify([...JSON.parse(text), added])]);
  expect(ui.page.errors).toEqual([]);
});

test("a chat's turn is saved as a case, and what the chat had read still needs leave to cross", async () => {
  const diary = await kit.visit(registers(tool("read_diary", "() => 'Pottery at six'", READ_ONLY)));
  const search = await kit.visit(registers(tool("search", "() => 'Found'", READ_ONLY)));
  await kit.hub.tool(search.origin, "search");
  await kit.hub.tool(diary.origin, "read_diary");
  await useModel(kit.hub.page, model, "gemini");
  model.script(({ said, step, tools }) => {
    const [own, args] = said.endsWith("My plans?") ? ["read_diary", {}] : ["search", { for: "Pottery" }];
    return step
      ? `Did ${own}.`
      : { calls: [{ name: tools.find(({ name }) => name.endsWith(own)).name, arguments: args }] };
  });
  const panel = await kit.browser.open(extensionUrl("sidepanel.html"));
  const more = panel.getByRole("button", { name: "More for this answer" });
  async function say(text) {
    await panel.getByRole("textbox", { name: "Message", exact: true }).fill(text);
    await panel.getByRole("button", { name: "Send", exact: true }).click();
  }
  await say("My plans?");
  await more.waitFor();
  await say("Look that up");
  await answer(panel, "Allow once");
  await more.nth(1).click();
  await panel.getByRole("button", { name: "Save as eval case" }).click();
  await panel.getByRole("link", { name: "Saved to “From chats”" }).waitFor();
  await panel.close();

  const ui = await evaluate(search.origin, "search");
  await ui.field("Run with").selectOption("live");
  await ui.press("Run Look that up");
  expect(await answer(ui.page, "Allow once")).toContain(diary.site.host);
  await ui.sees("1 of 1 run passed");
  expect(JSON.stringify(model.requests.at(-1).turns)).toContain("Pottery at six");
  expect(model.refusals).toEqual([]);
});
