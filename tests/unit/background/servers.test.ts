import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { Catalog } from "../../../lib/background/hub/catalog";
import { RemoteServer } from "../../../lib/background/sources/servers/server";
import { serverSignIns } from "../../../lib/data/servers/sign-ins";
import { loadScrub } from "../../../lib/screens/backup/scrub";
import { installChrome } from "../support/chrome";

installChrome();
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const NEVER = new Promise(() => {});
const CALL = { method: "tools/call", params: { name: "build", arguments: {} } };
const STATELESS = {
  "server/discover": () => ({
    supportedVersions: ["2026-07-28"],
    capabilities: { tools: {} },
    instructions: "Be brief",
  }),
  "tools/list": () => ({ tools: [{ name: "build" }] }),
};

/** A server that answers each method with a result or a `Response`, once `ms` have passed since connecting. */
async function connected(methods, ms = 500) {
  const serve = async (_url, { body = "{}", headers, method: verb }) => {
    const { id, method, params } = JSON.parse(body);
    const result = await methods[method ?? verb]?.(params, headers);
    if (result instanceof Response) return result;
    if (id === undefined) return new Response(null, { status: method ? 202 : 405 });
    return Response.json({ jsonrpc: "2.0", id, ...(result ? { result } : { error: { code: -32601, message: "No" } }) });
  };
  vi.stubGlobal("fetch", vi.fn(serve));
  const services = { catalog: new Catalog(), nameFor: (_origin, _slot, name) => name, onStatus() {} };
  const server = new RemoteServer({ name: "ci", url: "https://ci.test/mcp", token: "" }, services);
  onTestFinished(() => server.close());
  void server.connect();
  await vi.advanceTimersByTimeAsync(ms);
  return server;
}

async function answerOf(server) {
  const progress = vi.fn();
  const call = { progress, signal: new AbortController().signal, markSent: vi.fn() };
  const answer = server
    .request(CALL, call)
    .catch((thrown) => ({ thrown: thrown.toResult(call.markSent.mock.calls.length > 0).content[0].text }));
  await vi.advanceTimersByTimeAsync(12_000);
  return { ...(await answer), messages: progress.mock.calls.map(([{ message }]) => message) };
}

test("an older server keeps its instructions, and a tool that needs tasks which it lacks is left out", async () => {
  const server = await connected({
    initialize: () => ({ protocolVersion: "2025-06-18", capabilities: { tools: {} }, instructions: "Ask first" }),
    "tools/list": () => ({ tools: [{ name: "build", execution: { taskSupport: "required" } }] }),
  });
  expect(server.instructions).toBe("Ask first");
  expect(server.status.leftOut).toMatchObject([{ name: "build", error: expect.stringContaining("as a task") }]);
});

test.each([
  [{ status: "completed", result: { content: [] } }, { value: { content: [] } }],
  [{ status: "failed", error: { code: 1, message: "No disk" } }, { error: expect.stringContaining("No disk") }],
  [new Response(null, { status: 401 }), { thrown: expect.stringContaining("may or may not") }],
])("a stateless server's task that ends in %j gives %j", async (ending, answer) => {
  const start = vi.fn(() => ({ resultType: "task", taskId: "t1", status: "working", statusMessage: "Queued" }));
  const server = await connected({
    ...STATELESS,
    "tools/call": start,
    "tasks/get": (_params, headers) => headers.get("mcp-name") === "t1" && ending,
  });
  expect(server.instructions).toBe("Be brief");
  expect(await answerOf(server)).toEqual({ ...answer, messages: ["Queued"] });
  expect(start).toHaveBeenCalledOnce();
});

test("a server that only ever asks for more is given up on", async () => {
  const server = await connected({
    ...STATELESS,
    "tools/call": () => ({ resultType: "input_required", requestState: "s" }),
  });
  expect((await answerOf(server)).thrown).toContain("10 times");
});

test("a server that can't announce changes is listed again, and one that changes its revision is met anew", async () => {
  const methods = { ...STATELESS };
  const server = await connected(methods);
  methods["tools/list"] = () => ({ tools: [{ name: "build" }, { name: "test" }] });
  await vi.advanceTimersByTimeAsync(16_000);
  expect(server.status.counts.tool).toBe(2);
  methods["server/discover"] = undefined;
  methods.initialize = () => ({ protocolVersion: "2025-11-25", capabilities: {}, instructions: "Older" });
  await vi.advanceTimersByTimeAsync(31_000);
  expect(server.instructions).toBe("Older");
});

