import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { anthropic } from "./wires/anthropic";
import { gemini } from "./wires/gemini";
import { ollama } from "./wires/ollama";
import { chat, openai } from "./wires/openai";
import { demand, Refusal } from "./wires/rules";

export const API_KEY = "mock-key-0123456789";
/** One provider for each wire but Ollama's own. */
export const WIRE_PROVIDERS = ["openai", "anthropic", "gemini", "compatible"];
const WIRES = { openai, anthropic, gemini, chat, ollama };
const MODELS = { openai: "gpt-5", anthropic: "claude-sonnet-5-5", gemini: "gemini-3-pro-preview" };
const LISTED = ["mock-large", "mock-small"];

const sseFrame = (event) =>
  `${event.type ? `event: ${event.type}\n` : ""}data: ${typeof event === "string" ? event : JSON.stringify(event)}\n\n`;

function wireAt(path, headers) {
  if (path === "/api/chat" || path === "/api/show") return "ollama";
  if (path.startsWith("/v1beta/")) return "gemini";
  if (path === "/v1/messages" || headers["x-api-key"]) return "anthropic";
  return path === "/v1/responses" ? "openai" : "chat";
}

/**
 * A model's server on every wire. It refuses what the real APIs refuse, and notes why in `refusals`.
 *
 * With `contextTokens` it tells that as its models' context. `like` adds the rules of one service or account: "groq",
 * "deepseek", "openrouter" (with a `balance` in tokens), "ollama-v1" (behind a proxy), "unverified" (at OpenAI) or
 * "gateway" (which describes no model), "mistral", "no-strict" (which refuses that member of a tool) or "llama.cpp" (with
 * a strict chat template, which `hasTools` or not).
 *
 * `server.script(reply)` sets its answers: a function, perhaps async, of the request, or a list to go through.
 *
 * A request, also kept in `server.requests`, is `{ wire, model, system, turns, tools, results, said, step, headers,
 * body, closed }`. A turn is `{ role: "user" | "assistant" | "tool", text, images, calls, id }`. `said` is the last
 * user text, `step` counts the assistant's turns since, and `results` holds the tool turns since. `closed` turns true
 * if the client hangs up.
 *
 * A reply is a string, or has any of:
 * - `text`, `reasoning`, `calls: [{ name, arguments, id? }]` (string arguments go out raw), `usage: { input, output }`
 * - `error: { status, message?, code?, headers?, body? }`, in the wire's own shape unless `body` is given
 * - after the content: `hold` (a promise to wait for, or true for ever), `drop` (cut the socket), `truncate` (end
 *   cleanly with no finish), `streamError` (a message), `length` (finish at the output limit)
 */
