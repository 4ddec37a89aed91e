import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { InMemoryTaskStore } from "@modelcontextprotocol/sdk/experimental/tasks/stores/in-memory.js";
import { UrlElicitationRequiredError } from "@modelcontextprotocol/sdk/types.js";
import { acceptedContent, createMcpHandler, inputRequired, McpServer } from "@modelcontextprotocol/server";
import { afterEach, describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { EXTENSION_ID } from "../../../lib/shared/protocol/identity";
import { BUILD, codeOf, connect, launch, removeFolder, sharedBrowser, temporaryFolder } from "../support";
import { allowed, approvalIn, openPanel, setPermissions } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { openServerOptions, questionWindow, said, serveMcp, setServers } from "../support/mcp-server";
import { idOf } from "../support/outside";
import { serveFetch } from "../support/web-server";

const EXAMPLE = resolve(".output/extension-server");
const SEATS = {
  type: "object",
  properties: { seats: { type: "integer", title: "Seats", maximum: 4 }, note: { type: "string", default: "none" } },
  required: ["seats"],
};

describe("with one hub", () => {
  const kit = sharedBrowser({ extensions: [BUILD, EXAMPLE] });
  afterEach(() => kit.hub.page.evaluate("chrome.storage.local.clear(); progress.length = 0"));

  async function add(name, server) {
    await setServers(kit.hub.page, { [name]: server.url });
    await expect.poll(() => kit.hub.names(server.originAs(name))).not.toEqual([]);
    return server;
  }

  async function addVersion2(name, setUp, options = {}) {
    const handler = createMcpHandler(() => {
      const server = new McpServer({ name, version: "1" });
      setUp(server);
      return server;
    }, options);
    return { ...(await add(name, await serveFetch(handler.fetch))), notify: handler.notify };
  }

  async function addVersion1(name, setUp, options = {}) {
    const server = await serveMcp(setUp, options);
    onTestFinished(server.stop);
    return add(name, server);
  }

  test("a server that speaks only 2026-07-28 is called, asks its question, and hears of a cancellation", async () => {
    let state = "idle";
    const setUp = (server) => {
      const inputSchema = z.object({ city: z.string().meta({ "x-mcp-header": "City" }) });
      server.registerTool("book", { inputSchema }, ({ city }, { mcpReq }) => {
        const answer = acceptedContent(mcpReq.inputResponses, "seats");
        if (answer) return said(`${answer.seats} to ${city}, ${answer.note}`);
        const seats = inputRequired.elicit({ message: "How <b>many</b>?", requestedSchema: SEATS });
        return inputRequired({ inputRequests: { seats } });
      });
      server.registerTool("primes", { outputSchema: z.array(z.number()) }, () => ({
        content: [],
        structuredContent: [2, 3],
      }));
      server.registerTool("hang", {}, async ({ mcpReq }) => {
        state = "running";
        await new Promise((aborted) => mcpReq.signal.addEventListener("abort", aborted));
        state = "cancelled";
        return said("");
      });
      server.registerResource("menu", "menu://today", {}, (uri) => ({ contents: [{ uri: uri.href, text: "Soup" }] }));
    };
    const server = await addVersion2("trains", setUp, { legacy: "reject" });
    const booking = kit.hub.call("server_tool_trains_book", { city: "東京" });
    const { page, press } = await questionWindow(kit.browser);
    expect(await page.locator("main").innerText()).toMatch(/The server trains asks[\s\S]*How <b>many<\/b>\?/);
    expect(await page.locator("header").innerText()).toContain(server.site);
    await page.getByLabel("Seats").fill("9");
    await page.getByRole("button", { name: "Send" }).click();
    await page.getByText("Nothing was sent").waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByLabel("Seats").fill("2");
    await press("Send");
    expect((await booking).text).toBe("2 to 東京, none");
    expect((await kit.hub.call("server_tool_trains_primes")).text).toBe("[2,3]");
    const [{ uri }] = (await kit.hub.ask("listResources")).resources;
    expect((await kit.hub.ask("readResource", { uri })).contents[0].text).toBe("Soup");

    const hanging = kit.hub.call("server_tool_trains_hang", {}, { id: "hang" });
    await expect.poll(() => state).toBe("running");
    await kit.hub.cancel("hang");
    await hanging;
    await expect.poll(() => state).toBe("cancelled");
  });

  test("a default version 2 server's later tools arrive, also after its stream has broken", async () => {
    const names = ["first"];
    const server = await addVersion2("later", (mcp) => {
      for (const name of names) mcp.registerTool(name, {}, () => said(name));
    });
    for (const name of ["second", "third", "fourth"]) {
      names.push(name);
      if (name === "third") server.drop();
      else server.notify.toolsChanged();
      await kit.hub.tool(server.originAs("later"), name);
    }
  });

  test("an older server's question can be declined, closed or withdrawn, and its URL waits for a click", async () => {
    const site = kit.site();
    const link = { mode: "url", message: "Pay here", url: site.put("/pay", "Pay"), elicitationId: "1" };
    await addVersion1("shop", (mcp) => {
      const asking =
        (params) =>
        async ({ sendRequest }) =>
          said((await sendRequest({ method: "elicitation/create", params }, z.any())).action);
      mcp.registerTool("form", {}, asking({ message: "How many?", requestedSchema: SEATS }));
      mcp.registerTool("link", {}, asking(link));
      mcp.registerTool("file", {}, asking({ ...link, url: "file:///notes.txt" }));
      mcp.registerTool("first", {}, () => Promise.reject(new UrlElicitationRequiredError([link])));
    });
    async function answered(name, act) {
      const call = kit.hub.call(`server_tool_shop_${name}`, {}, { id: name });
      await act(await questionWindow(kit.browser));
      return (await call).text;
    }
    const payPages = () => kit.browser.context.pages().filter((page) => page.url() === link.url);
    expect(await answered("form", ({ press }) => press("Decline"))).toBe("decline");
    expect(await answered("form", ({ page }) => page.close())).toBe("cancel");
    await answered("form", ({ page }) => Promise.all([page.waitForEvent("close"), kit.hub.cancel("form")]));
    const open = async ({ page, press }) => {
      await page.getByText(link.url).waitFor();
      expect(payPages()).toHaveLength(0);
      await press("Open the page");
      await expect.poll(payPages).toHaveLength(1);
      await payPages()[0].close();
    };
    expect(await answered("link", open)).toBe("accept");
    expect(await answered("first", open)).toContain("Call again once they are done");
    expect((await kit.hub.call("server_tool_shop_file")).text).toContain("http or https URL");

    const panel = await openPanel(kit.browser);
    onTestFinished(() => panel.close());
    const inPanel = kit.hub.call("server_tool_shop_form");
    await approvalIn(panel).getByLabel("Seats").fill("2");
    await panel.keyboard.press("Enter");
    expect((await inPanel).text).toBe("accept");
  });

  test("a tool that needs a task runs as one, which a cancellation ends", async () => {
    const taskStore = new InMemoryTaskStore();
    onTestFinished(() => taskStore.cleanup());
    const tasks = [];
    const setUp = (mcp) =>
      mcp.experimental.tasks.registerToolTask(
        "report",
        { execution: { taskSupport: "required" } },
        {
          async createTask(extra) {
            tasks.push(await extra.taskStore.createTask({ pollInterval: 100 }));
            return { task: tasks.at(-1) };
          },
        },
      );
    const capabilities = { tasks: { cancel: {}, requests: { tools: { call: {} } } } };
    await addVersion1("jobs", setUp, { serverOptions: { taskStore, capabilities } });
    const done = kit.hub.call("server_tool_jobs_report");
    await expect.poll(() => tasks).toHaveLength(1);
    await taskStore.storeTaskResult(tasks[0].taskId, "completed", said("Report"));
    expect((await done).text).toBe("Report");

    await kit.hub.page.evaluate("progress.length = 0");
    void kit.hub.call("server_tool_jobs_report", {}, { id: "report" });
    await expect.poll(kit.hub.progress).not.toEqual([]);
    await kit.hub.cancel("report");
    await expect.poll(async () => (await taskStore.getTask(tasks[1].taskId)).status).toBe("cancelled");
  });

  test("each server that can't be used says why, in its own words, and holds up no other", async () => {
    const refusal = (status, error) => async (request) =>
      Response.json({ jsonrpc: "2.0", id: (await request.json().catch(() => ({}))).id, error }, { status });
    const stream = new TextEncoder().encode("event: endpoint\ndata: /messages\n\n");
    const faults = {
      future: [
        refusal(400, { code: -32022, message: "Too old for me", data: { supported: ["2099-01-01"] } }),
        "It speaks 2099-01-01. It says: “Too old for me”",
      ],
      down: [() => new Response("Back at noon", { status: 503 }), "(HTTP 503). It says: “Back at noon”"],
      locked: [() => Response.json({ error_description: "Plan expired" }, { status: 401 }), "It says: “Plan expired”"],
      old: [
        ({ method }) =>
          method === "GET"
            ? new Response(new ReadableStream({ start: (out) => out.enqueue(stream) }))
            : new Response(null, { status: 404 }),
        "old HTTP+SSE transport",
      ],
      silent: [() => new Promise(() => {}), "Connecting…"],
    };
    const urls = { gone: `chrome-extension://${"a".repeat(32)}`, words: `chrome-extension://${idOf(EXAMPLE)}` };
    for (const [name, [handle]] of Object.entries(faults)) urls[name] = (await serveFetch(handle)).url;
    await setServers(kit.hub.page, urls);
    const { sees } = await openServerOptions(kit.browser);
    await kit.hub.tool(`mcp+${urls.words}/words`, "count_words");
    expect((await kit.hub.call("server_tool_words_count_words", { text: "one two" })).text).toBe("2");
    for (const [, words] of Object.values(faults).reverse()) await sees(words);
    await sees("That extension isn't installed");
    expect(codeOf(await kit.hub.call("server_tool_down_any"))).toBe("server_unreachable");
  });
});

test("two hubs that are each other's server pass on no server's tools", async () => {
  const twin = temporaryFolder();
  cpSync(BUILD, twin, { recursive: true });
  const { key, ...manifest } = JSON.parse(readFileSync(`${twin}/manifest.json`, "utf8"));
  writeFileSync(`${twin}/manifest.json`, JSON.stringify(manifest));
  const browser = await launch({ extensions: [BUILD, twin] });
  onTestFinished(() => browser.close().then(() => removeFolder(twin)));
  const [ours, theirs] = [await connect(browser), await connect(browser, { from: idOf(twin) })];
  await setPermissions(ours.page, allowed(`extension:${idOf(twin)}`));
  await setPermissions(theirs.page, allowed(`extension:${EXTENSION_ID}`));
  const builtIn = (await ours.tools()).length;
  await setServers(theirs.page, { back: `chrome-extension://${EXTENSION_ID}` });
  await theirs.tool(`mcp+chrome-extension://${EXTENSION_ID}/back`, "list_pages");

  const { button, save, sees } = await openServerOptions(browser);
  await button("Add a server").click();
  await save({ URL: `chrome-extension://${EXTENSION_ID}`, Name: "twin" });
  await sees("Tabwire's own ID");
  await save({ URL: `chrome-extension://${idOf(twin)}` });
  await sees("Some of it was left out");
  expect((await ours.call("server_tool_twin_list_pages")).isError).toBeFalsy();
  for (const hub of [ours, theirs]) {
    const names = (await hub.tools()).map(({ name }) => name);
    expect(names.filter((name) => name.split("server_tool_").length > 2)).toEqual([]);
    expect(names.length).toBeLessThanOrEqual(2 * builtIn);
  }
});