const HOUR_MS = 3_600_000;
const ALL_LISTS = { tools: {}, prompts: {}, resources: {} };
const discovering = (capabilities) => () => ({ supportedVersions: ["2026-07-28"], capabilities });
const endedStream = () => new Response("", { headers: { "content-type": "text/event-stream" } });
const tooMany = (wait) => () => new Response(null, { status: 429, headers: { "retry-after": wait } });

test.each([
  ["no stream", { "server/discover": discovering(ALL_LISTS) }],
  [
    "streams that end at once",
    { "server/discover": discovering({ tools: { listChanged: true } }), "subscriptions/listen": endedStream },
  ],
  [
    "an older revision's streams that end at once",
    {
      "server/discover": undefined,
      initialize: () => ({ protocolVersion: "2025-11-25", capabilities: { tools: {} } }),
      GET: endedStream,
    },
  ],
])("an idle stateless server with %s is asked less and less", async (_kind, methods) => {
  const server = await connected({ ...STATELESS, ...methods }, HOUR_MS);
  expect(fetch.mock.calls.length).toBeLessThan(80);
  fetch.mockClear();
  await vi.advanceTimersByTimeAsync(HOUR_MS);
  expect(fetch.mock.calls.length).toBeGreaterThan(5);
  expect(fetch.mock.calls.length).toBeLessThanOrEqual(30);
  expect(server.status.state).toBe("connected");
});

test.each(["server/discover", "tools/list", "tools/call"])(
  "a 429 to %s keeps the tools, and nothing is asked for as long as the server says",
  async (method) => {
    const methods = { ...STATELESS };
    const server = await connected(methods);
    methods[method] = tooMany("300");
    if (method === "tools/call") expect((await answerOf(server)).thrown).toMatch(/wait 5 minutes.*Nothing ran/);
    else await vi.advanceTimersByTimeAsync(15_000);
    Object.assign(methods, STATELESS, { "tools/list": () => ({ tools: [{ name: "build" }, { name: "test" }] }) });
    fetch.mockClear();
    await vi.advanceTimersByTimeAsync(280_000);
    expect([fetch.mock.calls, server.status.counts.tool]).toEqual([[], 1]);
    await vi.advanceTimersByTimeAsync(30_000);
    expect(server.status.counts.tool).toBe(2);
  },
);

test.each([
  ["asks to wait", () => tooMany(new Date(Date.now() + 295_000).toUTCString())()],
  ["wants a token", () => new Response(null, { status: 401 })],
])("a server that %s is not tried again at once", async (reason, refusal) => {
  const methods = { ...STATELESS, "server/discover": refusal };
  const server = await connected(methods, 290_000);
  expect([server.status.reason, fetch.mock.calls.length]).toEqual([expect.stringContaining(reason), 1]);
  Object.assign(methods, STATELESS);
  await vi.advanceTimersByTimeAsync(11_000);
  expect(server.status.state).toBe("connected");
});

test("a stateless server that was slow to start still connects", async () => {
  const error = { code: -32022, message: "Unsupported", data: { supported: ["2026-07-28"] } };
  const methods = {
    ...STATELESS,
    "server/discover": vi.fn(STATELESS["server/discover"]).mockReturnValueOnce(NEVER),
    initialize: () => Response.json({ error }, { status: 400 }),
  };
  expect((await connected(methods, 4000)).status.state).toBe("connected");
});

test.each([
  [{ "server/discover": () => NEVER, initialize: () => NEVER }, "didn't answer in time"],
  [{ initialize: () => ({ protocolVersion: "2020-01-01" }) }, "It speaks 2020-01-01"],
])("failure %# has its reason", async (methods, reason) => {
  expect((await connected(methods, 10_100)).status.reason).toContain(reason);
});

test("a backup holds no secret of a sign-in, even one that was pasted into a chat", async () => {
  vi.useRealTimers();
  const client = { client_id: "tabwire", client_secret: "client-0123456789" };
  const access = { signedInAt: 1, issuer: "", token: "access-0123456789", refreshToken: "refresh-0123456789" };
  await serverSignIns.change(() => [{ name: "other", url: "", isOwnClient: true, client, access }]);
  expect((await loadScrub())(JSON.stringify([client, access]))).not.toContain("0123456789");
});
