import { APICallError } from "@ai-sdk/provider";
import { expect, onTestFinished, test } from "vitest";
import { diagnose } from "../../../lib/screens/models/diagnose";
import { streamStep } from "../../../lib/screens/models/step";
import { splitThinking } from "../../../lib/screens/models/thinking";
import { API_KEY, serveModel } from "../../browser/support/model-server";
import { installChrome } from "../support/chrome";

installChrome();

const tool = (name) => ({ name, description: name, inputSchema: { type: "object" } });
const thenCall = { reasoning: "Let me think.", calls: [{ name: "add" }] };

/** A chat with a server of its own, in which each call is answered with `result`. */
async function chatWith(provider, { replies = [thenCall, "Done."], model, content = "Hi", ...service } = {}) {
  const server = await serveModel(service);
  onTestFinished(server.close);
  server.script(replies);
  const connection = { ...server.connection(provider), ...(model && { model }) };
  const messages = [{ role: "user", content }];
  async function step({ tools = [tool("add")], result = "ok", onEvent } = {}) {
    const reply = await streamStep({ connection, messages, tools, maxWaits: 0, onEvent });
    const output = { type: typeof result === "string" ? "text" : "content", value: result };
    const results = reply.toolCalls.map(({ id, name }) => ({
      type: "tool-result",
      toolCallId: id,
      toolName: name,
      output,
    }));
    messages.push(...reply.messages, { role: "tool", content: results });
    return reply;
  }
  return { server, messages, step, sent: () => server.requests.at(-1).body };
}

test("Claude goes on, at the first try, once the tools have changed under its thinking", async () => {
  const { server, step, sent } = await chatWith("anthropic");
  await step();
  await step({ tools: [tool("add"), tool("checkout")] });
  expect(server.refusals).toEqual([]);
  expect(sent().messages[1].content[0].type).toBe("thinking");
});

test("where bound thinking is refused all the same, it asks again without it", async () => {
  const { server, step, sent } = await chatWith("anthropic", { like: "gateway" });
  await step();
  await step({ tools: [tool("add"), tool("checkout")] });
  expect(server.refusals).toEqual(["Not found", expect.stringContaining("bound to a different conversation")]);
  expect(sent().messages[1].content.map(({ type }) => type)).toEqual(["tool_use"]);
});

test.each(["claude-sonnet-4-5", "claude-sonnet-5-5"])("%s takes thinking that 0.1.0 stored", async (model) => {
  const { server, messages, step, sent } = await chatWith("anthropic", { model });
  await step();
  const text = "Let me look first.";
  const providerOptions = { anthropic: { signature: `anthropic-signature-${text.length}` } };
  messages[1].content[0] = { type: "reasoning", text, providerOptions };
  await step({ tools: [tool("add"), tool("checkout")] });
  expect(server.refusals).toEqual([]);
  expect(sent().messages[1].content[0]).toMatchObject({ type: "thinking", thinking: text });
});

test("an account that may not have summaries is asked for one only once, and keeps its reasoning", async () => {
  const { server, step, sent } = await chatWith("openai", { like: "unverified" });
  await step();
  await step();
  expect(server.refusals).toEqual([expect.stringContaining("must be verified")]);
  expect(JSON.stringify(sent())).toContain("openai-secret");
});

test("a Gemini model that doesn't think isn't asked for its thoughts", async () => {
  const { server, step } = await chatWith("gemini", { model: "gemma-3-27b-it" });
  await step();
  expect(server.refusals).toEqual([]);
});

test.each([
  ["compatible", "groq", "reasoning"],
  ["compatible", "deepseek", "reasoning_content"],
  ["ollama", "ollama-v1", "reasoning"],
])("%s like %s gets its reasoning back as %s", async (provider, like, member) => {
  const { server, step, sent } = await chatWith(provider, { like });
  await step();
  await step();
  expect(server.refusals).toEqual([]);
  expect(Object.entries(sent().messages[1]).filter(([name]) => name.startsWith("reason"))).toEqual([
    [member, "Let me think."],
  ]);
});

test("Ollama still has the question after a long result, and refuses what it can't hold", async () => {
  const { server, step } = await chatWith("ollama", { replies: thenCall });
  await step({ result: "row ".repeat(8000) });
  await step({ result: "row ".repeat(80_000) });
  expect(server.requests[1].said).toBe("Hi");
  await expect(step()).rejects.toMatchObject({ kind: "context" });
});

test.each([
  [20_000, 0],
  [3000, 1],
])("OpenRouter answers on a balance of %i tokens", async (balance, refused) => {
  const { server, step } = await chatWith("openrouter", { like: "openrouter", balance });
  await step();
  expect(server.refusals).toHaveLength(refused);
});

