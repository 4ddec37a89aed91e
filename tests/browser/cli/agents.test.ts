import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { buildSync } from "esbuild";
import { afterAll, test as anyTest, beforeAll, expect, onTestFinished } from "vitest";
import { appServer } from "../fixtures/apps";
import { codeOf, launch, registers, removeFolder, serveSites, temporaryFolder, tool } from "../support";
import { answer, openPanel } from "../support/approvals";
import { CAN_INSTALL, desktopAgent, printedEntry, tabwire } from "../support/desktop";
import { serveMcp, setServers } from "../support/mcp-server";

const test = anyTest.runIf(CAN_INSTALL);

const READ_ONLY = "annotations: { readOnlyHint: true }";
const TYPED = `inputSchema: { type: "object", properties: { zip: { type: "string" }, count: { type: "number" } } }`;
const PAGE = registers(
  tool("who", `() => "the page"`, READ_ONLY),
  tool("save", `() => "saved " + (window.saves = (window.saves ?? 0) + 1)`),
  tool("echo", "(given) => JSON.stringify(given)", `${READ_ONLY}, ${TYPED}`),
  tool("draw", `() => ({ content: [{ type: "image", mimeType: "image/png", data: btoa("pixels") }] })`, READ_ONLY),
);

const root = temporaryFolder();
const env = { TABWIRE_HOME: join(root, "home"), TMPDIR: root };
const run = (...args) => tabwire(env, args);
const kit = {};
beforeAll(async () => {
  kit.sites = await serveSites();
  kit.prefix = `desk_localhost_${kit.sites.port}_`;
  await run("install", "--user-data-dir", join(root, "profile"));
  kit.browser = await launch({ profile: join(root, "profile"), extensions: [join(env.TABWIRE_HOME, "extension")] });
  kit.panel = await openPanel(kit.browser);
  kit.url = kit.sites.site("desk").put("/", PAGE);
  await kit.browser.open(kit.url);
});
afterAll(async () => {
  await kit.browser?.close();
  kit.sites.close();
  removeFolder(root);
});

const namesOf = async (client) => (await client.listTools()).tools.map(({ name }) => name);

async function allowedAgent(name, options) {
  const agent = await desktopAgent(env, name, options);
  onTestFinished(() => agent.client.close());
  await answer(kit.panel, "Allow");
  await expect.poll(() => namesOf(agent.client)).toContain("list_pages");
  return agent;
}

test("a client pinned to MCP 2026-07-28 is known by name, hears of changes, and calls with progress", async () => {
  const client = new Client({ name: "Pinned", version: "1" }, { versionNegotiation: { mode: { pin: "2026-07-28" } } });
  onTestFinished(() => client.close());
  await client.connect(new StdioClientTransport({ ...(await printedEntry(env)), stderr: "ignore" }));
  expect(client.getNegotiatedProtocolVersion()).toBe("2026-07-28");
  let changes = 0;
  client.setNotificationHandler("notifications/tools/list_changed", () => void changes++);
  await client.listen({ toolsListChanged: true });
  expect(await namesOf(client)).toEqual(["find_tools", "call_tool"]);
  const before = changes;
  expect(await answer(kit.panel, "Allow")).toContain("Pinned");
  await expect.poll(() => changes).toBeGreaterThan(before);
  await expect.poll(() => namesOf(client)).toContain(`${kit.prefix}save`);

  const progress = [];
  const saving = client.callTool(
    { name: `${kit.prefix}save` },
    { onprogress: ({ message }) => progress.push(message) },
  );
  await answer(kit.panel, "Deny");
  expect([codeOf(await saving), progress[0]]).toEqual(["denied", expect.stringContaining("Waiting")]);
  expect((await client.callTool({ name: `${kit.prefix}who` })).content[0].text).toBe("the page");
  expect([(await client.listPrompts()).prompts, (await client.listResources()).resources]).toEqual([[], []]);
});

test("--tools few lists the page actions, and call_tool reaches the rest", async () => {
  const agent = await allowedAgent("Frugal", { flags: ["--tools", "few"] });
  const names = await namesOf(agent.client);
  expect(names).toEqual(expect.arrayContaining(["find_tools", "call_tool", "take_snapshot", "click", "open_page"]));
  expect(names.filter((name) => /^desk_|script|scene/.test(name))).toEqual([]);
  expect((await agent.call("call_tool", { name: `${kit.prefix}who` })).text).toBe("the page");
  expect((await run("serve", "--tools", "some")).code).toBe(2);
});

