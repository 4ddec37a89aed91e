import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, test as anyTest, beforeAll, expect, onTestFinished } from "vitest";
import { codeOf, launch, registers, removeFolder, serveSites, temporaryFolder, tool } from "../support";
import { answer, approvalIn, openPanel } from "../support/approvals";
import { bareAgent, CAN_INSTALL, desktopAgent, tabwire } from "../support/desktop";
import { agreeToRemembering } from "../support/profile";
import { viewsIn } from "../support/views";

const test = anyTest.runIf(CAN_INSTALL);

const READ_ONLY = "annotations: { readOnlyHint: true }";
const PAGE = registers(
  tool("who", "() => location.search", READ_ONLY),
  tool("echo", "({ text }) => text", READ_ONLY),
  tool("save", "() => window.saves = (window.saves ?? 0) + 1"),
  tool(
    "wait",
    `(_, { signal, requestUserInteraction }) => requestUserInteraction(() => new Promise(() => { signal.onabort = () => { window.aborted = true } }))`,
    READ_ONLY,
  ),
  tool("a_name_that_is_far_too_long_for_a_desktop_agent", undefined, READ_ONLY),
);

const NOTE = tool(
  "note",
  "({ text }) => { if (Number(text)) throw Error('No digits'); return text }",
  "inputSchema: { properties: { text: { type: 'string' } } }",
);

const kit = {};
beforeAll(async () => {
  kit.sites = await serveSites();
  kit.site = kit.sites.site("desk");
  kit.prefix = `desk_localhost_${kit.sites.port}_`;
});
afterAll(() => kit.sites.close());

/** A machine with Tabwire installed for two browser profiles. Its home has a space and a quote in it. */
async function machine() {
  const root = temporaryFolder();
  const env = { TABWIRE_HOME: join(root, "it's home") };
  const profiles = [join(root, "first"), join(root, "second")];
  const open = [];
  onTestFinished(async () => {
    for (const closable of open) await closable.close();
    removeFolder(root);
  });
  const installed = await tabwire(env, ["install", ...profiles.flatMap((profile) => ["--user-data-dir", profile])]);
  expect(installed).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Load unpacked[\s\S]*host starts and answers/),
  });

  async function startBrowser(index = 0) {
    const browser = await launch({ profile: profiles[index], extensions: [join(env.TABWIRE_HOME, "extension")] });
    open.push(browser);
    const panel = await openPanel(browser);
    await agreeToRemembering(panel);
    const page = await browser.open(`${kit.site.put("/", PAGE)}?${index}`);
    return { ...browser, page, panel, answer: (label) => answer(panel, label) };
  }
  async function startAgent(name = "Test agent") {
    const agent = await desktopAgent(env, name);
    open.push(agent.client);
    return agent;
  }
  const run = (...args) => tabwire(env, args);
  return {
    root,
    env,
    profiles,
    startBrowser,
    startAgent,
    run,
    hosts: () => readdirSync(join(env.TABWIRE_HOME, "run")),
  };
}

const accessOf = async ({ client }) => (await client.listTools())._meta["tabwire/access"];

test("an agent is approved, lists, calls, and is asked before it writes; a second agent stands alone", async () => {
  const { startBrowser, startAgent, env, hosts } = await machine();
  const browser = await startBrowser();
  const agent = await startAgent();
  await approvalIn(browser.panel).getByText("Test agent").first().waitFor();
  expect([await accessOf(agent), await agent.siteTools()]).toEqual(["pending", []]);
  expect(codeOf(await agent.call(`${kit.prefix}who`))).toBe("access_pending");
  await browser.answer("Allow");
  await expect.poll(agent.siteTools).toHaveLength(5);
  for (const { name } of (await agent.client.listTools()).tools) expect(name).toMatch(/^(?!website_tool_)[\w-]{1,48}$/);
  expect((await agent.call(`${kit.prefix}who`)).text).toBe("?0");

  const [found] = (await agent.call("find_tools", { query: "too long" })).structuredContent.tools;
  expect(found.inputSchema.type).toBe("object");
  expect((await agent.call("call_tool", { name: found.name })).text).toMatch(/agent ran$/);
  const saving = agent.call("call_tool", { name: `${kit.prefix}save` });
  await browser.answer("Deny");
  expect([codeOf(await saving), await browser.page.evaluate("window.saves")]).toEqual(["denied", undefined]);

  const other = await startAgent("Other agent");
  await browser.answer("Deny");
  await expect.poll(() => accessOf(other)).toBe("denied");
  expect((await other.call("find_tools", { query: "" })).text).toMatch(/denied this client/);
  const saved = agent.call(`${kit.prefix}save`);
  await browser.answer("Allow once");
  expect((await saved).text).toBe("1");

  const text = '日本語🙂\u2028"\\\n'.repeat(300_000);
  expect(Buffer.byteLength(text)).toBeGreaterThan(5e6);
  expect((await agent.call(`${kit.prefix}echo`, { text })).text === text).toBe(true);

  const stop = new AbortController();
  await expect(
    agent.call(`${kit.prefix}wait`, {}, { signal: stop.signal, onprogress: () => stop.abort() }),
  ).rejects.toThrow();
  await browser.page.waitForFunction("window.aborted");
  expect(agent.errors).toEqual([]);
  for (const file of ["", ...hosts()]) expect(statSync(join(env.TABWIRE_HOME, "run", file)).mode & 0o077, file).toBe(0);
});