test("a balance too small for an answer is reported", async () => {
  const { step } = await chatWith("openrouter", { like: "openrouter", balance: 59 });
  await expect(step()).rejects.toMatchObject({ kind: "credit", message: expect.stringContaining("afford 59") });
});

test.each([
  ["openrouter", "anthropic/claude-sonnet-5", { type: "ephemeral" }],
  ["openrouter", "openai/gpt-5", undefined],
  ["compatible", "anthropic/claude-sonnet-5", undefined],
])("%s's %s is sent the cache_control %j", async (provider, model, control) => {
  const { step, sent } = await chatWith(provider, { model });
  await step();
  expect(sent().cache_control).toEqual(control);
});

test.each([400, 200])("the words of the provider behind OpenRouter are shown, under a %i", async (status) => {
  const raw = JSON.stringify({ error: { message: "API key not valid upstream." } });
  const error = JSON.stringify({ error: { message: "Provider returned error", code: 400, metadata: { raw } } });
  const replies = { error: { status, body: status === 200 ? `data: ${error}\n\n` : error } };
  const { step } = await chatWith("openrouter", { replies });
  await expect(step()).rejects.toMatchObject({
    kind: "refused",
    message: expect.stringContaining("not valid upstream"),
  });
});

test.each([`mock-****${API_KEY.slice(-4)}`, `mock...${API_KEY.slice(-4)}`])(
  "a key quoted as %s is left out",
  async (quoted) => {
    const { step } = await chatWith("openai", {
      replies: { error: { status: 401, message: `Wrong key: ${quoted} Sorry.` } },
    });
    await expect(step()).rejects.toThrow("It said: Wrong key: [key] Sorry.");
  },
);

const PDF = btoa("%PDF-1.7 a report");
const withPdf = [{ type: "file", filename: "q3.pdf", mediaType: "application/pdf", data: { type: "data", data: PDF } }];

test.each([
  ["openai", true],
  ["anthropic", true],
  ["gemini", true],
  ["openrouter", true],
  ["compatible", false],
  ["ollama", false],
])("%s is sent a PDF: %s", async (provider, takes) => {
  const { step, sent } = await chatWith(provider, { content: withPdf });
  expect((await step()).leftOut.pdf).toBe(takes ? undefined : "it can't read PDFs.");
  expect(JSON.stringify(sent())).toContain(takes ? PDF : "was left out");
});

test("a PDF that is refused is left out, with the server's reason", async () => {
  const replies = [{ error: { status: 400, message: "The PDF specified is password protected." } }, "Sorry."];
  const { step, sent } = await chatWith("anthropic", { content: withPdf, replies });
  expect((await step()).leftOut.pdf).toContain("password protected");
  expect(JSON.stringify(sent())).not.toContain(PDF);
});

test.each([
  ["openai", "gpt-5", false],
  ["openrouter", "openai/gpt-5.6-luna", false],
  ["openrouter", "openrouter/auto", false],
  ["compatible", "azure/gpt-5", false],
  ["compatible", "o4-mini", false],
  ["compatible", "gemini-3.1-pro", undefined],
])("%s's %s is sent tools with strict: %s", async (provider, model, strict) => {
  const { step, sent } = await chatWith(provider, { model });
  await step();
  const [first] = sent().tools;
  expect((first.function ?? first).strict).toBe(strict);
});

test("a server that refuses strict is sent it only once", async () => {
  const { server, step } = await chatWith("compatible", { like: "no-strict", model: "gpt-5" });
  await step();
  await step();
  expect(server.refusals).toEqual([expect.stringContaining("strict")]);
});

const SCREENSHOT = [{ type: "file", mediaType: "image/png", data: { type: "data", data: btoa("a picture") } }];
const rolesIn = ({ turns }) => turns.map(({ role }) => role).join(" ");

test("Mistral gets a screenshot, and each of its rules is broken only once", async () => {
  const replies = [
    { calls: [{ name: "add", id: "D681PevKs" }] },
    { calls: [{ name: "add", id: "toolu_01" }] },
    "Done.",
  ];
  const { server, step } = await chatWith("compatible", { like: "mistral", replies });
  await step({ result: SCREENSHOT });
  await step();
  await step();
  expect(server.refusals).toEqual([
    expect.stringContaining("stream_options"),
    expect.stringContaining("after role 'tool'"),
  ]);
  const last = server.requests.at(-1);
  expect(rolesIn(last)).toBe("user assistant tool assistant user assistant tool");
  expect(last.turns[2].id).toBe("D681PevKs");
  expect(last.turns[4].images).toBe(1);
});

