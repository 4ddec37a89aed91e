import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { streamStep } from "../../../lib/screens/models/step";
import { API_KEY, serveModel, WIRE_PROVIDERS } from "../../browser/support/model-server";
import { installChrome } from "../support/chrome";

beforeEach(() => void installChrome());

const server = await serveModel();
afterAll(() => server.close());
afterEach(() => vi.unstubAllGlobals());

const user = (content) => ({ role: "user", content });
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const book = { name: "book", description: "Books", inputSchema: object({ "guest[name]": { type: "string" } }) };
const list = { name: "2.list", inputSchema: { type: "object" } };

function step(provider, { connection = {}, ...request } = {}) {
  const events = [];
  const done = streamStep({
    system: "Be brief.",
    messages: [user("Hi")],
    tools: [book, list],
    onEvent: (event) => events.push(event),
    connection: { ...server.connection(provider), ...connection },
    ...request,
  });
  return Object.assign(done, { events });
}
const failureOf = (done) => done.then(() => expect.unreachable()).catch((error) => error);
const shown = (events, kind) => events.flatMap(({ type, text }) => (type === kind ? [text] : [])).join("");
const answers = (toolCalls, output = { type: "text", value: "done" }) => ({
  role: "tool",
  content: toolCalls.map(({ id, name }) => ({ type: "tool-result", toolCallId: id, toolName: name, output })),
});
const callBoth = ({ tools }) => ({
  reasoning: "Let me think.",
  text: "Booking.",
  calls: [
    { name: tools[0].name, arguments: { [Object.keys(tools[0].inputSchema.properties)[0]]: "Ann" } },
    { name: tools[1].name },
  ],
});
const picture = {
  type: "content",
  value: [
    { type: "text", text: "A chart" },
    { type: "file", data: { type: "data", data: "iVBORw0KGgo=" }, mediaType: "image/png" },
  ],
};

