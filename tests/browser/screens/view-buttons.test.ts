import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { codeOf, connect, registers, tool } from "../support";
import { answer } from "../support/approvals";
import { appIn } from "../support/apps";
import { accessibilityFaults } from "../support/axe";
import { callTo, chatKit, READ_ONLY } from "../support/chat";
import { findBook, library } from "../support/recipes";
import { deleteViews, openViews, viewsIn } from "../support/views";

const kit = chatKit();
beforeEach(() => deleteViews(kit.hub.page));

const SCHEMA = `inputSchema: { type: "object", properties: { count: { type: "number", maximum: 5 } } }`;
const ORDER = tool("order", `(args) => ((window.got ??= []).push(args), "Ordered " + args.count)`, SCHEMA);
const count = { kind: "number", id: "count", label: "Count", value: 2, min: 1 };
const wired = (name, args = { count: "{{input.count}}" }) => ({
  kind: "button",
  id: "go",
  label: "Go",
  call: { name, arguments: args },
});

async function chatClient() {
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  return (name, args) => chat.call(name, args, { _meta: { "tabwire/chat": { id: "first" } } });
}

/** Presses the wired button once it has stood still. */
async function press(page) {
  const button = page.getByRole("button", { name: "Go", exact: true });
  await button.scrollIntoViewIfNeeded();
  await button.and(page.locator("[aria-disabled=false]")).click();
}

test("a wired button runs as the client that drew it, on whichever tab has its tool", async () => {
  const { origin, page, site } = await kit.offer(ORDER);
  const { name } = await kit.hub.tool(origin, "order");
  const call = await chatClient();
  const show = (...elements) => call("show", { scene_id: "s", elements });
  expect((await show(wired(name))).text).toMatch(
    /elements\.0\.call\.arguments.*\{\{input\.count\}\}, which is no input/,
  );
  expect((await show(count, wired("nothing"))).text).toContain("isn't listed");
  expect((await show(count, wired("read_page"))).text).toContain("only a page's tool");
  const panel = await openViews(kit.browser);
  await show(count, wired(name));
  await panel.sees(`Tabwire runs order on ${new URL(origin).host}`);

  await panel.field("Count").fill("0");
  await panel.sees("Count: Must be at least 1.");
  await panel.field("Count").fill("9");
  await panel.page.getByRole("definition").getByText("9", { exact: true }).waitFor();
  await press(panel.page);
  await panel.sees(/count.*5/);
  await panel.field("Count").fill("3");
  await press(panel.page);
  expect(await answer(panel.page, "Deny")).toContain("chat");
  await panel.sees("You didn't allow it");
  expect(await page.evaluate("window.got")).toBeUndefined();

  await page.close();
  await press(panel.page);
  await panel.sees("If its site is closed, open it.");
  const reopened = await kit.browser.open(site.put("/other", registers(ORDER)));
  await kit.hub.tool(origin, "order");
  await press(panel.page);
  await answer(panel.page, "Allow on this site");
  await panel.sees("Ordered 3");
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  expect(await panel.page.evaluate("document.documentElement.scrollWidth")).toBe(320);

  // This presses in the very moment that the client swaps the arguments.
  await panel.page.locator("[aria-disabled=false]", { hasText: /^Go$/ }).evaluate((button) => {
    const watcher = new MutationObserver(() => {
      if (!document.body.textContent.includes('"count": 5')) return;
      watcher.disconnect();
      button.click();
    });
    watcher.observe(document.body, { subtree: true, characterData: true, childList: true });
  });
  await call("update_view", { scene_id: "s", patches: [{ id: "count", value: 5 }] });
  await panel.sees("Too soon to count.");
  expect(await reopened.evaluate("window.got")).toEqual([{ count: 3 }]);
  const { events } = (await call("wait_for_input", { scene_id: "s", timeout: 0 })).structuredContent;
  const outcomes = events.filter(({ type }) => type !== "change").map(({ type, outcome }) => `${type} ${outcome}`);
  expect(outcomes).toEqual(["call invalid_arguments", "call denied", "call unknown_tool", "call ok"]);

  // Only the person's own screens may speak for another client.
  const asPerson = { client: { id: "person", name: "You" }, view: "v", read: [], origin, name: "order" };
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  expect(codeOf(await chat.call("order", {}, { _meta: { "tabwire/button": asPerson } }))).toBe("unknown_tool");
  expect(codeOf(await kit.hub.call(name, {}, { _meta: { "tabwire/button": {} } }))).toBe("access_pending");
});

test("a dashboard's button runs a recipe", async () => {
  const site = kit.site();
  await kit.hub.call("save_recipe", findBook(library(site)));
  await expect.poll(async () => (await kit.hub.tools()).map(({ name }) => name)).toContain("recipe_find_book");
  const panel = await openViews(kit.browser);
  const call = await chatClient();
  await call("show_dashboard", { scene_id: "d", buttons: [wired("recipe_find_book", { title: "Dune" })] });
  await panel.sees(`Tabwire runs recipe_find_book on ${new URL(site.origin).host}`);
  await press(panel.page);
  await answer(panel.page, "Allow once");
  await panel.sees("Found Dune");
});

