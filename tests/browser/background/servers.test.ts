import { InMemoryEventStore } from "@modelcontextprotocol/sdk/examples/shared/inMemoryEventStore.js";
import { ResourceTemplate } from "@modelcontextprotocol/sdk/server/mcp.js";
import { ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { afterEach, expect, test } from "vitest";
import { z } from "zod";
import { addGrant, setBlocked } from "../../../lib/data/policy/edits";
import { codeOf, connect, sharedBrowser } from "../support";
import { answer, openPanel, setPermissions } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { extensionUrl } from "../support/browser";
import { openServerOptions, said, serveMcp, setServers } from "../support/mcp-server";

const TOKEN = "s3cret-0123456789";
const kit = sharedBrowser();
const running = [];
let cancellations = 0;

function offer(server) {
  server.registerTool("echo", { inputSchema: { text: z.string() } }, ({ text }) => said(text));
  server.registerTool("hang", {}, async ({ _meta, sendNotification, signal }) => {
    const params = { progressToken: _meta.progressToken, progress: 1, total: 2, message: "Half" };
    await sendNotification({ method: "notifications/progress", params });
    await new Promise((aborted) => signal.addEventListener("abort", aborted));
    cancellations++;
  });
  server.registerTool("fill", { inputSchema: { size: z.number() } }, ({ size }) => said("x".repeat(size)));
  server.registerPrompt("greet", { argsSchema: { who: z.string() } }, ({ who }, { requestInfo }) => {
    if (!who) throw new Error(`Bad request with ${requestInfo.headers.authorization}`);
    return { messages: [{ role: "user", content: { type: "text", text: `Greet ${who}` } }] };
  });
  server.registerResource("note", new ResourceTemplate("note://{id}", { list: undefined }), {}, (uri, { id }) => ({
    contents: [{ uri: uri.href, text: `Note ${id}` }],
  }));
}

async function serve(setUp = offer, options = {}) {
  running.push(await serveMcp(setUp, options));
  return running.at(-1);
}

async function added(name, setUp = offer, options = {}) {
  const server = await serve(setUp, options);
  await setServers(kit.hub.page, { [name]: server.url });
  await expect.poll(() => kit.hub.names(server.originAs(name))).not.toEqual([]);
  return server;
}

const openOptions = () => openServerOptions(kit.browser);

afterEach(async () => {
  await kit.hub.page.evaluate("chrome.storage.local.clear(); progress.length = 0");
  for (const server of running.splice(0)) await server.stop();
});

test("a server is added in the options, says why it fails, and keeps its token and the person's cookies to itself", async () => {
  const server = await serve(offer, { token: TOKEN });
  await kit.browser.context.addCookies([{ name: "session", value: "mine", url: server.site }]);
  const { page, button, save, sees } = await openOptions();
  await button("Add a server").click();
  await save({ URL: "example.com", Name: "My notes" });
  await sees("starts with https://");
  await sees("Use up to 24 letters");
  expect(await accessibilityFaults(page)).toEqual([]);

  await save({ URL: server.site, Name: "notes" });
  await sees("Its answer isn't MCP");
  for (const [fields, status] of [
    [{ URL: `${server.site}/old` }, "It redirects"],
    [{ URL: server.url }, "It wants a token"],
    [{ Token: "wrong" }, "It refused the token"],
    [{ Token: `Bearer ${TOKEN}` }, "3 tools, 1 prompt, 1 resource"],
  ]) {
    await button("Edit notes").click();
    await save(fields);
    await sees(status);
  }
  expect(await accessibilityFaults(page)).toEqual([]);

  expect((await kit.hub.call("server_tool_notes_echo", { text: "こんにちは" })).text).toBe("こんにちは");
  const prompt = (who) => kit.hub.ask("getPrompt", { name: "server_tool_notes_greet", arguments: { who } });
  expect((await prompt("all")).messages[0].content.text).toBe("Greet all");
  await expect(prompt("")).rejects.toThrow("Bad request with Bearer [token]");
  const [{ uriTemplate }] = (await kit.hub.ask("listResourceTemplates")).resourceTemplates;
  expect((await kit.hub.ask("readResource", { uri: uriTemplate.replace("{id}", "7") })).contents[0].text).toBe(
    "Note 7",
  );
  expect(server.requests.filter(({ headers }) => headers.cookie)).toEqual([]);
  const { serverTokens, ...rest } = await page.evaluate("chrome.storage.local.get()");
  expect(JSON.stringify([rest, await page.evaluate("chrome.storage.session.get()")])).not.toContain(TOKEN);

  const other = await serve();
  await button("Edit notes").click();
  await save({ URL: other.url });
  await kit.hub.tool(other.originAs("notes"), "echo");
  expect(other.requests.filter(({ headers }) => headers.authorization)).toEqual([]);

  await button("Turn off notes").click();
  await expect.poll(() => kit.hub.names(other.originAs("notes"))).toEqual([]);
  await expect.poll(() => other.requests.at(-1).method).toBe("DELETE");
  await button("Remove notes").click();
  await button("Remove").click();
  await sees("No servers yet");
});

test("list changes, progress and cancellation pass through, and cancelled calls free their connections", async () => {
  const server = await added("live");
  const origin = server.originAs("live");
  await expect.poll(() => server.requests.some(({ method }) => method === "GET")).toBe(true);
  const late = server.latest().registerTool("late", {}, () => said("late"));
  await kit.hub.tool(origin, "late");
  late.remove();
  await expect.poll(() => kit.hub.names(origin)).toEqual(["echo", "fill", "hang"]);

  const before = cancellations;
  for (let count = 1; count <= 8; count++) {
    const call = kit.hub.call("server_tool_live_hang", {}, { id: "hang" });
    await expect.poll(kit.hub.progress).toHaveLength(count);
    await kit.hub.cancel("hang");
    await call;
    await expect.poll(() => cancellations).toBe(before + count);
  }
  expect((await kit.hub.progress())[0]).toEqual({ progress: 1, total: 2, message: "Half" });
});

test("it comes back after the server's restart and the worker's, and sends no call twice", async () => {
  const server = await added("back");
  const { sees, page } = await openOptions();
  const cut = kit.hub.call("server_tool_back_hang");
  await expect.poll(kit.hub.progress).toHaveLength(1);
  await server.stop();
  expect(await cut).toMatchObject({ isError: true, text: expect.stringContaining("may or may not") });
  await sees("It can't be reached");
  expect(await kit.hub.names(server.originAs("back"))).toEqual([]);
  expect(codeOf(await kit.hub.call("server_tool_back_echo", { text: "down" }))).toBe("server_unreachable");

  await server.start();
  await sees("3 tools");
  await page.close();
  await kit.browser.stopWorker();
  const fresh = await connect(kit.browser);
  expect((await fresh.call("server_tool_back_echo", { text: "up" })).text).toBe("up");
  expect([server.callsTo("hang").length, server.callsTo("echo").length]).toEqual([1, 1]);
});

test("a server that refuses an extension's origin gets none from Tabwire, and every other request keeps its own", async () => {
  const own = extensionUrl("").slice(0, -1);
  const insisting = await added("own", offer, { takesOrigin: (origin) => origin === own });
  const strict = await serve(offer, { takesOrigin: (origin) => !origin });
  await setServers(kit.hub.page, { own: insisting.url, strict: strict.url });
  await kit.hub.tool(strict.originAs("strict"), "echo");
  const post = (page) =>
    page.evaluate(async (url) => (await fetch(url, { method: "POST", body: "{}" })).status, strict.url);
  const page = await kit.browser.open(strict.site);
  expect([await post(page), strict.requests.at(-1).headers.origin]).toEqual([403, strict.site]);

  // A new worker clears the fences that the last one left.
  await kit.browser.stopWorker();
  const fresh = await connect(kit.browser);
  const refused = () => strict.requests.filter(({ headers }) => headers.origin === own).length;
  const before = refused();
  for (const name of ["own", "strict"])
    expect((await fresh.call(`server_tool_${name}_echo`, { text: name })).text).toBe(name);
  expect([refused(), strict.callsTo("echo").length]).toEqual([before, 1]);

  await setServers(kit.hub.page, {});
  await expect.poll(() => post(kit.hub.page)).toBe(403);
  await page.close();
});

test("a broken stream is picked up where the server allows it, without calling again", async () => {
  const pause = (server) =>
    server.registerTool("pause", {}, async ({ closeSSEStream }) => {
      closeSSEStream();
      await expect.poll(() => resumable.requests.some(({ headers }) => headers["last-event-id"])).toBe(true);
      return said("resumed");
    });
  const resumable = await added("resume", pause, { eventStore: new InMemoryEventStore(), retryInterval: 50 });
  expect((await kit.hub.call("server_tool_resume_pause")).text).toBe("resumed");
  expect(resumable.callsTo("pause")).toHaveLength(1);
});

test.each([false, true])("a result over the limit fails alone (JSON answers: %s)", async (enableJsonResponse) => {
  const name = enableJsonResponse ? "json" : "events";
  await added(name, offer, { enableJsonResponse });
  expect(codeOf(await kit.hub.call(`server_tool_${name}_fill`, { size: 17 * 2 ** 20 }))).toBe("result_too_large");
  expect((await kit.hub.call(`server_tool_${name}_fill`, { size: 2 ** 20 })).text).toHaveLength(2 ** 20);
});

test("bad and surplus tools are left out, and a slow pattern is left to the server", async () => {
  const slow = { type: "object", properties: { text: { type: "string", pattern: "^(a+)+$" } } };
  const text = `${"a".repeat(60)}!`;
  const server = await added("odd", (mcp) => {
    mcp.registerTool("slow", {}, () => ({ ...said("ran"), structuredContent: { text } }));
    mcp.server.setRequestHandler(ListToolsRequestSchema, ({ params }) => {
      const page = Number(params?.cursor ?? 0);
      const first = [{ name: "slow", inputSchema: slow, outputSchema: slow }, { name: "bad", inputSchema: 1 }, null];
      const plain = Array.from({ length: 300 }, (_, index) => ({ name: `t${page}_${index}` }));
      return { tools: page ? plain : first, nextCursor: String(page + 1) };
    });
  });
  expect(await kit.hub.names(server.originAs("odd"))).toHaveLength(1000);
  expect((await kit.hub.call("server_tool_odd_slow", { text })).text).toBe("ran");
  const { sees, page } = await openOptions();
  await page.getByText("Some of it was left out").click();
  await sees("over the limit of 1,000 tools");
  await sees("Its name is missing");
});

test("a server's answer that doesn't fit its schema reaches the client", async () => {
  const server = await added("loose", (mcp) => {
    mcp.registerTool("order", {}, () => said("Ordered"));
    mcp.server.setRequestHandler(ListToolsRequestSchema, () => ({
      tools: [
        { name: "order", outputSchema: { type: "object", required: ["total"] } },
        { name: "list", outputSchema: { type: "array" } },
      ],
    }));
  });
  expect(await kit.hub.names(server.originAs("loose"))).toEqual(["list", "order"]);
  expect((await kit.hub.call("server_tool_loose_order")).text).toMatch(/^Ordered\nThe call ran and succeeded/);
});

test("a server shares no grant with its site or its neighbour, and is blocked with its site", async () => {
  const server = await serve();
  await setServers(kit.hub.page, { one: server.url, two: server.url });
  const grant = (origin) => addGrant({ client: "chat", origin, tool: "echo", owner: "site", coversRisk: false });
  await setPermissions(kit.hub.page, grant(server.site), grant(server.originAs("one")));
  const panel = await openPanel(kit.browser);
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  await chat.tool(server.originAs("two"), "echo");
  await panel.bringToFront();

  expect((await chat.call("server_tool_one_echo", { text: "1" })).text).toBe("1");
  const asked = chat.call("server_tool_two_echo", { text: "2" });
  expect(await answer(panel, "Deny")).toContain("may send information from");
  expect(codeOf(await asked)).toBe("denied");

  const { button, sees, page } = await openOptions();
  await button("Remove one").click();
  await button("Remove").click();
  await button("Add a server").waitFor();
  const { permissions } = await page.evaluate("chrome.storage.local.get()");
  expect(permissions.data.grants.map(({ origin }) => origin)).toEqual([server.site]);

  await setPermissions(kit.hub.page, setBlocked(server.site, true));
  await expect.poll(() => chat.names(server.originAs("two"))).toEqual([]);
  await sees("Connected");
});
