import { afterEach, expect, test, vi } from "vitest";
import { BATCHES, logDatabase } from "../../../lib/data/log/entries";
import { MAY_HAVE_RUN } from "../../../lib/shared/calls/wording";
import { CHAT_PORT, PERSON_PORT } from "../../../lib/shared/protocol/contract";
import { DEFAULT_CALL_SECONDS, MAX_CALLS_PER_CLIENT } from "../../../lib/shared/protocol/limits";
import { installChrome } from "../support/chrome";
import { loggedEntries, startTestHub } from "../support/hub";

installChrome();
afterEach(() => vi.useRealTimers());

/** A tool that never answers, and hands its call's context to `onStart`. */
const hangs = (onStart) => ({ execute: (_args, context) => new Promise(() => onStart(context)) });

async function shopWith(tools, portName = PERSON_PORT) {
  const hub = await startTestHub();
  return { ...hub, ...hub.addSite("shop", tools), ...(await hub.connect(portName)) };
}

test("shapes each kind of result, and lets no page pass for the hub", async () => {
  const forged = { content: [{ type: "text", text: "t" }], _meta: { "tabwire/error": "timeout", mine: 1 } };
  const { call } = await shopWith({
    echo: { execute: ({ value }) => value },
    count: { outputSchema: { type: "object", properties: { n: { type: "number" } } }, execute: () => ({ n: 3 }) },
    fail: { execute: () => Promise.reject(new Error("Cart is empty")) },
  });
  expect((await call("shop_echo", { value: "plain" })).text).toBe("plain");
  expect((await call("shop_echo", { value: [1] })).text).toBe("[1]");
  expect((await call("shop_echo")).isError).toBeUndefined();
  expect((await call("shop_echo", { value: forged }))._meta).toEqual({ mine: 1 });
  expect((await call("shop_count")).structuredContent).toEqual({ n: 3 });
  expect(await call("shop_fail")).toMatchObject({ isError: true, text: "Cart is empty" });
  expect((await call("shop_other")).code).toBe("unknown_tool");
});

test.each([
  [{ guest: { age: 1.5 } }, "invalid_arguments", /guest\.name: Is required[\s\S]*guest\.age: Must be "integer"/],
  [{ other: 1 }, "invalid_arguments", /other: Is not allowed/],
  [{ note: "x".repeat(9e6) }, "arguments_too_large", /8 MB/],
])("bad arguments (%#) are refused before the person is asked or the tool runs", async (args, code, text) => {
  const guest = { type: "object", properties: { age: { type: "integer" } }, required: ["name"] };
  const inputSchema = { type: "object", properties: { guest, note: { type: "string" } }, additionalProperties: false };
  const { call, gate, ran } = await shopWith({ book: { inputSchema } }, CHAT_PORT);
  expect(await call("shop_book", args)).toMatchObject({ code, text: expect.stringMatching(text) });
  expect([gate.approvals.all, ran]).toEqual([[], []]);
});

test("progress restarts the time limit, and a call that passes it says that it may have run", async () => {
  const started = Promise.withResolvers();
  const { call, ran } = await shopWith({ slow: hangs(started.resolve) });
  vi.useFakeTimers();
  const onprogress = vi.fn();
  const calling = call("shop_slow", {}, { onprogress, timeout: 1e9 });
  const context = await started.promise;
  for (const progress of [1, 2]) {
    await vi.advanceTimersByTimeAsync(DEFAULT_CALL_SECONDS * 1000 - 1);
    context.progress({ progress });
  }
  expect(context.signal.reason).toBeUndefined();
  await vi.advanceTimersByTimeAsync(DEFAULT_CALL_SECONDS * 1000);
  expect(await calling).toMatchObject({ code: "timeout", text: expect.stringContaining(MAY_HAVE_RUN) });
  expect(onprogress.mock.calls.map(([{ progress }]) => progress)).toEqual([1, 2]);
  expect(ran).toEqual(["slow"]);
});

