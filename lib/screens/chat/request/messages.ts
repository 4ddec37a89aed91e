import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import type { ModelMessage, ToolResultPart } from "ai";
import { wordLostAnswer } from "../../../shared/calls/wording";
import { isAppUri } from "../../../shared/protocol/apps";
import { ERROR_KEY, STEP_KEY } from "../../../shared/protocol/contract";
import { head } from "../../../shared/util/format";
import { tokensInText } from "../../../shared/util/tokens";
import { type Part, partsOf } from "../../results/parts";
import type { Attachment, Call, Message, UserMessage } from "../format";
import { adviceOn, isOwnWords } from "./error-advice";
import { shortened } from "./outdated";

type Piece =
  | { type: "text"; text: string }
  | {
      type: "file";
      filename?: string;
      mediaType: string;
      data: { type: "data"; data: string };
      providerOptions?: { tabwire: { text: string } };
    };

const MAX_RESULT_CHARACTERS = 40_000;
const MAX_RESULT_IMAGES = 8;
const MAX_IMAGE_CHARACTERS = 5_000_000;
const IMAGE_TYPE = /^image\/(png|jpeg|webp|gif)$/;
const IMAGE_TOKENS = 1500;

const text = (value: string): Piece => ({ type: "text", text: value });

/** Marks a page's words as data. Any `page_data` tag in them is escaped, so the page can't end the mark. */
export const asPageData = (origin: string | undefined, body: string): string =>
  `<page_data from="${origin ?? "the browser"}">\n${body.replace(/<(?=\s*\/?\s*page_data)/gi, "&lt;")}\n</page_data>`;

/** The start of `body`, and a notice to put outside any mark. */
function cut(body: string, limit: number): [kept: string, notice: string] {
  if (body.length <= limit) return [body, ""];
  const notice = `\n[Cut: these are the first ${limit} of ${body.length} characters. The person has the whole. Ask for less at a time if you need the rest.]`;
  return [head(body, limit), notice];
}

/** An image that a provider would refuse fails the whole request, so it is only named. */
const imagePiece = ({ mimeType, base64 }: { mimeType: string; base64: string }): Piece =>
  IMAGE_TYPE.test(mimeType) && base64 && base64.length <= MAX_IMAGE_CHARACTERS
    ? { type: "file", mediaType: mimeType, data: { type: "data", data: base64 } }
    : text("[An image, whose size or type can't be sent to you. The person can see it.]");

function partText(part: Part): string {
  if (isAppUri(part.label)) return "[An app, which the person can see.]";
  if (part.kind === "text") return part.text;
  return part.kind === "link" ? `Link: ${part.name} ${part.uri} ${part.description ?? ""}` : `[${part.mimeType}]`;
}

function resultPieces({ name, state, outcome, result, origin }: Call, limit: number): Piece[] {
  if (result && state !== "cancelled") return answerPieces(result, origin, limit);
  if (state === "skipped") return [text("This call was not sent, so nothing ran.")];
  const cause = state === "cancelled" ? "The person stopped this call." : "This call was interrupted.";
  const stepReplies = result && outcome?.steps?.length ? answerPieces(result, origin, limit) : [];
  return [text(`${cause} ${wordLostAnswer(name, outcome)}`), ...stepReplies];
}

function answerPieces(result: CallToolResult, origin: string | undefined, limit: number): Piece[] {
  const parts = partsOf(result);
  const [body, notice] = cut(parts.map(partText).join("\n"), limit);
  // A step's error quotes the pages of the steps before it, and its code doesn't speak for those steps.
  const code = result._meta?.[STEP_KEY] ? undefined : result._meta?.[ERROR_KEY];
  const marked = isOwnWords(code) ? body : [adviceOn(code), asPageData(origin, body)].filter(Boolean).join("\n");
  const images = parts.flatMap((part) => (part.kind === "image" ? [imagePiece(part)] : []));
  if (images.length > MAX_RESULT_IMAGES)
    images.splice(
      MAX_RESULT_IMAGES,
      Infinity,
      text(`[Cut: these are ${MAX_RESULT_IMAGES} of ${images.length} images.]`),
    );
  return [text(body ? marked + notice : "The tool returned nothing."), ...images];
}