test("Mistral goes on after it has refused a call's ID and its own reasoning", async () => {
  const { server, step } = await chatWith("compatible", { like: "mistral" });
  await step();
  expect((await step()).finishReason).toBe("stop");
  expect(server.refusals.join()).toMatch(/reasoning.*length of 9/);
});

test("a strict chat template gets all that was said, in turns and one call at a time", async () => {
  const replies = [{ text: "Both.", calls: [1, 2].map((n) => ({ name: "add", arguments: { n } })) }, "Half", "Done."];
  const { server, messages, step } = await chatWith("compatible", { like: "llama.cpp", replies });
  messages.unshift({ role: "user", content: "Notes" });
  await step();
  messages.push({ role: "user", content: "Stop" });
  await step();
  messages.push({ role: "assistant", content: "and the rest" }, { role: "user", content: "Thanks" });
  await step();
  expect(server.refusals).toHaveLength(1);
  const last = server.requests.at(-1);
  expect(rolesIn(last)).toBe("user assistant tool assistant tool assistant user assistant user");
  expect(last.turns.flatMap(({ calls }) => calls.map((call) => call.arguments.n))).toEqual([1, 2]);
  expect(last.turns.map(({ text }) => text).join()).toMatch(/Notes\s+Hi,Both\..*Stop,Half\s+and the rest,Thanks/s);
});

test("a template that refuses strict turns too is quoted without its source, and not waited for", async () => {
  const replies = { error: { status: 500, message: "{{ raise(…) }}\nError: Jinja Exception: Roles must alternate" } };
  const { server, step } = await chatWith("compatible", { replies });
  await expect(step()).rejects.toMatchObject({
    kind: "turns",
    message: expect.stringMatching(/said: Roles must alternate$/),
  });
  expect(server.requests).toHaveLength(2);
});

test("a model whose template would drop the tools says so, and still chats without them", async () => {
  const { server, step } = await chatWith("compatible", { like: "llama.cpp", hasTools: false, replies: "Hello." });
  await expect(step()).rejects.toMatchObject({ kind: "no_tools" });
  await step({ tools: [] });
  expect(server.requests).toHaveLength(1);
});

test("an Ollama elsewhere, which still gets the Origin header, is told to allow it", () => {
  const refusal = new APICallError({ message: "", url: "", requestBodyValues: {}, statusCode: 403, responseBody: "" });
  const connection = { provider: "ollama", baseUrl: "https://ollama.example/v1", model: "qwen3", key: "" };
  expect(diagnose(refusal, connection).cure).toContain("OLLAMA_ORIGINS=chrome-extension:");
});

test.each([
  ["\n<think>Is 1 < 2?</think>Yes, <think> it is.", "Is 1 < 2?", "Yes, <think> it is."],
  ["<think>Cut off </thi", "Cut off </thi", ""],
  ["Write <think>this</think>", "", "Write <think>this</think>"],
  ["<thin", "", "<thin"],
])("%j shows the reasoning %j and the text %j, wherever its chunks end", (answer, reasoning, text) => {
  for (let size = 1; size <= answer.length; size++) {
    const shown = { reasoning: "", text: "" };
    const splitter = splitThinking((event) => {
      shown[event.type] += event.text;
    });
    for (let at = 0; at < answer.length; at += size)
      splitter.onEvent({ type: "text", text: answer.slice(at, at + size) });
    splitter.end();
    expect(shown).toEqual({ reasoning, text });
  }
});

test.each(["compatible", "ollama"])("%s's thinking tags aren't shown, but go back to the model", async (provider) => {
  const { server, messages, step } = await chatWith(provider, { replies: "<think>Hm.</think>Yes." });
  const events = [];
  await step({ onEvent: (event) => events.push(event) });
  expect(events).toEqual([
    { type: "reasoning", text: "Hm." },
    { type: "text", text: "Yes." },
  ]);
  messages.push({ role: "user", content: "Sure?" });
  await step();
  expect(server.requests[1].turns[1].text).toBe("<think>Hm.</think>Yes.");
});

test("Ollama, which drops a number's range, is told it in the description", async () => {
  const { step, sent } = await chatWith("ollama");
  const inputSchema = { type: "object", properties: { count: { type: "integer", minimum: 1, maximum: 3 } } };
  await step({ tools: [{ name: "add", inputSchema }] });
  expect(sent().tools[0].function.parameters.properties.count.description).toBe("(minimum: 1; maximum: 3)");
});
