import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { bundle, connect, extensionUrl, launch, registers, sharedBrowser, tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { chatIn } from "../support/chat";
import { inspectorIn, openInspector } from "../support/inspector";
import { realSidePanel } from "../support/side-panel";

const kit = sharedBrowser();

const READ_ONLY = "annotations: { readOnlyHint: true }";
const ECHO = "(args) => { (window.calls ??= []).push(args); return args }";
const echo = (name, inputSchema, extra = "") =>
  tool(name, ECHO, `inputSchema: ${JSON.stringify(inputSchema)}, ${extra}`);
const register = (page, source) =>
  page.evaluate(`window.last?.abort(); window.last = new AbortController();
    document.modelContext.registerTool(${source}, { signal: last.signal }).catch(() => {})`);
const textOf = (locator) => expect.poll(() => locator.innerText());

const SERVER = `
  import { TabServerTransport } from "@mcp-b/transports";
  import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
  const server = new McpServer({ name: "page", version: "1" });
  server.registerTool("served", {}, () => ({ content: [] }));
  server.registerPrompt("greet", {}, () => ({ messages: [] }));
  server.registerResource("doc", "page://doc", {}, () => ({ contents: [] }));
  server.connect(new TabServerTransport({ allowedOrigins: [location.origin] }));`;

test("the side panel leads to a live tree that tells how each tool came, or why it didn't", async () => {
  const site = kit.site();
  site.put("/pay", `<form toolname="pay" tooldescription="Pays"><input name="sum"></form>`);
  const url = site.put(
    "/",
    `<title>Shop</title><iframe src="/pay"></iframe><script src="${site.put("/server.js", bundle(SERVER))}"></script>
    ${registers(echo("find", { properties: { "max-price": { type: "number" } } }, READ_ONLY))}
    <script>navigator.modelContext.registerTool(${tool("old")})</script>`,
  );
  const page = await kit.browser.open(url);
  const panel = await kit.browser.open(extensionUrl("sidepanel.html"));
  const opening = kit.browser.context.waitForEvent("page");
  await panel.getByRole("button", { name: "Open the inspector" }).click();
  const ui = inspectorIn(await opening);
  const tools = ["  find", "  old", "  served", "  greet", "  page://doc"];
  const host = new URL(url).host;
  const ofTab = [host, " Shop", ...tools, `  ${host}/pay`, "   pay"];
  await expect.poll(ui.outline).toEqual(ofTab);
  await ui.page.getByLabel("Tab to inspect").selectOption("");
  await expect.poll(ui.outline).toEqual([...ofTab, "Built-in tools"]);
  // An inspector that is open goes to the tab without loading again.
  await ui.page.evaluate("window.isSameLoad = true");
  await panel.getByRole("button", { name: "Open the inspector" }).click();
  await expect.poll(ui.outline).toEqual(ofTab);
  expect(await ui.page.evaluate("window.isSameLoad")).toBe(true);

  for (const [name, way] of Object.entries({
    old: "Older API",
    served: "Page server",
    pay: "Form (",
    find: "Current API",
  })) {
    await ui.choose(name);
    await textOf(ui.details).toContain(way);
  }
  const listed = await kit.hub.tool(site.origin, "find");
  await textOf(ui.details).toMatch(new RegExp(`${listed.name}.*About \\d+ tokens.*None in the activity log`, "s"));
  await kit.hub.call(listed);
  await textOf(ui.details).toMatch(/1 in the activity log.*You · Done/s);
  await ui.show("Definition");
  expect(JSON.parse(await ui.region("As MCP clients list it").locator("[dir]").innerText())).toEqual(listed);
  await ui.show("As a model gets it");
  await textOf(ui.region("What the model gets")).toContain('"max-price"');
  await ui.field("Provider").selectOption("Gemini");
  await textOf(ui.region("What the model gets")).toContain('"max_price"');

  // Neither changes any client's list.
  await register(page, tool("bad name"));
  await register(page, tool("huge", undefined, `title: "x".repeat(300000)`));
  await ui.choose("bad name");
  await textOf(ui.details).toMatch(/Registration failed\s+Invalid tool name/);
  await ui.choose("huge");
  await textOf(ui.details).toMatch(/Left out\s+Its definition is over the limit of 256 kB/);
  expect(await accessibilityFaults(ui.page)).toEqual([]);

  await kit.browser.stopWorker();
  await register(page, tool("later"));
  await expect.poll(ui.outline).toContain("  later");
  expect(await ui.outline()).not.toContain("  huge");
});

test("a tool that throws shows its line and stack to the person, and to no model", async () => {
  const site = kit.site();
  const script = site.put("/cart.js", "function total(cart) {\n  return cart.items.length;\n}");
  const odd = tool("odd", `() => { throw { message: "Odd", get stack() { throw 1 } } }`, READ_ONLY);
  await kit.browser.open(
    site.put(
      "/",
      `<script src="${script}"></script>${registers(tool("sum", "async () => total({})", READ_ONLY), odd)}`,
    ),
  );
  const ui = await openInspector(kit.browser);
  await ui.choose("sum");
  await ui.button("Run").click();
  await textOf(ui.region("Stack")).toContain(`Thrown on line 2 of ${script}`);
  expect(await ui.region("Stack").innerText()).toContain(`at total (${script}:2:`);
  expect(await ui.region("Stack").innerText()).not.toContain("chrome-extension:");
  expect((await kit.hub.call(await kit.hub.tool(site.origin, "odd"))).text).toBe("Odd");

  const sum = await kit.hub.tool(site.origin, "sum");
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  const inChat = { _meta: { "tabwire/chat": { id: "one" } } };
  for (const result of [await chat.call(sum), await kit.hub.call(sum, {}, inChat)]) {
    expect(result.text).toContain("Cannot read properties of undefined");
    expect(JSON.stringify(result)).not.toContain("cart.js");
  }
});

test("the inspector's methods are the person's alone", async () => {
  const ask = (name) =>
    kit.hub.page.evaluate(
      (portName) =>
        new Promise((resolve) => {
          const port = chrome.runtime.connect({ name: portName });
          port.onMessage.addListener(resolve);
          port.postMessage({ jsonrpc: "2.0", id: 1, method: "tabwire/inspect/changes" });
        }),
      name,
    );
  expect((await ask("mcp")).result.fresh).toBe(true);
  expect((await ask("mcp-chat")).error.code).toBe(-32601);
});

test("a nested schema runs from the form, with its output checked, its arguments saved and its code working", async () => {
  const text = { type: "string" };
  const line = { type: "object", properties: { sku: text, count: { type: "integer", minimum: 1, default: 1 } } };
  const input = {
    properties: {
      to: { type: "object", properties: { city: text, speed: { enum: ["slow", "fast"] } }, required: ["city"] },
      lines: { type: "array", items: line },
      password: text,
    },
    required: ["to", "lines"],
  };
  const output = { type: "object", properties: { to: { properties: { city: { pattern: "^[A-Z]" } } } } };
  const { page } = await kit.visit(registers(echo("ship", input, `outputSchema: ${JSON.stringify(output)}`)));
  const ui = await openInspector(kit.browser);
  await ui.choose("ship");
  await ui.field("city").fill("l'Aquila");
  await ui.field("speed").selectOption("fast");
  await ui.view.getByRole("button", { name: /^Add/ }).click();
  await ui.field("sku").fill("茶碗");
  await ui.field("count").fill("0");
  await ui.field("password").fill("hunter2");
  await ui.button("Run").click();
  await expect.poll(() => ui.field("count").getAttribute("aria-invalid")).toBe("true");
  await ui.field("count").fill("2");
  await ui.button("Run").click();
  await textOf(ui.region("Result")).toMatch(/Doesn't match the output schema\s+to.city: Must match the pattern/);
  const args = { to: { city: "l'Aquila", speed: "fast" }, lines: [{ sku: "茶碗", count: 2 }] };
  expect(await page.evaluate("calls")).toEqual([{ ...args, password: "hunter2" }]);

  await ui.button("Saved arguments").click();
  await ui.field("Save these arguments as").fill("To Italy");
  await ui.button("Save").click();
  await ui.sees("Saved, without its password-like fields.");
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await ui.field("city").fill("Rome");
  await ui.button("Run").click();
  await ui.sees("Matches the output schema");

  await ui.page.reload();
  await ui.choose("ship");
  await ui.button("Saved arguments").click();
  await ui.view.getByTitle("Load these arguments").click();
  await ui.button("Copy as code").click();
  await page.evaluate(`(async () => { ${await ui.region("The call as code").locator("code").innerText()} })()`);
  expect((await page.evaluate("calls")).at(-1)).toEqual(args);
  await ui.button("Saved arguments").click();
  await ui.button("Delete To Italy").click();
  await ui.view.getByTitle("Load these arguments").waitFor({ state: "detached" });
});

test("the timeline has changes with their diff, and another client's call to open, replay and export", async () => {
  const { page, origin } = await kit.visit(`<title>Mine</title>${registers(echo("look", {}, READ_ONLY))}`);
  const other = await kit.visit(registers(tool("elsewhere")));
  const [look, elsewhere] = [await kit.hub.tool(origin, "look"), await kit.hub.tool(other.origin, "elsewhere")];
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  const ui = await openInspector(kit.browser);
  await ui.page.getByLabel("Tab to inspect").selectOption({ label: `${new URL(origin).host} · Mine` });
  await expect.poll(ui.outline).toEqual([new URL(origin).host, " Mine", "  look"]);
  await ui.show("Timeline");
  await ui.sees("Nothing has happened yet");

  const event = (text) => ui.events.filter({ has: ui.page.locator("summary", { hasText: text }) }).first();
  await register(page, tool("note"));
  await event("Added").waitFor();
  await register(page, tool("note", undefined, `description: "Takes a note"`));
  await event("Changed").click();
  await textOf(event("Changed").locator("del")).toContain("The note tool");
  await textOf(event("Changed").locator("ins")).toContain("Takes a note");
  await page.evaluate("last.abort()");
  await event("Removed").waitFor();

  await kit.hub.call(elsewhere);
  await chat.call(look, { for: "<b>mugs</b>" });
  await event("Tabwire's chat").click();
  await ui.button("Raw messages").click();
  await textOf(ui.region("Request")).toMatch(/"tools\/call".*<b>mugs<\/b>/s);
  await textOf(ui.region("Answer")).toContain('"content"');
  await ui.button("Replay").click();
  await textOf(ui.region("Result")).toContain("Done");
  expect(await page.evaluate("calls")).toEqual([{ for: "<b>mugs</b>" }, { for: "<b>mugs</b>" }]);
  await expect.poll(() => ui.events.count()).toBe(5);
  expect(await accessibilityFaults(ui.page)).toEqual([]);

  await ui.field("Client").selectOption("Tabwire's chat");
  await ui.sees("1 of 5 events");
  const saving = ui.page.waitForEvent("download");
  await ui.button("Export").click();
  expect(JSON.parse(readFileSync(await (await saving).path(), "utf8")).data).toMatchObject([
    { event: "call", name: "look", origin, arguments: { for: "<b>mugs</b>" }, outcome: "ok" },
  ]);

  await chat.call(look, { user: "ann", password: "hunter2" });
  await ui.field("Search the timeline").fill("ann");
  await ui.sees("1 of 6 events");
  await event("look").click();
  await ui.sees("The log doesn't keep password-like fields");
  expect(await ui.button("Replay").isDisabled()).toBe(true);
  await ui.button("Edit and run").click();
  await ui.show("JSON");
  expect(JSON.parse(await ui.field("Arguments as JSON").inputValue())).toEqual({ user: "ann" });

  await ui.show("Messages");
  await ui.field("Search the messages").fill("tools/call");
  await expect.poll(() => ui.events.count()).toBe(3);
  expect(await accessibilityFaults(ui.page)).toEqual([]);

  void chat.call(elsewhere).catch(() => {});
  await textOf(ui.page.getByRole("alertdialog")).toContain("elsewhere");
});

test("3,000 tools and a full log draw few rows, and are reached by keyboard", async () => {
  const many = (prefix) => `<script>for (let n = 0; n < 1000; n++) document.modelContext.registerTool(
    { name: "${prefix}" + n, description: "Gives number " + n + " of the series. " + "-".repeat(700), execute: () => n })</script>`;
  const ui = await openInspector(kit.browser);
  await ui.row("Built-in tools").waitFor();
  for (const prefix of ["a", "b", "c"]) await kit.visit(many(prefix));
  await kit.hub.page.evaluate(async () => {
    const client = await sdk();
    for (let round = 0; round < 20; round++)
      await Promise.all(Array.from({ length: 250 }, () => client.callTool({ name: "nothing" })));
  });
  await ui.page.reload();
  await ui.field("Search tools").fill("c999");
  await expect.poll(ui.outline).toContain("  c999");
  await ui.field("Search tools").fill("");
  await ui.row("a0").waitFor();
  expect((await ui.outline()).length).toBeLessThan(60);
  await ui.field("Search tools").press("ArrowDown");
  for (const key of ["End", "ArrowUp", "Enter"]) await ui.page.keyboard.press(key);
  await ui.button("Run").click();
  await textOf(ui.region("Result")).toContain("999");
  await ui.show("Check");
  await expect.poll(() => ui.view.getByRole("article", { name: "More than 50 tools" }).count()).toBe(3);
  await ui.show("Timeline");
  await ui.sees("5,000 events");
  expect(await ui.events.count()).toBe(100);
});

test("arrows open and close the tree's rows, and the focus stays in it when its row goes", async () => {
  const { page } = await kit.visit(registers(tool("stays")));
  await register(page, tool("vanishes"));
  const ui = await openInspector(kit.browser);
  const focused = () => ui.page.evaluate("document.activeElement.closest('[role=treeitem]')?.innerText");
  await ui.choose("vanishes");
  await ui.details.waitFor();
  expect(await focused()).toContain("vanishes");

  for (const key of ["ArrowLeft", "ArrowLeft"]) await ui.page.keyboard.press(key);
  await ui.row("vanishes").waitFor({ state: "detached" });
  for (const key of ["ArrowRight", "ArrowRight", "ArrowDown"]) await ui.page.keyboard.press(key);
  await expect.poll(focused).toContain("vanishes");

  await page.evaluate("last.abort()");
  await ui.row("vanishes").waitFor({ state: "detached" });
  expect(await focused()).toBeTruthy();
});

test("a page with no tools offers to record or write some, which goes on in the side panel", async () => {
  const browser = await launch({ args: ["--remote-debugging-port=0"] });
  onTestFinished(browser.close);
  const site = kit.site();
  const page = await browser.open(site.put("/", "<button>Plain</button>"));
  const ui = await openInspector(browser);
  // The panel is closed, so the request has to wait for it.
  await ui.button("Record one").click();
  const panel = await realSidePanel(browser, { isOpening: true });
  await page.bringToFront();
  await panel.getByText(`Recording on ${new URL(site.origin).host}`).waitFor();
  const write = panel.getByRole("button", { name: "Have the chat write some" });
  expect(await write.count()).toBe(0);
  for (const name of ["Cancel", "Discard"]) await chatIn(panel).button(name).click();
  await panel.getByRole("tab", { name: "Tools" }).click();
  await write.click();
  await expect.poll(() => chatIn(panel).box.inputValue()).toBe("Give this site tools");

  await chatIn(panel).box.fill("A search tool, please");
  await panel.getByRole("tab", { name: "Tools" }).click();
  await ui.page.bringToFront();
  await ui.button("Have the chat write some").click();
  await panel.getByRole("tab", { name: "Chat", selected: true }).waitFor();
  expect(await chatIn(panel).box.inputValue()).toBe("A search tool, please");
  expect(await panel.locator("main").innerText()).toContain("Write tools for this site");
  expect([panel.errors, await ui.view.getByRole("alert").count()]).toEqual([[], 0]);
});