test("serve starts before the browser, keeps two profiles apart, and outlives a restart and a killed host", async () => {
  const { startBrowser, startAgent, env, hosts } = await machine();
  const agent = await startAgent();
  expect((await agent.client.listTools()).tools).toMatchObject([
    { name: "find_tools", description: expect.stringContaining("No browser") },
    { name: "call_tool" },
  ]);
  const who = async (tag = "") => (await agent.call(`${tag}${kit.prefix}who`)).text;
  const first = await startBrowser(0);
  await first.answer("Allow");
  const second = await startBrowser(1);
  await second.answer("Allow");
  await expect.poll(agent.siteTools).toHaveLength(10);
  expect([await who(), await who("p2_")]).toEqual(["?0", "?1"]);
  const found = (await agent.call("find_tools", { query: "who" })).structuredContent.tools;
  expect(found.map(({ name }) => name).slice(0, 2)).toEqual([`${kit.prefix}who`, `p2_${kit.prefix}who`]);

  const started = Promise.withResolvers();
  const cutOff = agent.call(`${kit.prefix}wait`, {}, { onprogress: started.resolve });
  await started.promise;
  await first.close();
  expect((await cutOff).text).toMatch(/may or may not/);
  await expect.poll(agent.siteTools).toHaveLength(5);
  expect(await who()).toMatch(/no tool named/);
  await second.page.close();
  await expect.poll(() => who("p2_")).toContain(`no tool named p2_${kit.prefix}who`);
  await expect
    .poll(async () => (await agent.call("find_tools", { query: "who" })).structuredContent.closed[0])
    .toMatchObject({ tool: "who", openWith: "p2_open_page" });
  await second.close();
  await expect.poll(hosts).toEqual([]);

  agent.notices.length = 0;
  const again = await startBrowser(0);
  await expect.poll(() => agent.notices).toContain("notifications/tools/list_changed");
  await expect.poll(() => who()).toBe("?0");
  const stale = hosts();
  process.kill(
    JSON.parse(
      readFileSync(
        join(
          env.TABWIRE_HOME,
          "run",
          stale.find((file) => file.endsWith(".json")),
        ),
      ),
    ).pid,
    "SIGKILL",
  );
  await expect.poll(() => hosts().filter((file) => stale.includes(file))).toEqual([]);
  await expect.poll(() => who()).toBe("?0");
  await again.stopWorker();
  await expect.poll(() => who()).toBe("?0");

  await agent.client.close();
  expect(() => process.kill(agent.pid, 0)).toThrow();
});

test("an agent gets an answer that doesn't fit its schema, and learns that the call ran", async () => {
  const { startBrowser, startAgent, run } = await machine();
  const browser = await startBrowser();
  const order = tool(
    "order",
    "() => ({ id: 7 })",
    `${READ_ONLY}, outputSchema: { type: "object", required: ["total"] }`,
  );
  await browser.open(kit.sites.site("shop").put("/", registers(order)));
  const agent = await startAgent();
  await agent.siteTools();
  await browser.answer("Allow");
  const name = `shop_localhost_${kit.sites.port}_order`;
  await expect.poll(async () => (await agent.siteTools()).map((listed) => listed.name)).toContain(name);
  expect((await agent.call(name)).text).toMatch(/^{"id":7}\nThe call ran and succeeded/);
  const { isError, structuredContent } = await agent.call("call_tool", { name });
  expect([isError, structuredContent]).toEqual([undefined, { id: 7 }]);
  const [printed] = await Promise.all([run("call", name), browser.answer("Allow")]);
  expect(printed).toMatchObject({ code: 0, stdout: '{"id":7}\n' });
});