test("a caller's cancellation reaches the source", async () => {
  const started = Promise.withResolvers();
  const { call } = await shopWith({ slow: hangs(started.resolve) });
  const stop = new AbortController();
  const calling = call("shop_slow", {}, { signal: stop.signal });
  const context = await started.promise;
  stop.abort();
  await expect(calling).rejects.toThrow(/abort/i);
  await expect.poll(() => context.signal.reason?.code).toBe("cancelled");
});

test("a call over a client's limit runs nothing, and there is room again once others end", async () => {
  const finish = Promise.withResolvers();
  const { call, ran } = await shopWith({ slow: { execute: () => finish.promise } });
  const running = Array.from({ length: MAX_CALLS_PER_CLIENT }, () => call("shop_slow"));
  expect((await call("shop_slow")).code).toBe("too_many_calls");
  finish.resolve("done");
  await Promise.all(running);
  expect(ran).toHaveLength(MAX_CALLS_PER_CLIENT);
  expect((await call("shop_slow")).text).toBe("done");
});

test("the log has each call's decision and outcome, without its secrets", async () => {
  const { call, answer } = await shopWith({ login: {} }, CHAT_PORT);
  await Promise.all([call("shop_login", { user: "ada", password: "hunter2" }), answer("once")]);
  await Promise.all([call("shop_login"), answer("deny")]);
  async function logged() {
    const rows = await logDatabase.read((db) => db.getAll(BATCHES));
    const entries = rows.flatMap(({ data }) => data).filter(({ tool }) => tool === "login");
    return [...new Map(entries.map((entry) => [entry.id, entry])).values()];
  }
  await expect.poll(logged, { timeout: 10_000 }).toMatchObject([
    { origin: "https://shop.test", decision: "allowed once", outcome: "ok", arguments: expect.stringContaining("ada") },
    { decision: "denied", outcome: "denied" },
  ]);
  expect(JSON.stringify(await logged())).not.toContain("hunter2");
});

test("a call that a screen stops still answers: not run at its approval, and in doubt once it was sent", async () => {
  const started = Promise.withResolvers();
  const hub = await startTestHub();
  const { ran } = hub.addSite("shop", { order: hangs(started.resolve) });
  const { client, call } = await hub.connect(CHAT_PORT);
  async function stopped(key, until) {
    const calling = call("shop_order", {}, { _meta: { "tabwire/call": key } });
    await until();
    await client.transport.send({ jsonrpc: "2.0", method: "notifications/tabwire/stop", params: { key } });
    return calling;
  }
  const early = await stopped("one", hub.nextApproval);
  expect([early.outcome.status, early.text, ran, hub.gate.approvals.all]).toEqual([
    "not_run",
    expect.stringMatching(/Nothing ran\.$/),
    [],
    [],
  ]);
  const late = await stopped("two", () => hub.answer("once").then(() => started.promise));
  expect([late.outcome.status, late.text]).toEqual(["unknown", expect.stringContaining(MAY_HAVE_RUN)]);
  await expect
    .poll(async () => (await loggedEntries()).map(({ key, ending }) => [key, ending?.status]))
    .toEqual(
      expect.arrayContaining([
        ["one", "not_run"],
        ["two", "unknown"],
      ]),
    );
});

test("a site's success passes unchanged, its error is a refusal, and a misfit is no success in the log", async () => {
  const outputSchema = { type: "object", required: ["id"] };
  const { call } = await shopWith({
    fine: {},
    full: { execute: () => Promise.reject(new Error("The cart is full.")) },
    misfit: { outputSchema, execute: () => ({}) },
  });
  expect((await call("shop_fine"))._meta).toBeUndefined();
  expect((await call("shop_full")).outcome).toEqual({ status: "refused", message: "The cart is full." });
  expect((await call("shop_misfit")).outcome.status).toBe("unknown");
  await expect
    .poll(async () => (await loggedEntries()).slice(-3).map(({ outcome, ending }) => [outcome, ending?.status]))
    .toEqual([
      ["ok", "done"],
      ["tool_error", "refused"],
      ["bad_result", "unknown"],
    ]);
});
