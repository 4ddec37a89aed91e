import type { ModelMessage } from "ai";
import type { StepResult } from "../../models/reply";
import type { Attachment, Message } from "../format";

const linesIn = (text: string): number => text.trimEnd().split("\n").length;
const share = (part: number, whole: number): string => `${part.toLocaleString("en")} of ${whole.toLocaleString("en")}`;

/** How much of `text` the piece has after `heading`, or -1 without that heading. */
function lengthIn(piece: string, heading: string, text: string): number {
  const at = piece.indexOf(heading);
  if (at < 0) return -1;
  let length = 0;
  while (length < text.length && piece[at + heading.length + length] === text[length]) length++;
  return length;
}

function cutNote({ name, origin, text }: Attachment & { kind: "text" }, pieces: string[]): string[] {
  const heading = origin ? `>\n${name}\n` : `Attached file ${name}:\n`;
  const length = Math.max(-1, ...pieces.map((piece) => lengthIn(piece, heading, text)));
  if (length < 0 || length >= text.trimEnd().length) return [];
  const wholeLines = text.slice(0, length + 1).split("\n").length - 1;
  const amount =
    wholeLines > 1 ? `${share(wholeLines, linesIn(text))} lines` : `${share(length, text.length)} characters`;
  return [`To fit the model, only the first ${amount} of ${name} were sent.`];
}

/** Tells the person what the model didn't get of their attachments, as measured in the request that was sent. */
export function unsentOf(messages: Message[], sent: ModelMessage[], { leftOut }: StepResult): string[] {
  const pieces = sent
    .flatMap(({ role, content }) => (role === "user" && Array.isArray(content) ? content : []))
    .flatMap((part) => (part.type === "text" ? [part.text] : []));
  const notes = messages
    .flatMap((message) => (message.kind === "user" ? message.attachments : []))
    .flatMap((one) => {
      if (one.kind === "text") return cutNote(one, pieces);
      const reason = one.kind !== "tab" && leftOut?.[one.kind];
      return reason ? [`The model didn't get ${one.name}: ${reason}`] : [];
    });
  return [...new Set(notes)];
}