describe.each([...WIRE_PROVIDERS, "ollama"])("%s", (provider) => {
  test("streams an answer with parallel calls, and takes it back with its signatures", async () => {
    server.script([callBoth, "Booked."]);
    const first = step(provider);
    const { messages, toolCalls, ...rest } = await first;
    expect(rest).toMatchObject({ usage: { inputTokens: 100, outputTokens: 20 }, finishReason: "tool-calls" });
    expect([shown(first.events, "reasoning"), shown(first.events, "text")]).toEqual(["Let me think.", "Booking."]);
    const started = first.events.filter(({ type }) => type === "tool-call");
    expect(toolCalls).toEqual([
      { id: started[0].id, name: "book", arguments: { "guest[name]": "Ann" } },
      { id: started[1].id, name: "2.list", arguments: {} },
    ]);
    const stored = JSON.parse(JSON.stringify([user("Hi"), ...messages, answers(toolCalls)]));
    expect((await step(provider, { messages: stored })).finishReason).toBe("stop");
    const echoed = {
      openai: '"encrypted_content":"openai-secret"',
      anthropic: '"thinking":"Let me think.","signature":"anthropic-signature',
      gemini: '"thoughtSignature":"gemini-signature"',
      compatible: '"text":"Let me think.","signature":"compatible-signature"',
      ollama: '"thinking":"Let me think."',
    }[provider];
    expect(JSON.stringify(server.requests[1].body)).toContain(echoed);
    expect(server.requests[1]).toMatchObject({
      system: "Be brief.",
      said: "Hi",
      step: 1,
      results: [{ text: "done" }, {}],
    });
  });

  test("its history works with every other provider", async () => {
    server.script([callBoth, "Booked."]);
    const { messages, toolCalls } = await step(provider);
    for (const other of WIRE_PROVIDERS.filter((one) => one !== provider)) {
      await step(other, { messages: [user("Hi"), ...messages, answers(toolCalls)] });
      expect(JSON.stringify(server.requests.at(-1).body)).not.toMatch(/-signature|-secret|Let me think/);
      expect(server.requests.at(-1).results).toHaveLength(2);
    }
  });

  test("mends a history with odd ids, a missing result, a stray one and blank text", async () => {
    server.script("Fine.");
    const call = (toolCallId) => ({ type: "tool-call", toolCallId, toolName: "a.b", input: "oops" });
    const odd = { id: "functions.book:0", name: "a.b" };
    const messages = [
      { role: "assistant", content: [{ type: "text", text: " " }, call(odd.id), call("lost")] },
      user("Meanwhile \ud83d"),
      answers([odd, { id: "stray", name: "x" }]),
      { role: "assistant", content: [call(odd.id)] },
      answers([odd]),
      { role: "assistant", content: "" },
    ];
    await step(provider, { messages });
    const results = server.requests[0].turns.filter(({ role }) => role === "tool");
    expect(results.map(({ text }) => text)).toEqual(["done", expect.stringContaining("has no result"), "done"]);
    expect(JSON.stringify(server.requests[0].body)).not.toContain("\\ud83d");
  });

  test("sends a result's image, or a notice to a model that refuses images", async () => {
    server.script([callBoth, "I see it."]);
    const first = await step(provider);
    const messages = [user("Hi"), ...first.messages, answers(first.toolCalls, picture)];
    const imagesIn = ({ turns }) => turns.reduce((sum, { images }) => sum + images, 0);
    await step(provider, { messages });
    expect(imagesIn(server.requests[1])).toBe(2);
    expect(server.requests[1].turns.at(-1).role).toBe(/compatible|ollama/.test(provider) ? "user" : "tool");

    server.script([{ error: { status: 400, message: "This image is too large." } }, "No picture."]);
    await step(provider, { messages });
    expect(server.requests.map(imagesIn)).toEqual([2, 0]);
    expect(server.requests[1].results[0].text).toMatch(/A chart\n\[An image .* was left out/);
  });

  test.each(["drop", "truncate"])("a stream cut by %s fails, and is not sent again", async (how) => {
    server.script({ text: "Half an", calls: [{ name: "book" }], [how]: true });
    expect(await failureOf(step(provider))).toMatchObject({ kind: "dropped" });
    expect(server.requests).toHaveLength(1);
  });

  test("tells an error inside the stream from an answer cut at its limit", async () => {
    server.script([
      { text: "Half an", streamError: "Overloaded" },
      { text: "Half an", length: true },
    ]);
    expect(await failureOf(step(provider))).toMatchObject({ kind: "server" });
    expect((await step(provider)).finishReason).toBe("length");
  });

  test("the call in which an answer is cut off isn't run, and those before it are", async () => {
    server.script({ calls: [{ name: "book" }, { name: "book" }], length: true });
    const { toolCalls } = await step(provider);
    expect(toolCalls.map(({ error }) => error)).toEqual([undefined, expect.stringContaining("cut off")]);
  });

  test("a wrong key is named and never quoted", async () => {
    // The key's end has no digits, which the server's random port or a line of the stack could hold too.
    const failure = await failureOf(step(provider, { connection: { key: "wrong-key-QZXJ" } }));
    expect(failure.kind).toBe("key");
    expect(JSON.stringify([failure, failure.stack, failure.cause])).not.toContain("QZXJ");
  });

  test("stopping hangs up", async () => {
    server.script({ text: "Once upon", hold: true });
    const stop = new AbortController();
    const failure = await failureOf(step(provider, { signal: stop.signal, onEvent: () => stop.abort() }));
    expect(failure.kind).toBe("stopped");
    await expect.poll(() => server.requests[0].closed).toBe(true);
  });
});

test("bad arguments and unknown tools come back as errors, and reused ids are replaced", async () => {
  const calls = [
    { id: "call_0", name: "book", arguments: '{"guest_name": ' },
    { id: "call_1", name: "nope" },
    { id: "call_2", name: "book", arguments: "[1]" },
  ];
  server.script({ calls });
  const first = await step("compatible");
  expect(first.toolCalls.map(({ error }) => error)).toEqual([
    expect.stringContaining("not a JSON object"),
    expect.stringContaining('no tool named "nope"'),
    expect.stringContaining("not a JSON object"),
  ]);
  const second = await step("compatible", { messages: [user("Hi"), ...first.messages, answers(first.toolCalls)] });
  expect(new Set([...first.toolCalls, ...second.toolCalls].map(({ id }) => id)).size).toBe(6);
});

test("a schema that is refused all the same goes again as JSON text, alone", async () => {
  server.script([
    { error: { status: 400, message: "tools.0.custom.input_schema: a rule that no doc mentions" } },
    { calls: [{ name: "book", arguments: { json: '{"guest[name]":"Ann"}' } }] },
  ]);
  expect((await step("anthropic")).toolCalls[0].arguments).toEqual({ "guest[name]": "Ann" });
  expect(server.requests[1].tools.map(({ inputSchema }) => Object.keys(inputSchema.properties))).toEqual([
    ["json"],
    [],
  ]);

  server.script({ error: { status: 400, message: "Invalid schema for function 'book': never" } });
  expect((await failureOf(step("openai"))).kind).toBe("schema");
  expect(server.requests).toHaveLength(5);
});

test.each([
  ["openai", 429, "You exceeded your current quota.", "credit", /Add credit/, { code: "insufficient_quota" }],
  ["anthropic", 400, "Your credit balance is too low to access the API.", "credit", /Add credit/],
  ["openrouter", 402, "Needs more credits", "credit", /Add credit/],
  ["openai", 400, "Your input exceeds the context window of this model.", "context", /new chat/],
  ["openai", 429, "Request too large for gpt-5 on tokens per min.", "context", /new chat/],
  ["anthropic", 400, "prompt is too long: 210000 tokens > 200000 maximum", "context", /new chat/],
  ["gemini", 400, "The input token count (2000000) exceeds the maximum allowed.", "context", /new chat/],
  ["ollama", 400, "library/gemma:2b does not support tools", "no_tools", /supports tools/],
  ["openrouter", 404, "No endpoints found that support tool use.", "no_tools", /supports tools/],
  ["ollama", 404, 'model "mock-large" not found, try pulling it first', "unknown_model", /ollama pull mock-large/],
  ["anthropic", 404, "model: claude-nope", "unknown_model", /listed model/],
  ["gemini", 404, "models/nope is not found for API version v1beta", "unknown_model", /listed model/],
  ["ollama", 403, "", "origin", /server's own address/, { body: "" }],
  ["ollama", 500, "llama runner process has terminated: signal arrived during cgo execution", "refused", /smaller/],
  ["compatible", 400, "request (40018 tokens) exceeds the available context size (4096 tokens)", "context", /larger/],
  ["compatible", 404, "", "address", /Base URL/, { body: "<html>Not here</html>" }],
  ["anthropic", 307, "", "address", /final address/, { headers: { location: "/v1/messages" } }],
  ["openai", 429, "Slow down", "rate_limit", /60 minutes/, { headers: { "retry-after": "3600" } }],
  ["openai", 429, "Please try again in 6m0s.", "rate_limit", /6 minutes/],
  ["compatible", 404, "Unknown request URL: POST /v2/chat", "address", /Base URL/],
  ["openrouter", 404, "No endpoints found matching your data policy.", "refused", /another model/],
  ["gemini", 404, "This model models/gemini-2.0-flash is no longer available.", "unknown_model", /listed model/],
  ["openai", 401, "This key has been revoked.", "key", /valid API key/],
  ["anthropic", 401, "CORS requests are not allowed for this Organization.", "origin", /organization/],
  ["gemini", 429, "Quota exceeded for metric: free_tier_requests, limit: 0. Please retry in 1ms.", "credit", /billing/],
  ["gemini", 429, "Quota exceeded: GenerateRequestsPerDayPerProject. Please retry in 1ms.", "credit", /tomorrow/],
  ["compatible", 400, `Bad header: ${API_KEY}`, "refused", /Try again/],
])("%s %i %s is %s", async (provider, status, message, kind, cure, more = {}) => {
  server.script({ error: { status, message, ...more } });
  const failure = await failureOf(step(provider));
  expect(failure).toMatchObject({ kind, cure: expect.stringMatching(cure) });
  expect(failure.message).toContain(message.replace(API_KEY, "[key]"));
  expect(failure.message).not.toContain(API_KEY);
  expect(server.requests).toHaveLength(1);
});

test("a server that is down says how to start it", async () => {
  const gone = await serveModel();
  gone.close();
  const failure = await failureOf(step("ollama", { connection: gone.connection("ollama") }));
  expect(failure).toMatchObject({ kind: "unreachable", cure: expect.stringContaining("ollama serve") });
});

test("a rate limit is waited out as told, a few times, and Stop ends the wait", async () => {
  const limited = (more) => ({ error: { status: 429, message: "Slow down", ...more } });
  server.script([limited({ headers: { "retry-after-ms": "5" } }), limited({ message: "Try again in 5ms." }), "Done."]);
  const waited = step("openai");
  await waited;
  expect(waited.events.map(({ type }) => type)).toEqual(["waiting", "waiting", "text", "text"]);

  server.script(limited({ headers: { "retry-after": "0" } }));
  expect((await failureOf(step("anthropic"))).kind).toBe("rate_limit");
  expect(server.requests).toHaveLength(4);

  const error = { code: 429, message: "Check your plan and billing details.", details: [{ retryDelay: "100s" }] };
  server.script(limited({ body: { error } }));
  const stop = new AbortController();
  const before = Date.now();
  const onEvent = vi.fn(() => stop.abort());
  expect((await failureOf(step("gemini", { signal: stop.signal, onEvent }))).kind).toBe("stopped");
  expect(onEvent.mock.calls[0][0].until).toBeGreaterThanOrEqual(before + 100_000);
  expect(server.requests).toHaveLength(1);
});

test("the on-device model downloads, calls a tool through a constraint, and reports a full context", async () => {
  const replies = [['{"tool":"book","argu', 'ments":{"guest_name":"Ann"}}'], ['{"answer":"Booked."}']];
  const session = {
    destroy: vi.fn(),
    promptStreaming: vi.fn(async function* () {
      if (!replies.length) throw new DOMException("The input is too large.", "QuotaExceededError");
      yield* replies.shift();
    }),
  };
  async function create({ monitor }) {
    const target = new EventTarget();
    monitor(target);
    target.dispatchEvent(Object.assign(new Event("downloadprogress"), { loaded: 0.5 }));
    return session;
  }
  vi.stubGlobal("LanguageModel", { availability: async () => "downloadable", create });
  const first = step("device");
  const { messages, toolCalls } = await first;
  expect(first.events[0]).toEqual({ type: "download", progress: 0.5 });
  expect(toolCalls).toMatchObject([{ name: "book", arguments: { "guest[name]": "Ann" } }]);
  expect(session.promptStreaming.mock.calls[0][1].responseConstraint.anyOf).toHaveLength(3);

  const second = step("device", { messages: [user("Hi"), ...messages, answers(toolCalls, picture)] });
  await second;
  expect(shown(second.events, "text")).toBe("Booked.");
  expect(session.promptStreaming.mock.calls[1][0]).toMatch(/^Result of book: A chart\n\[An image/);
  expect((await failureOf(step("device"))).kind).toBe("context");
  expect(session.destroy).toHaveBeenCalledTimes(3);
});
