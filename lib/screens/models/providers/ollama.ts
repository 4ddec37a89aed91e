import {
  APICallError,
  type LanguageModelV4Message as Message,
  type LanguageModelV4StreamPart as StreamPart,
} from "@ai-sdk/provider";
import { z } from "zod";
import { parseJson } from "../../../shared/util/json";
import { ModelFailure } from "../failure";
import { bearer, fetchOk, getJson, prepareToPost, Tokens } from "../http";
import type { Endpoint } from "../wire";
import { finishPart, type Wire } from "../wire";
import { wire as compatible } from "./compatible";

// Ollama's own API is used because `/v1` can't raise the context, and drops what doesn't fit without a word.
const DEFAULT_CONTEXT = 4096;
/** Room for the tools and a few pages. All that a model could hold would rarely fit in memory. */
const ASKED_CONTEXT = 16_384;

const Shown = z.object({
  model_info: z.record(z.string(), z.unknown()).nullish(),
  parameters: z.string().default(""),
  remote_host: z.string().optional(),
});

const Call = z.object({ id: z.string().default(""), function: z.object({ name: z.string(), arguments: z.unknown() }) });
const Line = z.object({
  error: z.unknown().optional(),
  message: z
    .object({ content: z.string().optional(), thinking: z.string().optional(), tool_calls: z.array(Call).nullish() })
    .optional(),
  done: z.boolean().optional(),
  done_reason: z.string().optional(),
  prompt_eval_count: Tokens,
  eval_count: Tokens,
});

const apiOf = ({ baseUrl }: Endpoint): string => `${baseUrl.replace(/\/v1$/, "")}/api`;

async function posting(connection: Endpoint, path: string, members: object = {}): Promise<[string, RequestInit]> {
  const url = `${apiOf(connection)}/${path}`;
  await prepareToPost(connection, url);
  const headers = { ...bearer(connection.key), "content-type": "application/json" };
  return [url, { method: "POST", headers, body: JSON.stringify({ model: connection.model, ...members }) }];
}

function messagesOf({ role, content }: Message): object[] {
  if (typeof content === "string") return [{ role, content }];
  if (role === "tool")
    return content.flatMap((part) => {
      if (part.type !== "tool-result" || !("value" in part.output)) return [];
      const { value } = part.output;
      const text = typeof value === "string" ? value : JSON.stringify(value);
      return [{ role, content: text, tool_name: part.toolName, tool_call_id: part.toolCallId }];
    });
  const textOf = (type: string): string =>
    content.flatMap((part) => (part.type === type && "text" in part ? [part.text] : [])).join("\n");
  const images = content.flatMap((part) => (part.type === "file" && part.data.type === "data" ? [part.data.data] : []));
  const tool_calls = content.flatMap((part) =>
    part.type === "tool-call"
      ? [{ id: part.toolCallId, function: { name: part.toolName, arguments: part.input } }]
      : [],
  );
  return [{ role, content: textOf("text"), thinking: textOf("reasoning"), images, tool_calls }];
}

async function* linesOf({ body }: Response): AsyncGenerator<string> {
  let rest = "";
  for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const lines = (rest + text).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
  yield rest;
}

async function* partsOf(response: Response): AsyncGenerator<StreamPart> {
  for await (const text of linesOf(response)) {
    if (!text.trim()) continue;
    const line = Line.safeParse(parseJson(text)).data;
    // Ending with no finish reports a broken answer.
    if (!line) return;
    const { error, message } = line;
    if (error) yield { type: "error", error };
    if (message?.thinking) yield { type: "reasoning-delta", id: "reasoning", delta: message.thinking };
    if (message?.content) yield { type: "text-delta", id: "text", delta: message.content };
    for (const { id, function: called } of message?.tool_calls ?? [])
      yield { type: "tool-call", toolCallId: id, toolName: called.name, input: JSON.stringify(called.arguments ?? {}) };
    if (line.done)
      yield finishPart(line.done_reason === "length" ? "length" : "stop", line.prompt_eval_count, line.eval_count);
  }
}

export const wire: Wire = {
  ...compatible,
  model(connection, settings) {
    if (settings.onlyCompatible) return compatible.model(connection, settings);
    return {
      async doStream({ prompt, tools = [], abortSignal: signal }) {
        const functions = tools.filter((tool) => tool.type === "function");
        const [url, request] = await posting(connection, "chat", {
          messages: prompt.flatMap(messagesOf),
          tools: functions.map(({ type, name, description, inputSchema }) => ({
            type,
            function: { name, description, parameters: inputSchema },
          })),
          options: { num_ctx: settings.contextTokens ?? ASKED_CONTEXT },
          truncate: false,
        });
        return { stream: partsOf(await fetchOk(url, { ...request, signal })) };
      },
    };
  },
  async describe(connection) {
    try {
      const shown = await getJson(...(await posting(connection, "show")), Shown);
      const { model_info: info, parameters, remote_host } = shown;
      const most = Tokens.parse(info?.[`${info["general.architecture"]}.context_length`]);
      const chosen = Number(/^num_ctx\s+(\d+)/m.exec(parameters)?.[1]);
      const wanted = chosen || (remote_host && most) || ASKED_CONTEXT;
      return { contextTokens: Math.min(wanted, most ?? wanted) };
    } catch (error) {
      const lacksApi =
        APICallError.isInstance(error) &&
        [400, 404, 405].includes(error.statusCode ?? 0) &&
        !/model/i.test(error.responseBody ?? "");
      if (lacksApi || error instanceof ModelFailure) return { contextTokens: DEFAULT_CONTEXT, onlyCompatible: true };
      throw error;
    }
  },
};