test("list and call serve people and scripts; doctor finds faults; uninstall leaves nothing", async () => {
  const { startBrowser, run, env, profiles, root } = await machine();
  expect(await run("list")).toMatchObject({ code: 1, stderr: expect.stringContaining("No browser") });
  const browser = await startBrowser();
  await expect.poll(async () => (await run("doctor")).stdout).toMatch(/ok +A browser is connected/);
  const listing = run("list", "--json");
  await browser.answer("Allow");
  expect(JSON.parse((await listing).stdout).map(({ name }) => name)).toContain(`${kit.prefix}echo`);
  expect(await run("call", `${kit.prefix}echo`, '{"text":"a\\u001bb\\r\\nc"}')).toMatchObject({
    code: 0,
    stdout: "a\u001bb\r\nc\n",
  });
  // As the inspector's "Copy as code" writes it.
  expect((await run("call", `website_tool_${kit.prefix}who`)).stdout).toBe("?0\n");
  const piped = await tabwire(env, ["call", `${kit.prefix}echo`, "-", "--json"], '\ufeff{"text":"ü\\u009b"}');
  expect(JSON.parse(piped.stdout).content[0].text).toBe("ü\u009b");
  expect(await run("call", "nothing")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("no tool named"),
  });
  expect(await run("call", "x", "{a}")).toMatchObject({ code: 2, stderr: expect.stringContaining("column 2") });
  expect(await run("call", `${kit.prefix}echo`, '{"text":1234567890123456789}')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("1234567890123456789 is too large"),
  });

  const [sheet, results] = [join(root, "rows.csv"), join(root, "results.csv")];
  writeFileSync(sheet, "Words;Other\r\nGrüße;1\r\n00123;2\r\n");
  await browser.page.addScriptTag({ content: `document.modelContext.registerTool(${NOTE})` });
  await expect.poll(async () => (await run("list")).stdout).toContain(`${kit.prefix}note`);
  const running = run("run", `${kit.prefix}note`, sheet, "--column", "text=Words", "--out", results);
  await browser.answer("Allow once");
  expect(await running).toMatchObject({ code: 1, stdout: "1 done. Row 2 was refused: No digits\n" });
  expect(readFileSync(results, "utf8")).toContain("1,Grüße,done,,Grüße\r\n2,00123,refused,No digits,");

  const bytes = Buffer.from([0, 255, 13, 10]);
  const url = kit.site.serve("/export.bin", (response) =>
    response.writeHead(200, { "content-type": "application/zip" }).end(bytes),
  );
  const out = join(root, "export.zip");
  const saving = run("call", "open_page", `url=${url}`, "--out", out);
  await browser.answer("Allow once");
  expect(await saving).toMatchObject({ code: 0, stdout: expect.stringContaining(`[file: ${out}]`) });
  expect(readFileSync(out)).toEqual(bytes);

  const registration = join(profiles[0], "NativeMessagingHosts", "dev.tabwire.host.json");
  rmSync(registration);
  rmSync(join(env.TABWIRE_HOME, "app", "tabwire.mjs"));
  expect(await run("doctor")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/is missing[\s\S]*tabwire install[\s\S]*doesn't start/),
  });
  const storeId = "a".repeat(32);
  expect((await run("install", "--user-data-dir", profiles[0], "--extension-id", storeId)).code).toBe(0);
  expect(readFileSync(registration, "utf8")).toContain(`chrome-extension://${storeId}/`);

  await browser.close();
  expect((await run("uninstall")).code).toBe(0);
  expect([env.TABWIRE_HOME, registration, profiles[1]].filter(existsSync)).toEqual([]);
  expect(await run("doctor")).toMatchObject({ code: 1, stdout: expect.stringContaining("not installed") });
});

