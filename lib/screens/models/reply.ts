import type { SharedV4ProviderMetadata, LanguageModelV4StreamPart as StreamPart } from "@ai-sdk/provider";
import type { AssistantContent, ModelMessage } from "ai";
import { exceedsDepth, isObject, type JsonObject, parseJson } from "../../shared/util/json";
import { droppedStream, ModelFailure } from "./failure";
import type { AdaptedTool } from "./schema/adapt";

export type StepEvent =
  | { type: "text" | "reasoning"; text: string }
  /** Its arguments are still to come. */
  | { type: "tool-call"; id: string; name: string }
  /** The request is sent again at `until`, in epoch milliseconds. */
  | { type: "waiting"; until: number; reason: string }
  /** The server has sent nothing for a while, or sends again. */
  | { type: "silence"; isSilent: boolean }
  /** From 0 to 1. */
  | { type: "download"; progress: number };

export interface StepToolCall {
  /** Unique in the chat. The result's `toolCallId` must be this. */
  id: string;
  /** The tool's name as it was given to `streamStep`. */
  name: string;
  /** As the tool's own schema wants them. Empty when there is an `error`. */
  arguments: JsonObject;
  /** If set, don't run the call: give this to the model as its result. */
  error?: string;
  /** The arguments of a call to a tool that the request didn't list, for a caller that has more tools than it sent. */
  unlisted?: JsonObject;
}

export interface StepResult {
  /** To store, and to send back unchanged. */
  messages: ModelMessage[];
  toolCalls: StepToolCall[];
  usage: { inputTokens: number; outputTokens: number };
  finishReason: "stop" | "tool-calls" | "length" | "content-filter";
  /** Why any PDFs or images in the chat were not sent. */
  leftOut?: { pdf?: string; image?: string };
}

type Part = Exclude<AssistantContent, string>[number];
type Block = Extract<Part, { type: "text" | "reasoning" }>;

interface ReplyContext {
  tools: AdaptedTool[];
  author: string;
  history: ModelMessage[];
  onEvent(event: StepEvent): void;
  /** Also for the parts that show nothing, such as a call's arguments. */
  onPart?(): void;
}

const MAX_ARGUMENT_DEPTH = 200;
const CUT_OFF = "The call did not run: your answer was cut off in it. Call again, with less at a time.";

const callIdsIn = (messages: ModelMessage[]): string[] =>
  messages.flatMap(({ role, content }) =>
    role === "assistant" && Array.isArray(content)
      ? content.flatMap((part) => (part.type === "tool-call" ? [part.toolCallId] : []))
      : [],
  );

function argumentsIn(text: string): JsonObject | undefined {
  const parsed = parseJson(text.trim() || "{}");
  // Small models sometimes give null for no arguments, or encode the object twice.
  if (parsed === null) return {};
  const value = typeof parsed === "string" ? parseJson(parsed) : parsed;
  return isObject(value) && !exceedsDepth(value, MAX_ARGUMENT_DEPTH) ? value : undefined;
}

function mergeInto(part: Block, metadata: SharedV4ProviderMetadata = {}): void {
  for (const [provider, data] of Object.entries(metadata))
    part.providerOptions = { ...part.providerOptions, [provider]: { ...part.providerOptions?.[provider], ...data } };
}

