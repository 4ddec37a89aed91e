import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bundle, extensionUrl, registers, sharedBrowser, tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { realSidePanel } from "../support/side-panel";

const kit = sharedBrowser({ args: ["--remote-debugging-port=0"] });

function driver(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const rows = page.getByRole("list", { name: "Tools by site" }).getByRole("button");
  const result = page.getByRole("region", { name: "Result" });
  return {
    page,
    button,
    rows,
    result,
    field: (label) => page.getByLabel(label, { exact: true }),
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    choose: (name) => page.getByTitle(name, { exact: true }).click(),
    mode: (name) => page.getByRole("tab", { name, exact: true }).click(),
    names: () => rows.evaluateAll((all) => all.filter((row) => !row.ariaExpanded).map((row) => row.title)),
    async run(outcome = "Done", verb = "Run") {
      await button(verb).click();
      await result.getByText(outcome, { exact: true }).waitFor();
    },
    /** Whether anything would scroll sideways. */
    overflows: () =>
      page.evaluate(() =>
        [...document.querySelectorAll("html, .overflow-y-auto")].some((box) => box.scrollWidth > box.clientWidth),
      ),
  };
}

async function openPanel() {
  const page = await kit.browser.open(extensionUrl("sidepanel.html#tools"));
  await page.setViewportSize({ width: 320, height: 720 });
  return driver(page);
}

const notesOf = (field) =>
  field.evaluate((control) => document.getElementById(control.getAttribute("aria-describedby")).textContent);
const isFocused = (locator) => locator.evaluate((element) => element === document.activeElement);
const echo = (name, schema) =>
  tool(name, "(args) => { (window.calls ??= []).push(args); return args }", `inputSchema: ${JSON.stringify(schema)}`);

test("the list is live, puts the active tab first, and is searched and run by keyboard", async () => {
  const panel = await openPanel();
  await panel.sees("No site is open");
  const plain = await kit.visit("<title>Plain</title>");
  await panel.sees("The chat can still read it");
  expect(await accessibilityFaults(panel.page)).toEqual([]);

  const long = `title: "${"注文を確認する🛒".repeat(12)}", annotations: { destructiveHint: true }`;
  const site = kit.site();
  site.put("/pay", registers(tool("pay")));
  const tools = registers(
    tool("find", undefined, "annotations: { readOnlyHint: true }"),
    tool("wipe", undefined, long),
  );
  await kit.browser.open(site.put("/", `<title>Shop</title>${tools}<iframe src="/pay"></iframe>`));
  await expect.poll(panel.names).toEqual(["find", "wipe", "pay"]);
  expect((await panel.rows.allTextContents()).join("|")).toMatch(
    /ShopThis tab.*Read-only.*Destructive.*\/pay in ShopFrame/,
  );
  expect(await panel.overflows()).toBe(false);
  expect(await accessibilityFaults(panel.page)).toEqual([]);

  await plain.page.bringToFront();
  await panel.sees("No tools on this page");
  await plain.page.evaluate(`document.modelContext.registerTool(${tool("late")})`);
  await expect.poll(panel.names).toEqual(["late", "find", "wipe", "pay"]);

  const { keyboard } = panel.page;
  await panel.field("Search tools").fill("nothing like it");
  await panel.button("Clear search").click();
  await keyboard.insertText("注文");
  await expect.poll(panel.names).toEqual(["wipe"]);
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await panel.button("Run").press("Enter");
  await panel.sees("wipe ran");
  expect(await panel.overflows()).toBe(false);
  await keyboard.press("Escape");
  expect(await isFocused(panel.rows.last())).toBe(true);
  expect(panel.page.errors).toEqual([]);
});

const ORDER = {
  type: "object",
  required: ["guest[name]", "address", "gift"],
  properties: {
    "guest[name]": { type: "string", description: "Who it is for" },
    count: { type: "integer", minimum: 1, maximum: 9, default: 2 },
    size: {
      anyOf: [
        { const: "s", title: "Small" },
        { const: "l", title: "Large" },
      ],
    },
    gift: { type: "boolean" },
    day: { type: "string", format: "date" },
    note: { type: ["string", "null"] },
    constructor: { type: "string" },
    address: { type: "object", required: ["zip"], properties: { zip: { type: "string", pattern: "^\\d{5}$" } } },
    extras: { type: "array", uniqueItems: true, items: { enum: ["card", "wrap"] } },
    parts: { type: "array", items: { $ref: "#/$defs/part" } },
    delivery: {
      oneOf: [
        { type: "object", required: ["by"], properties: { by: { const: "post" } } },
        { type: "object", required: ["by"], properties: { by: { const: "pickup" }, store: { type: "number" } } },
      ],
    },
    free: {},
  },
  $defs: { part: { type: "object", properties: { sku: { type: "string" }, inner: { $ref: "#/$defs/part" } } } },
};

