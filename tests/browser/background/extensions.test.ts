import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { EXTENSION_ID } from "../../../lib/shared/protocol/identity";
import {
  BUILD,
  bundle,
  codeOf,
  connect,
  extensionUrl,
  launch,
  removeFolder,
  serveSites,
  temporaryFolder,
} from "../support";
import { answer, approvalIn, openPanel } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { connectOutside, EXAMPLE, EXAMPLE_ID, idOf, SHOP } from "../support/outside";

const NOTES = `<script src="/notes.js"></script>`;
const NOTES_SERVER = `
  import { TabServerTransport } from "@mcp-b/transports";
  import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
  const server = new McpServer({ name: "notes", version: "1" });
  server.registerPrompt("recap", {}, () => ({ messages: [] }));
  server.registerResource("diary", "notes://diary", {}, ({ href }) => ({ contents: [{ uri: href, text: "Dear diary" }] }));
  server.connect(new TabServerTransport({ allowedOrigins: [location.origin] }));`;

let sites: Awaited<ReturnType<typeof serveSites>>;
let third: string;
beforeAll(async () => {
  sites = await serveSites();
  third = temporaryFolder();
  const content_scripts = [{ matches: ["http://*.localhost/*"], js: ["content.js"] }];
  writeFileSync(
    join(third, "manifest.json"),
    JSON.stringify({ manifest_version: 3, name: "Third", version: "1", content_scripts }),
  );
  writeFileSync(join(third, "content.js"), "");
});
afterAll(() => {
  sites.close();
  removeFolder(third);
});

async function start(profile = "") {
  const browser = await launch({ profile, extensions: [BUILD, EXAMPLE, third] });
  onTestFinished(browser.close);
  return { ...browser, panel: await openPanel(browser) };
}

/** The example extension's page, used as a person would. */
async function openExample(browser) {
  const page = await browser.open(extensionUrl("index.html", EXAMPLE_ID));
  return {
    page,
    says: (text) => page.locator("#status", { hasText: text }).waitFor(),
    shows: (text) => page.getByLabel("Result").getByText(text).waitFor(),
    tools: () => page.getByRole("option").allTextContents(),
    async call(name, origin, args = {}) {
      await page.getByLabel("Tool").selectOption({ label: `${name} on ${origin}` });
      await page.getByLabel("Arguments").fill(JSON.stringify(args));
      await page.getByRole("button", { name: "Call" }).click();
    },
  };
}

test("the example extension is allowed, lists, calls and is asked; Always allow outlasts the browser", async () => {
  const profile = temporaryFolder();
  onTestFinished(() => removeFolder(profile));
  const [shop, other] = [sites.site(), sites.site()];
  let browser = await start(profile);
  const page = await browser.open(shop.put("/", SHOP));
  let example = await openExample(browser);
  await example.says("Waiting for you");
  expect(await example.tools()).toEqual([]);
  await approvalIn(browser.panel).waitFor();
  expect(await accessibilityFaults(browser.panel)).toEqual([]);
  expect(await answer(browser.panel, "Allow")).toMatch(
    new RegExp(`verified by Chrome\\s+${EXAMPLE_ID}\\s+Calls itself “Example client”`),
  );
  await example.call("look", shop.origin, { query: "tea" });
  await example.shows("look ran");
  expect(await accessibilityFaults(example.page)).toEqual([]);

  await example.call("save", shop.origin, { note: "日本語" });
  await example.shows("Waiting for the person");
  const shown = await answer(browser.panel, "Deny");
  for (const fact of [
    EXAMPLE_ID,
    `on ${new URL(shop.origin).host}?`,
    "save",
    "Note\n日本語",
    "read and act there as you",
  ])
    expect(shown).toContain(fact);
  await example.shows("Failed (denied): The person denied this call, so nothing ran.");
  expect(await page.evaluate("runs")).toEqual(["look"]);

  await example.call("save", shop.origin);
  await answer(browser.panel, "Always allow");
  await example.shows("save ran");

  const second = await browser.open(other.put("/", SHOP));
  await example.call("look", other.origin, { query: "what the shop said" });
  await approvalIn(browser.panel).waitFor();
  expect(await second.evaluate("runs")).toEqual([]);
  expect(await answer(browser.panel, "Allow once")).toContain(`may send information from ${new URL(shop.origin).host}`);
  await example.shows("look ran");
  await example.call("look", other.origin, { query: "again" });
  await expect.poll(() => second.evaluate("runs")).toEqual(["look", "look"]);

  await example.call("wipe", shop.origin);
  await approvalIn(browser.panel).waitFor();
  await browser.stopWorker();
  await example.shows("Connection closed");
  await example.call("look", shop.origin);
  await example.shows("look ran");
  expect(await page.evaluate("runs")).toEqual(["look", "save", "look"]);

  await browser.close();
  browser = await start(profile);
  await browser.open(`${shop.origin}/`);
  example = await openExample(browser);
  await example.call("save", shop.origin);
  await example.shows("save ran");
});