export function toolResult(call: Call, limit = MAX_RESULT_CHARACTERS): ToolResultPart {
  const pieces = resultPieces(call, limit);
  const value = pieces.flatMap((piece) => (piece.type === "text" ? [piece.text] : [])).join("\n");
  let output: ToolResultPart["output"] = { type: "text", value };
  if (!call.result || call.result.isError) output = { type: "error-text", value: `Error: ${value}` };
  else if (pieces.some(({ type }) => type === "file")) output = { type: "content", value: pieces };
  return { type: "tool-result", toolCallId: call.id, toolName: call.name, output };
}

/** A file's text, with the way to what the model doesn't get of it. */
function fileText({ name, original }: Attachment, content: string, whole: string | undefined, limit: number): string {
  const [body, notice] = cut(content, limit);
  const start = whole ? `\n[That was the start of its ${whole}.]` : "";
  const wayOn =
    original && (whole || notice)
      ? `\n[read_file gives all of ${JSON.stringify(name)}, and other tools take it by that name.]`
      : "";
  return `Attached file ${name}:\n${body}${notice || start}${wayOn}`;
}

function attachmentPiece(attachment: Attachment, limit: number): Piece {
  const { name, origin } = attachment;
  if (attachment.kind === "image") return imagePiece(attachment);
  if (attachment.kind === "pdf")
    return {
      type: "file",
      filename: name,
      mediaType: attachment.mimeType,
      data: { type: "data", data: attachment.base64 },
      ...(attachment.text && {
        providerOptions: { tabwire: { text: fileText(attachment, attachment.text, attachment.whole, limit) } },
      }),
    };
  if (attachment.kind === "tab")
    return text(
      `I mean this tab, whose ID is ${attachment.tabId}:\n${asPageData(origin, `${name}\n${attachment.url}`)}`,
    );
  if (!origin) return text(fileText(attachment, attachment.text, attachment.whole, limit));
  const [body, notice] = cut(attachment.text, limit);
  return text(asPageData(origin, `${name}\n${body}`) + notice);
}

/** Which tab "this page" is, and the names by which the model can upload the images. */
function notesOn({ tab, attachments }: UserMessage): Piece[] {
  const images = attachments.filter(({ kind, original }) => kind === "image" && original);
  return [
    ...(tab ? [text(`[Current tab: tabId ${tab.tabId}, ${tab.origin}]\n`)] : []),
    ...images.map(({ name }) => text(`[Attached image: ${name}]\n`)),
  ];
}

/** One message of the chat, with each attachment or result cut to `share` characters, and those in `shrunk` to a line. */
export function modelMessagesOf(message: Message, share: number, shrunk?: Set<Call>): ModelMessage[] {
  const limit = Math.min(share, MAX_RESULT_CHARACTERS);
  if (message.kind === "user") {
    const attached = message.attachments.map((attachment) => attachmentPiece(attachment, share));
    attached.unshift(...notesOn(message));
    return [{ role: "user", content: message.text ? [...attached, text(message.text)] : attached }];
  }
  const calls = message.calls.map((call) => (shrunk?.has(call) ? shortened(call) : call));
  if (message.kind === "command")
    return calls.map((call) => {
      const [args] = cut(JSON.stringify(call.arguments), limit);
      const intro = `I ran ${call.name} myself with ${args}. ${call.result?.isError ? "It failed" : "The result"}:`;
      return { role: "user", content: [text(intro), ...resultPieces(call, limit)] };
    });
  const answer = message.wire ?? (message.text.trim() ? [{ role: "assistant" as const, content: message.text }] : []);
  const results = calls.map((call) => toolResult(call, limit));
  return results.length ? [...answer, { role: "tool", content: results }] : answer;
}

/** An image counts as a fixed number of tokens, whatever the length of its data. */
export function tokensOf(value: unknown): number {
  let images = 0;
  const json = JSON.stringify(value, (_key, part) => {
    if (part?.type !== "file" || !part.mediaType) return part;
    // A PDF costs about as much as its text, which some models get in its place.
    if (part.providerOptions) return part.providerOptions;
    images++;
    return undefined;
  });
  return tokensInText(json) + images * IMAGE_TOKENS;
}