test("a view is tagged, brought into a new chat with what its client had read, and changed as a new version", async () => {
  const mail = await kit.offer(tool("peek", undefined, READ_ONLY));
  const shop = await kit.offer(ORDER);
  const call = await chatClient();
  await call((await kit.hub.tool(mail.origin, "peek")).name, {});
  const tree = { kind: "tree", id: "t", nodes: [{ label: "Tea", children: ["Sencha"] }] };
  const button = wired((await kit.hub.tool(shop.origin, "order")).name);
  await kit.hub.call("show", { scene_id: "other", elements: [] });
  await call("show", { scene_id: "stock", title: "Stock", elements: [count, button, tree] });
  await kit.use("openai");
  const chat = await kit.panel();
  const panel = viewsIn(chat.page);
  await panel.sees("Sencha");
  await panel.button("Tea").click();
  expect(await chat.page.getByText("Sencha").count()).toBe(0);
  await panel.more();
  await panel.field("Tags").pressSequentially("Shop, 週報,");
  await panel.button("All views").click();
  const rows = chat.page.getByRole("button", { name: /\d versions?/ });
  await expect.poll(() => rows.count()).toBe(2);
  await panel.field("Tag").selectOption("週報");
  expect(await rows.allTextContents()).toEqual([expect.stringMatching(/^Stock.*shop, 週報$/)]);
  expect(await accessibilityFaults(chat.page)).toEqual([]);
  await rows.click();

  const patches = [{ append: [{ kind: "text", id: "note", content: "Weekly" }] }];
  const broken = { scene_id: "flow", elements: [{ kind: "diagram", id: "d", content: "flowchart LR\nA --> " }] };
  kit.model.script([{ calls: [{ name: "update_view", arguments: { scene_id: "stock", patches } }] }, "Changed."]);
  await panel.more();
  await panel.button("Change in a new chat").click();
  await chat.say("Add a note");
  await chat.sees("Changed.");
  expect(kit.model.requests[0].said).toContain("Sencha");
  expect(kit.model.requests[1].results[0].text).toContain('Updated version 2 of "stock"');
  await chat.sees("Weekly");
  await press(chat.page);
  expect(await answer(chat.page, "Allow once")).toContain(new URL(mail.origin).host);
  await chat.sees("Ordered 2");
  expect(kit.model.requests).toHaveLength(2);

  // A busy machine may take longer to draw than the result waits, so this asks until it is told.
  let told = "";
  for (let round = 1; !told.includes("can't be drawn"); round++) {
    expect(round, told).toBeLessThan(5);
    kit.model.script([{ calls: [{ name: "show", arguments: broken }] }, `Sorry ${round}.`]);
    await chat.say("Draw it");
    await chat.sees(`Sorry ${round}.`);
    told = kit.model.requests.at(-1).results.at(-1).text;
  }
  expect(told).toContain(`"d" can't be drawn: Parse error`);

  await chat.page.getByRole("tab", { name: "Views" }).click();
  await panel.button("All views").click();
  await panel.field("Tag").selectOption("shop");
  expect(await rows.allTextContents()).toEqual([expect.stringMatching(/^Stock.*2 versions/)]);
});

test("the example offers the real quiz plugin as a tool with an app", async () => {
  const site = kit.site();
  const built = (file) => readFileSync(`.output/gui-chat-plugin/${file}`, "utf8");
  for (const file of ["main.js", "view.js", "view.css"])
    site.put(`/${file}`, built(file), { "content-type": file.endsWith("js") ? "text/javascript" : "text/css" });
  await kit.browser.open(site.put("/", built("index.html")));
  await kit.hub.tool(site.origin, "putQuestions");
  await kit.use("openai");
  const quiz = { questions: [{ question: "Which is a tea?", choices: ["Mocha", "Sencha"] }] };
  kit.model.script([(request) => ({ calls: [callTo(request, "putQuestions", quiz)] }), "Your turn.", "Right."]);
  const chat = await kit.panel();
  await chat.say("Give me a quiz");
  await answer(chat.page, "Allow once");
  await chat.sees("Your turn.");
  const told = kit.model.requests[1].results[0].text;
  expect(told).toContain(`Quiz presented with 1 question\n${JSON.stringify(quiz)}\nThe quiz has been presented`);
  expect(told).not.toContain("uuid");
  const { inside, agree } = appIn(chat.page);
  await inside.getByText("Sencha").click();
  await inside.getByRole("button", { name: "Submit Answers" }).click();
  await chat.sees("Q1: B - Sencha");
  await agree("Send");
  await chat.sees("Right.");
  expect(kit.model.requests[2].said).toContain("Q1: B - Sencha");
});