test("a nested form runs, in step with the JSON, with errors at their fields", async () => {
  const { page } = await kit.visit(registers(echo("order", ORDER)));
  const panel = await openPanel();
  const { field, button } = panel;
  await panel.choose("order");
  await button("Run").click();
  expect(await notesOf(field("guest[name]"))).toContain("This is required.");
  expect(await isFocused(field("guest[name]"))).toBe(true);

  await field("guest[name]").fill("花子");
  await field("zip").fill("12");
  await panel.run("Not run");
  expect(await field("zip").getAttribute("aria-invalid")).toBe("true");
  await field("zip").fill("12345");
  await field("count").fill("12");
  await panel.run("Not run");
  await expect.poll(() => field("count").getAttribute("aria-invalid")).toBe("true");
  expect(await page.evaluate("window.calls")).toBeUndefined();

  await field("size").selectOption("Large");
  await field("gift").check();
  await field("day").fill("2030-01-31");
  await field("note is null").check();
  await field("wrap").check();
  await button("Add item to parts").click();
  await panel.page.keyboard.type("A1");
  await button("Add inner").click();
  await field("sku").last().fill("B2");
  await field("Kind of delivery").selectOption("pickup");
  await field("store").pressSequentially("1.50");
  await field("free").fill("[1, {}]");
  expect(await panel.overflows()).toBe(false);
  expect(await accessibilityFaults(panel.page)).toEqual([]);

  const order = {
    "guest[name]": "花子",
    count: 12,
    size: "l",
    gift: true,
    day: "2030-01-31",
    note: null,
    address: { zip: "12345" },
    extras: ["wrap"],
    parts: [{ sku: "A1", inner: { sku: "B2" } }],
    delivery: { by: "pickup", store: 1.5 },
    free: [1, {}],
  };
  await panel.mode("JSON");
  expect(JSON.parse(await field("Arguments as JSON").inputValue())).toEqual(order);
  const edited = { ...order, count: 3, delivery: { by: "post" } };
  await field("Arguments as JSON").fill(JSON.stringify(edited));
  await field("Arguments as JSON").fill("{ broken");
  await panel.sees("This is not JSON");
  await panel.mode("Form");
  await button("Go back to the last valid arguments").click();
  expect([await field("count").inputValue(), await field("store").count()]).toEqual(["3", 0]);

  await field("guest[name]").dispatchEvent("keydown", { key: "Enter", isComposing: true });
  expect(await panel.result.textContent()).toContain("Not run");
  await field("guest[name]").press("Enter");
  await panel.result.getByText('"B2"').waitFor();
  expect(await page.evaluate("calls")).toEqual([edited]);
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  expect(panel.page.errors).toEqual([]);
});

test("a call is cancelled, or cut off by the worker stopping, and what was typed outlives both and a reload", async () => {
  const wait = `(args, { signal }) => new Promise(() => {
    window.started = (window.started ?? 0) + 1;
    signal.onabort = () => { window.aborted = true };
  })`;
  const schema = `inputSchema: { type: "object", properties: { why: { type: "string" } } }`;
  const { page, site } = await kit.visit(registers(tool("wait", wait, schema)));
  const panel = await openPanel();
  await panel.choose("wait");
  await panel.field("why").fill("kept");
  await panel.run("Running");
  await page.waitForFunction("window.started === 1");
  await panel.button("Cancel").click();
  await panel.sees("It was stopped. It may have taken effect");
  await page.waitForFunction("window.aborted");

  await panel.run("Running");
  await page.waitForFunction("window.started === 2");
  await kit.browser.stopWorker();
  await panel.sees("stopped before the answer came. It may have taken effect");
  await page.evaluate(`document.modelContext.registerTool(${tool("after")})`);
  await expect.poll(() => panel.page.getByTitle("after", { exact: true }).count()).toBe(1);
  expect(await page.evaluate("started")).toBe(2);

  await page.goto(site.put("/elsewhere", "<p>No tools"));
  await panel.sees("Not offered right now");
  expect(await panel.button("Run").isDisabled()).toBe(true);
  await page.goto(`${site.origin}/`);
  await panel.run("Running");
  expect(await panel.field("why").inputValue()).toBe("kept");
});