test("an agent is known by the name that it gives anywhere, and one that gives none keeps nothing", async () => {
  const { startBrowser, env } = await machine();
  const browser = await startBrowser();
  function start() {
    const agent = bareAgent(env);
    onTestFinished(agent.close);
    const access = async (params) => (await agent.ask("tools/list", params)).result._meta["tabwire/access"];
    return { ...agent, access };
  }
  const stored = () =>
    browser.panel.evaluate("chrome.storage.local.get('permissions').then((all) => all.permissions.data.clients)");

  const probing = start();
  await probing.ask("server/discover");
  const clientInfo = { name: "Prober", version: "1" };
  await probing.ask("initialize", { protocolVersion: "2025-06-18", capabilities: {}, clientInfo });
  expect(await probing.access()).toBe("pending");
  expect(await browser.answer("Allow")).toContain("Prober");

  const _meta = { "io.modelcontextprotocol/clientInfo": { name: "Stateless", version: "1" } };
  expect(await start().access({ _meta })).toBe("pending");
  expect(await browser.answer("Allow")).toContain("Stateless");

  const nameless = start();
  expect(await nameless.access()).toBe("pending");
  expect(await browser.answer("Allow")).toContain("only until it disconnects");
  await expect.poll(nameless.access).toBe("granted");
  const saving = nameless.ask("tools/call", { name: `${kit.prefix}save` });
  expect(await browser.answer("Allow on this site")).not.toContain("Always allow");
  expect((await saving).result.content[0].text).toBe("1");

  expect(await start().access()).toBe("pending");
  nameless.close();
  await expect.poll(stored).toMatchObject([{ id: "desktop:Prober" }, { id: "desktop:Stateless" }]);
});

test("an agent wires a button by its own name for a tool, and later collects a request that no other agent gets", async () => {
  const { startBrowser, startAgent } = await machine();
  const browser = await startBrowser();
  const panel = viewsIn(browser.panel);
  async function allowedAgent(name) {
    const started = await startAgent(name);
    await browser.answer("Allow");
    await expect.poll(started.siteTools).toHaveLength(5);
    return started;
  }
  const [agent, other] = [await allowedAgent("Test agent"), await allowedAgent("Other agent")];
  const collect = async ({ call }, timeout = 0) => (await call("wait_for_input", { timeout })).structuredContent.events;
  const { name: hashed } = (await agent.siteTools()).find(({ name }) => /_[\da-f]{8}$/.test(name));
  const wired = (id, name) => ({ kind: "button", id, label: id, call: { name } });
  const menu = { kind: "menu", id: "menu", label: "Actions", children: [wired("Who", `${kit.prefix}who`)] };
  expect((await agent.call("show", { scene_id: "desk", elements: [menu] })).text).toContain("Drew version 1");
  const patches = [{ append: [wired("Long", hashed)] }];
  expect((await agent.call("update_view", { scene_id: "desk", patches })).text).toContain("Updated");
  await agent.client.close();

  await panel.button("Open view").click();
  await panel.sees("Tabwire runs a_name_that_is_far_too_long_for_a_desktop_agent");
  await panel.button("Actions").click();
  await panel.button("Who").and(panel.page.locator("[aria-disabled=false]")).click();
  await panel.body.getByText("?0").waitFor();
  for (const text of ["Never mind", "Add March 🍵"]) {
    await panel.field("Request").fill(text);
    await panel.field("Request").press("Enter");
  }
  await panel.button("Withdraw the request").last().click();
  await panel.sees("Not yet collected");
  await other.call("show", { scene_id: "desk", elements: [] });
  expect(await collect(other)).toEqual([]);

  await browser.stopWorker();
  const again = await startAgent();
  await expect.poll(again.siteTools).toHaveLength(5);
  expect(await collect(again)).toMatchObject([
    { scene_id: "desk", type: "call", outcome: "ok" },
    { scene_id: "desk", type: "request", text: "Add March 🍵" },
  ]);
  await panel.page.getByText("Collected", { exact: true }).waitFor();
  const waiting = collect(again, 30);
  await panel.sees("Waiting for your input.");
  await panel.field("Request").fill("And April");
  await panel.button("Leave the request").click();
  expect(await waiting).toMatchObject([{ text: "And April" }]);
});