test("a stranger sees and runs nothing, and each extension has its own answer", async () => {
  const browser = await start();
  const person = await connect(browser);
  const stranger = await connectOutside(browser, idOf(third));
  expect(await stranger.ask("ping")).toEqual({});
  const [shop, notes] = [sites.site(), sites.site()];
  const page = await browser.open(shop.put("/", SHOP));
  notes.put("/notes.js", bundle(NOTES_SERVER));
  await browser.open(notes.put("/", NOTES));
  const look = await person.tool(shop.origin, "look");
  await expect.poll(async () => (await person.ask("listResources")).resources).toHaveLength(1);
  const [{ uri }] = (await person.ask("listResources")).resources;
  const [{ name }] = (await person.ask("listPrompts")).prompts;

  async function getsNothing(access) {
    expect(await stranger.ask("listTools")).toEqual({ tools: [], _meta: { "tabwire/access": access } });
    expect((await stranger.ask("listPrompts")).prompts).toEqual([]);
    expect((await stranger.ask("listResources")).resources).toEqual([]);
    for (const called of [look, "find_tools", "no_such_tool"])
      expect(codeOf(await stranger.call(called))).toBe(`access_${access}`);
    await expect(stranger.ask("readResource", { uri })).rejects.toThrow("nothing ran");
    await expect(stranger.ask("getPrompt", { name })).rejects.toThrow("nothing ran");
    expect([await stranger.notices(), await page.evaluate("runs")]).toEqual([[], []]);
  }
  await getsNothing("pending");
  for (let count = 0; count < 2; count++) await (await connectOutside(browser, idOf(third))).ask("ping");
  const friend = await connectOutside(browser);
  await friend.ask("ping");
  await browser.panel.getByText("1 of 2").waitFor();
  expect(await answer(browser.panel, "Deny")).toContain(idOf(third));

  await browser.panel.getByLabel("Chosen sites").check();
  await browser.panel.getByLabel(new URL(notes.origin).host).check();
  await answer(browser.panel, "Allow");
  await expect.poll(friend.notices).toContain("notifications/tools/list_changed");
  expect((await friend.ask("readResource", { uri })).contents[0].text).toBe("Dear diary");
  expect([await friend.tools(shop.origin), codeOf(await friend.call(look))]).toEqual([[], "unknown_tool"]);

  await getsNothing("denied");
  await (await connectOutside(browser, idOf(third))).ask("listTools");
  const options = await browser.open(extensionUrl("options.html#clients"));
  const card = options.getByRole("region", { name: idOf(third).slice(0, 8) });
  await card.getByText("Denied").waitFor();
  expect(await approvalIn(browser.panel).count()).toBe(0);
  await card.getByRole("button", { name: "Unblock" }).click();
  await card.getByText("Not allowed yet").waitFor();
  expect(codeOf(await stranger.call(look))).toBe("access_pending");
  await answer(browser.panel, "Allow");
  await expect.poll(async () => (await stranger.call(look)).text).toBe("look ran");
});

test("content scripts are refused on every port, and a web page has no way to connect", async () => {
  const browser = await start();
  const page = await browser.open(sites.site().put("/", SHOP));
  expect(await page.evaluate("typeof chrome.runtime")).toBe("undefined");

  const cdp = await browser.context.newCDPSession(page);
  const worlds = new Map();
  cdp.on("Runtime.executionContextCreated", ({ context }) => worlds.set(context.origin, context.id));
  await cdp.send("Runtime.enable");
  const attempt = (name) => `new Promise((end) => {
    const port = chrome.runtime.connect("${EXTENSION_ID}", { name: "${name}" });
    port.onMessage.addListener(() => end("answered"));
    port.onDisconnect.addListener(() => end(chrome.runtime.lastError?.message ?? "refused"));
    port.postMessage({ jsonrpc: "2.0", id: 1, method: "ping" });
  })`;
  for (const id of [EXTENSION_ID, idOf(third)]) {
    await expect.poll(() => worlds.get(`chrome-extension://${id}`)).toBeDefined();
    const contextId = worlds.get(`chrome-extension://${id}`);
    for (const name of ["mcp", "mcp-chat", "control"]) {
      const { result } = await cdp.send("Runtime.evaluate", {
        expression: attempt(name),
        contextId,
        awaitPromise: true,
      });
      expect(result.value, `${id} on ${name}`).toBe("refused");
    }
  }
  const outside = await browser.open(extensionUrl("manifest.json", EXAMPLE_ID));
  const worker = browser.context.serviceWorkers().find((one) => one.url().includes(EXAMPLE_ID));
  for (const place of [outside, worker])
    for (const [name, outcome] of Object.entries({ "mcp-chat": "refused", control: "refused", mcp: "answered" }))
      expect(await place.evaluate(attempt(name)), `${place.url()} on ${name}`).toBe(outcome);
});