test("call takes key=value and saves an image", async () => {
  const echoed = run("call", `${kit.prefix}echo`, "zip=12345", "count=2", "tags=[1]", "note=a=b");
  await answer(kit.panel, "Allow");
  expect(JSON.parse((await echoed).stdout)).toEqual({ zip: "12345", count: 2, tags: [1], note: "a=b" });
  const file = join(root, "drawn.png");
  expect(await run("call", `${kit.prefix}draw`, "--out", file)).toMatchObject({
    code: 0,
    stdout: `[image: ${file}]\n`,
  });
  expect(readFileSync(file, "utf8")).toBe("pixels");
  const astray = await run("call", `${kit.prefix}draw`, "--out", join(root, "no/such.png"));
  expect(astray).toMatchObject({ code: 1, stderr: expect.stringContaining("The call ran") });
  expect(readFileSync(/image: (.*\.png)/.exec(astray.stdout)[1], "utf8")).toBe("pixels");
});

test("a host that shows an app calls that app's tools by their own names, and no other client does", async () => {
  const server = await serveMcp(appServer({}));
  onTestFinished(() => setServers(kit.panel, {}).then(server.stop));
  await setServers(kit.panel, { kit: server.url });
  const extensions = { "io.modelcontextprotocol/ui": { mimeTypes: ["text/html;profile=mcp-app"] } };
  const host = await allowedAgent("Host", { capabilities: { extensions } });
  await expect.poll(() => namesOf(host.client)).toContain("save");
  const ui = Object.fromEntries((await host.client.listTools()).tools.map(({ name, _meta }) => [name, _meta.ui]));
  expect([ui.save.visibility, ui.click.visibility, ui.for_model, ui.who]).toEqual([
    ["app"],
    ["model"],
    undefined,
    undefined,
  ]);
  const { contents } = await host.client.readResource({ uri: ui.server_tool_kit_counter.resourceUri });
  expect(contents[0].text).toContain("Count:");

  const save = async (label) => (await Promise.all([host.call("save", { count: 3 }), answer(kit.panel, label)]))[0];
  expect((await host.call("peek")).text).toBe("Peeked");
  expect(codeOf(await save("Deny"))).toBe("denied");
  expect(codeOf(await host.call("save", { count: 3 }))).toBe("denied");
  await host.call("server_tool_kit_counter", { start: 1 });
  expect((await save("Allow once")).text).toBe("Saved 3");
  expect(codeOf(await host.call("call_tool", { name: "save" }))).toBe("unknown_tool");

  const plain = await allowedAgent("Plain");
  for (const name of ["save", "server_tool_kit_save"]) expect(codeOf(await plain.call(name))).toBe("unknown_tool");
  expect(server.callsTo("save")).toHaveLength(1);
});

test("Gemini CLI, with the printed configuration and no network, uses a page's tools", { timeout: 180_000 }, async ({
  skip,
}) => {
  const offline = ["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec env -i "$@"', "sh"];
  const tried = spawnSync("unshare", [...offline, process.execPath, "--version"]);
  skip(tried.status !== 0, `It can't be cut off from the network here: ${tried.error?.message ?? tried.stderr}`);

  const home = join(root, "agent");
  mkdirSync(join(home, ".gemini"), { recursive: true });
  const printed = JSON.parse((await run("config", "gemini")).stdout);
  const signedIn = {
    security: { auth: { selectedType: "gemini-api-key" } },
    privacy: { usageStatisticsEnabled: false },
  };
  writeFileSync(join(home, ".gemini/settings.json"), JSON.stringify({ ...printed, ...signedIn }));
  const outfile = join(root, "offline-agent.mjs");
  buildSync({
    entryPoints: ["tests/browser/support/offline-agent.ts"],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
  });
  // An agent lists once, at its start, so it is allowed beforehand.
  await allowedAgent("gemini-cli-mcp-client");

  const args = [...offline, process.execPath, outfile, resolve("node_modules/.bin/gemini"), "_who", "_save"];
  const running = promisify(execFile)("unshare", args, { cwd: home });
  onTestFinished(() => void running.child.kill());
  const asked = kit.panel.getByRole("button", { name: "Allow once" }).waitFor({ timeout: 150_000 });
  await Promise.race([asked, running.then((ended) => Promise.reject(new Error(JSON.stringify(ended))))]);
  await answer(kit.panel, "Allow once");
  expect(JSON.parse((await running).stdout)).toEqual({
    code: 0,
    results: [expect.stringContaining("the page"), expect.stringContaining("saved 1")],
    refusals: [],
    networks: ["lo"],
  });
});

test("an agent has the recipes, and learns which steps ran if the worker stops in one", async () => {
  const { client, call } = await allowedAgent("Cook");
  const steps = [{ tool: "open_page", arguments: { url: kit.url } }, { ask: "Sign in" }, { tool: "read_page" }];
  const saving = call("save_recipe", { name: "chore", steps });
  await answer(kit.panel, "Allow once");
  await saving;
  expect(await namesOf(client)).toContain("recipe_chore");
  const running = call("recipe_chore");
  await answer(kit.panel, "Allow once");
  await kit.panel.getByText("Your turn").waitFor();
  await kit.browser.stopWorker();
  expect((await running).text).toMatch(/at step 2 of 3.*Step 1 ran/);
});