export async function serveModel({ key = API_KEY, contextTokens, like, balance, hasTools = true } = {}) {
  const requests = [];
  const refusals = [];
  let answer = () => "Hello.";
  let serial = 0;

  function fail(response, wire, { status, message = "Error", code, headers, body }) {
    const sent = body ?? wire.errorBody(status, message, code);
    response.writeHead(status, { "content-type": "application/json", ...headers });
    response.end(typeof sent === "string" ? sent : JSON.stringify(sent));
  }

  async function stream(response, name, reply, asked) {
    const { text = "", reasoning = "", usage = { input: 100, output: 20 }, length } = reply;
    const calls = (reply.calls ?? []).map((call) => ({
      id: `${name}_${++serial}`,
      json: typeof call.arguments === "string" ? call.arguments : JSON.stringify(call.arguments ?? {}),
      ...call,
    }));
    const { body, end } = WIRES[name].write({ text, reasoning, calls, usage, length, serial: ++serial, asked, like });
    const { frame = sseFrame } = WIRES[name];
    // Google sends no comment lines, and its own client can't read them.
    const opening = frame === sseFrame && name !== "gemini" ? ":\n\n" : "";
    response.writeHead(200, { "content-type": "text/event-stream", "x-content-type-options": "nosniff" });
    await new Promise((sent) => response.write(opening + body.map(frame).join(""), sent));
    await (reply.hold === true ? new Promise(() => {}) : reply.hold);
    if (reply.drop) response.socket?.end();
    else if (reply.streamError)
      response.end(
        frame({ type: "error", sequence_number: 1, ...WIRES[name].errorBody(529, reply.streamError, "server_error") }),
      );
    else response.end(reply.truncate ? "" : end.map(frame).join(""));
  }

  async function handle(incoming, response, name, path) {
    const { headers } = incoming;
    const wire = WIRES[name];
    const raw = await readText(incoming);
    wire.checkHeaders?.(headers);
    const given = wire.keyOf(headers);
    // Local servers ask for no key.
    if (given !== key && (given || (name !== "chat" && name !== "ollama"))) throw new Refusal(...wire.badKey(given));
    if (name === "ollama" && like === "ollama-v1")
      return fail(response, wire, { status: 404, body: "404 page not found" });
    if (path === "/api/show") return void response.end(JSON.stringify(wire.describe("", contextTokens)));
    const described = /^\/v1(?:beta)?\/models\/([^:]+)$/.exec(path)?.[1];
    if (described && like !== "gateway")
      return void response.end(JSON.stringify(wire.describe(described, contextTokens)));
    if (like === "llama.cpp" && path === "/props")
      return void response.end(
        JSON.stringify({ chat_template_caps: { supports_tools: hasTools, supports_tool_calls: hasTools } }),
      );
    if (like === "llama.cpp" && path === "/v1/models") {
      const data = [{ id: "model.gguf", owned_by: "llamacpp", meta: { n_ctx: contextTokens, n_ctx_train: 1e6 } }];
      return void response.end(JSON.stringify({ data }));
    }
    if (path === "/api/v0/models") {
      const data = LISTED.map((id) => ({ id, max_context_length: 1e6, loaded_context_length: contextTokens }));
      return void response.end(JSON.stringify({ data }));
    }
    if (/^\/v1(beta)?\/models$/.test(path)) {
      const data = LISTED.map((id) => ({
        id,
        [like === "mistral" ? "max_context_length" : "context_length"]: contextTokens,
      }));
      const models = LISTED.map((id) => ({ name: `models/${id}`, supportedGenerationMethods: ["generateContent"] }));
      return void response.end(JSON.stringify(name === "gemini" ? { models } : { data }));
    }
    demand(
      /^\/v1\/(responses|messages|chat\/completions)$|:streamGenerateContent$|^\/api\/chat$/.test(path),
      "Not found",
      404,
    );
    const body = JSON.parse(raw);
    const { turns, ...read } = wire.read(body, { path, headers, like, balance });
    const asked = turns.findLastIndex(
      ({ role, images }, at) => role === "user" && !(images && turns[at - 1]?.role === "tool"),
    );
    const since = turns.slice(asked + 1);
    const request = {
      ...read,
      wire: name,
      turns,
      said: turns[asked]?.text ?? "",
      step: since.filter(({ role }) => role === "assistant").length,
      results: since.filter(({ role }) => role === "tool"),
      headers,
      body,
      closed: false,
    };
    response.on("close", () => Object.assign(request, { closed: !response.writableEnded }));
    requests.push(request);
    const reply = await answer(request);
    if (reply.error) fail(response, wire, reply.error);
    else await stream(response, name, typeof reply === "string" ? { text: reply } : reply, body);
  }

  const server = createServer((incoming, response) => {
    const path = incoming.url.split("?")[0];
    const name = wireAt(path, incoming.headers);
    handle(incoming, response, name, path).catch((error) => {
      refusals.push(error.message);
      if (!response.headersSent)
        fail(response, WIRES[name], { status: error.status ?? 400, message: error.said ?? error.message });
    });
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${server.address().port}`;

  return {
    origin,
    requests,
    refusals,
    /** Also forgets the requests and refusals so far. A list's last reply repeats. */
    script(reply) {
      requests.length = refusals.length = 0;
      const list = [reply].flat();
      answer = (request) => {
        const next = list.length > 1 ? list.shift() : list[0];
        return typeof next === "function" ? next(request) : next;
      };
    },
    connection: (provider = "openai") => ({
      provider,
      baseUrl: `${origin}/${provider === "gemini" ? "v1beta" : "v1"}`,
      model: MODELS[provider] ?? LISTED[0],
      key,
    }),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** Makes `server` the extension's model, from any extension page. `changes` may set `key`, `model` or `baseUrl`. */
export function useModel(page, server, provider = "openai", changes = {}) {
  return page.evaluate(
    ({ provider, baseUrl, model, key }) =>
      chrome.storage.local.set({
        apiKeys: { version: 1, data: { [provider]: { baseUrl, key } } },
        models: { version: 1, data: { provider, providers: { [provider]: { baseUrl, model } } } },
      }),
    { ...server.connection(provider), ...changes },
  );
}