/** Gathers a stream into the assistant's message. Throws the stream's own error, or a failure if it ends early. */
export async function readReply(
  stream: AsyncIterable<StreamPart>,
  { tools, author, history, onEvent, onPart }: ReplyContext,
): Promise<StepResult> {
  const content: Part[] = [];
  const toolCalls: StepToolCall[] = [];
  const open = new Map<string, Block>();
  const usedIds = new Set(callIdsIn(history));
  const announced = new Map<string, string>();
  const toolNamed = (name: string): AdaptedTool | undefined => tools.find(({ sent }) => sent.name === name);
  let finish: Extract<StreamPart, { type: "finish" }> | undefined;

  /** Some servers number calls afresh in each answer, or not at all. */
  function announce(given: string, name: string): string {
    const id = given && !usedIds.has(given) ? given : `call_${crypto.randomUUID().replaceAll("-", "")}`;
    usedIds.add(id);
    onEvent({ type: "tool-call", id, name: toolNamed(name)?.own.name ?? name });
    return id;
  }

  function addCall(part: Extract<StreamPart, { type: "tool-call" }>): void {
    const id = announced.get(part.toolCallId) ?? announce(part.toolCallId, part.toolName);
    announced.delete(part.toolCallId);
    const tool = toolNamed(part.toolName);
    const name = tool?.own.name ?? part.toolName;
    const input = argumentsIn(part.input);
    const restored = input && tool?.restore(input);
    const providerOptions = part.providerMetadata;
    content.push({ type: "tool-call", toolCallId: id, toolName: name, input: input ?? {}, providerOptions });
    const error =
      tool || !input
        ? `The call did not run: its arguments are not a JSON object. Correct them and call again. They began: ${part.input.slice(0, 200)}`
        : `There is no tool named ${JSON.stringify(name)} now. Use one of the tools you were given.`;
    const unlisted = tool ? undefined : input;
    toolCalls.push(restored ? { id, name, arguments: restored } : { id, name, arguments: {}, error, unlisted });
  }

  for await (const part of stream) {
    onPart?.();
    // The SDK keeps only some members of an error, so a wire may ask for the chunks as they came.
    if (part.type === "raw" && isObject(part.rawValue) && part.rawValue.error) throw part.rawValue.error;
    if (part.type === "error") throw part.error;
    if (part.type === "finish") finish = part;
    else if (part.type === "tool-input-start") announced.set(part.id, announce(part.id, part.toolName));
    else if (part.type === "tool-call") addCall(part);
    else if (part.type === "custom")
      content.push({ type: "custom", kind: part.kind, providerOptions: part.providerMetadata });
    else if ("id" in part && /^(text|reasoning)-/.test(part.type)) {
      const type = part.type.startsWith("text") ? "text" : "reasoning";
      const key = `${type} ${part.id}`;
      const block = open.get(key) ?? { type, text: "" };
      if (!open.has(key)) content.push(block);
      open.set(key, block);
      if ("providerMetadata" in part) mergeInto(block, part.providerMetadata);
      if ("delta" in part && part.delta) {
        // A summary comes in several blocks, each a paragraph.
        const follows = type === "reasoning" && !block.text && content.some((one) => one.type === type && one.text);
        block.text += part.delta;
        onEvent({ type, text: follows ? `\n\n${part.delta}` : part.delta });
      }
      if (part.type.endsWith("-end")) open.delete(key);
    }
  }

  // A stream that just stops gets a finish from the SDK, but no reason from the server.
  const { unified, raw } = finish?.finishReason ?? {};
  if (!finish || unified === "interrupted" || (!raw && (unified === "other" || unified === "error")))
    throw droppedStream();
  if (unified === "error") throw new ModelFailure("refused", `The model could not finish (${raw}).`, "Try again.");
  let finishReason: StepResult["finishReason"] = toolCalls.length ? "tool-calls" : "stop";
  if (unified === "length" || unified === "content-filter") {
    finishReason = unified;
    // A call that was cut off before its arguments looks like one that has none.
    const last = toolCalls.pop();
    if (last) toolCalls.push({ id: last.id, name: last.name, arguments: {}, error: CUT_OFF });
  }
  // The SDK sends whatever is under this name back as members of the message.
  const { openaiCompatible } = finish.providerMetadata ?? {};
  const message = { role: "assistant", content, providerOptions: { tabwire: { author }, openaiCompatible } };
  return {
    messages: content.length ? [JSON.parse(JSON.stringify(message))] : [],
    toolCalls,
    usage: { inputTokens: finish.usage.inputTokens.total ?? 0, outputTokens: finish.usage.outputTokens.total ?? 0 },
    finishReason,
  };
}