test("markup stays text, nothing is fetched, and a huge result is saved whole", async () => {
  const site = kit.site();
  const markup = `<img src="${site.origin}/seen.png"><b>bold</b>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="${site.origin}/x.png"/></svg>`;
  const content = [
    { type: "text", text: markup },
    { type: "image", mimeType: "image/svg+xml", data: btoa(svg) },
    { type: "resource", resource: { uri: "note://1", mimeType: "text/html", text: markup } },
    { type: "resource_link", name: "Receipt", uri: `${site.origin}/receipt` },
    { type: "resource_link", name: "Script", uri: "javascript:void 0" },
  ];
  const tools = registers(
    tool("mixed", `() => (${JSON.stringify({ content })})`, `title: ${JSON.stringify(markup)}`),
    tool("huge", "() => Array.from({ length: 200000 }, (_, id) => ({ id, name: 'row' }))"),
    tool("throws", "() => { throw new Error('Out of stock') }"),
  );
  await kit.browser.open(site.put("/", tools));
  const panel = await openPanel();
  const fetched = [];
  panel.page.on("request", (request) => request.url().startsWith("http") && fetched.push(request.url()));
  await panel.choose("mixed");
  await panel.run();
  expect(await panel.page.getByRole("region", { name: "Details" }).getByText(markup).count()).toBe(3);
  await expect.poll(() => panel.result.locator("img").evaluate((image) => image.naturalWidth)).toBe(9);
  expect(await panel.result.getByRole("link").getAttribute("href")).toBe(`${site.origin}/receipt`);
  expect([await panel.page.locator("b").count(), fetched]).toEqual([0, []]);

  await panel.button("Back to the list").click();
  await panel.choose("throws");
  await panel.run("Refused");
  await panel.sees("Out of stock");

  await panel.button("Back to the list").click();
  await panel.choose("huge");
  await panel.run();
  await panel.sees("199,900 left");
  const [saved] = await Promise.all([panel.page.waitForEvent("download"), panel.button("Download").click()]);
  expect(JSON.parse(readFileSync(await saved.path(), "utf8"))).toHaveLength(200_000);
});

test("a page's own server gives prompts, resources and progress", async () => {
  const site = kit.site();
  const server = `
    import { TabServerTransport } from "@mcp-b/transports";
    import { McpServer, ResourceTemplate } from "@modelcontextprotocol/sdk/server/mcp.js";
    import { z } from "zod";
    const server = new McpServer({ name: "notes", version: "1" });
    const read = (uri) => ({ contents: [{ uri: uri.href, text: "Text of " + uri.href }] });
    server.registerResource("index", "notes://index", {}, read);
    server.registerResource("note", new ResourceTemplate("notes://note/{id}", { list: undefined }), {}, read);
    server.registerPrompt("sum_up", { argsSchema: { topic: z.string() } }, ({ topic }) => ({
      messages: [{ role: "user", content: { type: "text", text: "Sum up " + topic } }],
    }));
    server.registerTool("sync", {}, ({ sendNotification, _meta }) => new Promise(() => sendNotification({
      method: "notifications/progress",
      params: { progressToken: _meta.progressToken, progress: 1, total: 4, message: "Sending notes" },
    })));
    server.connect(new TabServerTransport({ allowedOrigins: [location.origin] }));`;
  await kit.browser.open(site.put("/", `<script src="${site.put("/server.js", bundle(server))}"></script>`));
  const panel = await openPanel();
  for (const [name, typed, verb, answer] of [
    ["sum_up", { topic: "May" }, "Get prompt", "Sum up May"],
    ["notes://index", {}, "Read", "Text of notes://index"],
    ["notes://note/{id}", { id: "7" }, "Read", "Text of notes://note/7"],
    ["sync", {}, "Run", "Sending notes"],
  ]) {
    await panel.choose(name);
    for (const [label, text] of Object.entries(typed)) await panel.field(label).fill(text);
    await panel.button(verb).click();
    await panel.sees(answer);
    await panel.button("Back to the list").click();
  }
  await panel.choose("sync");
  expect(await panel.field("Progress").evaluate((bar) => bar.position)).toBe(0.25);
});

test("3,000 tools take a screenful of rows, and all can be reached", async () => {
  const many = (prefix) => `<script>for (let n = 1000; n < 2000; n++)
    document.modelContext.registerTool({ name: "${prefix}" + n, description: "One of many", execute: () => n })</script>`;
  for (const prefix of ["first", "second", "third"]) await kit.visit(many(prefix));
  const panel = await openPanel();
  await expect.poll(() => panel.page.getByRole("listitem").first().getAttribute("aria-setsize")).toBe("3004");
  expect(await panel.rows.count()).toBeLessThan(40);
  await panel.rows.first().press("End");
  await panel.page.keyboard.press("ArrowUp");
  await expect.poll(() => panel.page.evaluate("document.activeElement.title")).toMatch(/1999$/);
  await panel.field("Search tools").fill("second1777");
  await expect.poll(panel.names).toEqual(["second1777"]);
});

test("the real side panel follows the active tab and runs its tool", async () => {
  const { page } = await kit.visit(registers(tool("hello")));
  const panel = driver(await realSidePanel(kit.browser));
  await panel.mode("Tools");
  await panel.sees("No tools on this page");
  await page.bringToFront();
  await panel.sees("This tab");
  await panel.choose("hello");
  await panel.run();
  await panel.sees("hello ran");
});
