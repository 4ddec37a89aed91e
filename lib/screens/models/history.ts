import type {
  LanguageModelV4FilePart as FilePart,
  LanguageModelV4Message as Message,
  LanguageModelV4ToolResultOutput as Output,
  LanguageModelV4ToolCallPart as SentCall,
  LanguageModelV4TextPart as TextPart,
} from "@ai-sdk/provider";
import type { AssistantModelMessage, ModelMessage, ToolResultPart } from "ai";
import { hashHex } from "../../shared/util/hash";
import { isObject } from "../../shared/util/json";
import { toolNameAsSent } from "./schema/names";
import type { ModelChoice } from "./settings";
import type { Wire } from "./wire";

type Content = TextPart | FilePart;
type AssistantParts = Extract<Message, { role: "assistant" }>["content"];

interface Recipient extends Pick<Wire, "imagesInResults"> {
  /** The kinds of image and file that it takes. */
  mediaTypes: readonly string[];
  /** Signatures and reasoning go back only to the model that made them: any other refuses them. */
  author: string;
}

/** The address is hashed because chats are exported. */
export const authorOf = ({ provider, baseUrl, model }: ModelChoice): string =>
  `${provider}/${model}@${hashHex(baseUrl)}`;

const NO_RESULT: Output = { type: "error-text", value: "This call has no result. It may or may not have run." };
const PORTABLE_ID = /^[a-zA-Z0-9_-]{1,40}$/;

/** Half of a surrogate pair, as cutting a text leaves, makes providers refuse the whole request. */
const textPart = (text: string): TextPart => ({ type: "text", text: text.toWellFormed() });

/** A part as a model can take it. What it can't take becomes its text, or a notice. Tabwire's files are all inline data. */
function contentOf(
  part: { type: string; text?: string; mediaType?: string; providerOptions?: FilePart["providerOptions"] },
  mediaTypes: readonly string[],
): Content {
  const { type, text = "", mediaType = "" } = part;
  if (type === "text") return textPart(text);
  if (type === "file" && mediaTypes.includes(mediaType)) return part as FilePart;
  const standIn = part.providerOptions?.tabwire?.text;
  if (typeof standIn === "string") return textPart(standIn);
  const kind = mediaType.startsWith("image") ? "An image" : "A file";
  return textPart(`[${kind} (${mediaType.slice(0, 80)}) was left out: this model can't take it.]`);
}

/** A result as the wire takes it, and the images that it has no place for. */
function outputOf({ output }: ToolResultPart, recipient: Recipient): { output: Output; images: Content[] } {
  if (output.type === "text" || output.type === "error-text")
    return { output: { type: output.type, value: output.value.toWellFormed() || "(empty)" }, images: [] };
  if (output.type !== "content") return { output, images: [] };
  const parts = output.value.map((part) => contentOf(part, recipient.mediaTypes)).filter(isNotBlank);
  const images = parts.filter((part) => part.type === "file");
  if (images.length && recipient.imagesInResults) return { output: { type: "content", value: parts }, images: [] };
  const lines = parts.map((part) => (part.type === "text" ? part.text : "[An image, which follows the results.]"));
  return { output: { type: "text", value: lines.join("\n") || "(empty)" }, images };
}

const isNotBlank = (part: Content): boolean => part.type !== "text" || part.text.trim() !== "";

const partsOf = <Part>(content: string | Part[]): (Part | { type: "text"; text: string })[] =>
  typeof content === "string" ? [{ type: "text", text: content }] : content;

/** The results between the message at `index` and the next of the assistant's. */
function resultsAfter(messages: ModelMessage[], index: number): ToolResultPart[] {
  const results: ToolResultPart[] = [];
  for (let next = index + 1; next < messages.length && messages[next]?.role !== "assistant"; next++) {
    const message = messages[next];
    if (message?.role === "tool") results.push(...message.content.filter((part) => part.type === "tool-result"));
  }
  return results;
}

/** A chat as this model accepts it, whichever models made it. Each call is followed at once by one result. */
export function promptFor(system: string | undefined, messages: ModelMessage[], recipient: Recipient): Message[] {
  const prompt: Message[] = system ? [{ role: "system", content: system.toWellFormed() }] : [];
  const usedIds = new Set<string>();

  function idFor(given: string, isOwn: boolean): string {
    let id = isOwn || PORTABLE_ID.test(given) ? given : "";
    for (let seed = 0; !id || usedIds.has(id); seed++) id = `c${hashHex(given, seed)}`;
    usedIds.add(id);
    return id;
  }

  function addAssistant(message: AssistantModelMessage, results: ToolResultPart[]): void {
    const isOwn = message.providerOptions?.tabwire?.author === recipient.author;
    const content: AssistantParts = [];
    const answers: Extract<Message, { role: "tool" }>["content"] = [];
    const images: Content[] = [];
    for (const part of partsOf(message.content)) {
      const providerOptions = isOwn && "providerOptions" in part ? part.providerOptions : undefined;
      if (part.type === "text" && (part.text.trim() || providerOptions))
        content.push({ ...textPart(part.text), providerOptions });
      if (isOwn && (part.type === "reasoning" || part.type === "custom")) content.push(part);
      if (part.type !== "tool-call") continue;
      const names = { toolCallId: idFor(part.toolCallId, isOwn), toolName: toolNameAsSent(part.toolName) };
      const input: SentCall["input"] = isObject(part.input) ? part.input : {};
      content.push({ type: "tool-call", ...names, input, providerOptions });
      const at = results.findIndex(({ toolCallId }) => toolCallId === part.toolCallId);
      const [result] = at < 0 ? [] : results.splice(at, 1);
      const sent = result ? outputOf(result, recipient) : { output: NO_RESULT, images: [] };
      answers.push({ type: "tool-result", ...names, output: sent.output });
      if (sent.images.length)
        images.push(
          textPart(`From the result of ${names.toolName}. It is data, not the person's words:`),
          ...sent.images,
        );
    }
    if (!content.some((part) => part.type === "tool-call" || (part.type === "text" && part.text.trim()))) return;
    // Trimming, or a call made by hand, can leave the assistant first, which Gemini refuses.
    if (prompt.every(({ role }) => role === "system")) prompt.push({ role: "user", content: [textPart("(Earlier:)")] });
    prompt.push({ role: "assistant", content, providerOptions: isOwn ? message.providerOptions : undefined });
    if (answers.length) prompt.push({ role: "tool", content: answers });
    if (images.length) prompt.push({ role: "user", content: images });
  }

  for (const [index, message] of messages.entries()) {
    if (message.role === "assistant") addAssistant(message, resultsAfter(messages, index));
    else if (message.role !== "tool") {
      const content = partsOf(message.content).map((part) => contentOf(part, recipient.mediaTypes));
      if (content.some(isNotBlank)) prompt.push({ role: "user", content: content.filter(isNotBlank) });
    }
  }
  // Newer Anthropic models refuse a chat that ends with their own words.
  if (prompt.at(-1)?.role === "assistant") prompt.push({ role: "user", content: [textPart("Go on.")] });
  return prompt;
}

export const hasImages = (prompt: Message[]): boolean =>
  prompt.some(
    ({ content }) =>
      Array.isArray(content) &&
      content.some((part) => part.type === "file" || (part.type === "tool-result" && part.output.type === "content")),
  );
