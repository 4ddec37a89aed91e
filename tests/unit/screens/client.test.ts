import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { connectHub } from "../../../lib/screens/client/connection";
import { toolEntry } from "../../../lib/screens/client/entries";
import { groupEntries, searchGroups } from "../../../lib/screens/client/groups";
import { jsonIn, partsOf } from "../../../lib/screens/results/parts";

const tool = (name, source = undefined) => ({
  name,
  inputSchema: { type: "object" },
  outputSchema: { type: "object", required: ["never"] },
  _meta: source && { "tabwire/source": { name, ...source } },
});

/** A connection to an SDK server that lists one tool a page, and never answers a call to `slow`. */
async function connected() {
  const world = { tools: [tool("a"), tool("b")], calls: [], traffic: [], down: false };
  function openTransport() {
    if (world.down) throw new Error("No worker");
    const [near, far] = InMemoryTransport.createLinkedPair();
    world.server = new Server({ name: "hub", version: "1" }, { capabilities: { tools: { listChanged: true } } });
    world.server.setRequestHandler(ListToolsRequestSchema, ({ params }) => {
      const at = Number(params?.cursor ?? 0);
      return { tools: [world.tools[at]], nextCursor: world.tools[at + 1] && String(at + 1) };
    });
    world.server.setRequestHandler(CallToolRequestSchema, ({ params }) => {
      world.calls.push(params.name);
      return params.name === "slow" ? new Promise(() => {}) : { content: [], structuredContent: { other: 1 } };
    });
    world.server.connect(far);
    return near;
  }
  const onMessage = (direction, message) => world.traffic.push(`${direction} ${message.method ?? "answer"}`);
  const hub = connectHub({ portName: "mcp", clientName: "test", openTransport, onMessage });
  onTestFinished(hub.close);
  await expect.poll(() => hub.get().status).toBe("connected");
  return { hub, world, names: () => hub.get().tools.map(({ name }) => name) };
}

test("lists follow cursors and list_changed, and results come as they are", async () => {
  const { hub, world, names } = await connected();
  expect(names()).toEqual(["a", "b"]);
  world.tools.push(tool("c"));
  await world.server.sendToolListChanged();
  await expect.poll(names).toEqual(["a", "b", "c"]);
  expect((await hub.callTool({ name: "a" })).structuredContent).toEqual({ other: 1 });
  expect(world.traffic.slice(-2)).toEqual(["sent tools/call", "received answer"]);
});

test("a call waits without limit, is never repeated, and the status tells the truth", async () => {
  const { hub, world, names } = await connected();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const call = hub.callTool({ name: "slow" }).catch((error) => error.message);
  await vi.advanceTimersByTimeAsync(3_600_000);
  world.down = true;
  await world.server.close();
  expect(await call).toMatch(/stopped before the answer came.*may have taken effect/);
  expect([hub.get().status, names()]).toEqual(["reconnecting", ["a", "b"]]);

  await vi.advanceTimersByTimeAsync(5000);
  expect(hub.get()).toMatchObject({ status: "failed", reason: expect.stringContaining("No worker") });
  await expect(hub.callTool({ name: "a" })).rejects.toThrow("Nothing was sent");
  world.down = false;
  await vi.advanceTimersByTimeAsync(20_000);
  expect([hub.get().status, world.calls]).toEqual(["connected", ["slow"]]);
});

test("a stopped call that gets no answer is cancelled, and may have run", async () => {
  const { hub, world } = await connected();
  const stop = new AbortController();
  const call = hub.callTool({ name: "slow" }, { signal: stop.signal }).catch((error) => error.outcome.status);
  await expect.poll(() => world.calls).toEqual(["slow"]);
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  stop.abort();
  await vi.advanceTimersByTimeAsync(5000);
  expect(await call).toBe("unknown");
  expect(world.traffic.slice(-2)).toEqual(["sent notifications/tabwire/stop", "sent notifications/cancelled"]);

  const unsent = hub.callTool({ name: "a" }, { signal: stop.signal });
  await expect(unsent).rejects.toMatchObject({ outcome: { status: "not_run" } });
  expect(world.calls).toEqual(["slow"]);
});

test("groups put the active tab first and tell alike tabs apart", () => {
  const at = (host, tabId, frameId = 0) => ({ origin: `https://${host}`, url: `https://${host}/p`, tabId, frameId });
  const tabs = new Map([1, 2, 3].map((id) => [id, { id, title: "Home", url: `https://${id < 3 ? "a" : "z"}.test/` }]));
  const entries = [
    tool("list_pages"),
    tool("remote", { origin: "https://mcp.test" }),
    tool("pay", at("pay.test", 3, 7)),
    tool("addＣａｒｔ", at("a.test", 2)),
    tool("one", at("a.test", 1)),
    tool("top", at("z.test", 3)),
  ].map(toolEntry);
  const groups = groupEntries(entries, { tabs, active: tabs.get(3) });
  expect(groups.map(({ site, detail }) => `${site}: ${detail}`)).toEqual([
    "z.test: Home",
    "pay.test: /p in Home",
    "a.test: 1 · Home",
    "a.test: 2 · Home",
    "mcp.test: Server",
    "Tabwire: Built in",
  ]);
  expect(searchGroups(groups, "CART a.test").flatMap((group) => group.entries)).toEqual([entries[3]]);
});

test("a result shows structured content once, and long IDs whole", () => {
  const content = [{ type: "text", text: '{"a":1}' }];
  expect(partsOf({ content, structuredContent: { a: 1 } })).toHaveLength(1);
  expect(partsOf({ content, structuredContent: { a: 2 } })).toHaveLength(2);
  expect(partsOf({ content: [{ type: "image", data: "", mimeType: "text/html,x" }] })[0].kind).toBe("file");
  expect(jsonIn('{"id":9007199254740993}')).toEqual({ id: 9007199254740993n });
});
