import { wrap } from "../../../shared/storage/format";
import { head } from "../../../shared/util/format";
import { download } from "../../results/download";
import { labelOf } from "../../results/outcome-words";
import { type Part, partsOf } from "../../results/parts";
import { stateOf } from "../calls/outcome";
import type { Status } from "../format";
import { type Attachment, type Call, CHAT_FORMAT, type Chat, type Message } from "../format";
import { containedMarkdown } from "./markdown";

/** A fence longer than any run of backticks inside, so that no text can end it. */
function fenced(text: string, language = ""): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

const plain = (text: string): string => text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>&#|~]/g, "\\$&");

/** The person's text is not Markdown, so it is escaped or fenced. */
const typed = (text: string): string => (/[\r\n]/.test(text.trim()) ? fenced(text) : plain(text.trim()));

function partText(part: Part): string {
  if (part.kind === "text") return fenced(part.text);
  return plain(part.kind === "link" ? `Link: ${part.name}, ${part.uri}` : `(${part.mimeType}: see the JSON export)`);
}

const callText = (call: Call): string[] => [
  `**${plain(call.label)}** on ${plain(call.origin ?? "Tabwire")}: ${labelOf(stateOf(call))}`,
  fenced(JSON.stringify(call.arguments, null, 2), "json"),
  ...(call.result ? partsOf(call.result).map(partText) : []),
];

function attachmentText(attachment: Attachment): string[] {
  const heading = `Attached: ${plain(attachment.name)}`;
  if (attachment.kind === "image" || attachment.kind === "pdf") return [heading];
  return [heading, attachment.kind === "text" ? fenced(attachment.text) : plain(attachment.url)];
}

const ENDINGS: Record<Exclude<Status["kind"], "idle">, string> = {
  running: "This answer was still being written.",
  stopped: "This answer was stopped before it was finished.",
  interrupted: "This answer was interrupted before it was finished.",
  capped: "This answer paused at the step limit.",
  cut: "This answer reached the model's length limit.",
  failed: "This answer failed.",
};

const aside = (text: string): string => `*${plain(text).trim()}*`;

function endingOf(status: Status): string {
  if (status.kind === "idle") return "";
  return aside(`${ENDINGS[status.kind]} ${status.kind === "failed" ? status.message : ""}`);
}

function messageText(message: Message, index: number, messages: Message[]): string[] {
  if (message.kind === "user") return ["## You", typed(message.text), ...message.attachments.flatMap(attachmentText)];
  if (message.kind === "command") return ["## You ran", ...message.calls.flatMap(callText)];
  const heading = messages[index - 1]?.kind === "step" ? "" : `## ${plain(message.model)}`;
  // The chat's status speaks only for its last answer. An earlier one that broke off has no end of its own.
  const next = messages[index + 1];
  const brokeOff = next && next.kind !== "step" && (!message.wire || message.calls.length > 0);
  const ending = brokeOff ? aside(ENDINGS.interrupted) : "";
  return [heading, containedMarkdown(message.text, String(index)), ...message.calls.flatMap(callText), ending];
}

export function markdownOf({ title, messages, status }: Chat): string {
  const blocks = [`# ${plain(title)}`, ...messages.flatMap(messageText), endingOf(status)];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

export function exportChat(chat: Chat, as: "md" | "json"): void {
  const name = head(chat.title.replace(/[^\p{L}\p{N}]+/gu, "-"), 60).replace(/^-|-$/g, "") || "chat";
  download(`${name}.${as}`, as === "md" ? markdownOf(chat) : JSON.stringify(wrap(CHAT_FORMAT, chat), null, 2));
}
