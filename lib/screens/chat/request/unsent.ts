import type { StepResult } from "../../models/reply";
import type { Attachment, Message } from "../format";
import type { History } from "./fit";

const linesIn = (text: string): number => text.trimEnd().split("\n").length;
const share = (part: number, whole: number): string => `${part.toLocaleString("en")} of ${whole.toLocaleString("en")}`;

function cutNote({ name, text }: Attachment & { kind: "text" }, length = text.length): string[] {
  if (length >= text.trimEnd().length) return [];
  const wholeLines = text.slice(0, length + 1).split("\n").length - 1;
  const amount =
    wholeLines > 1 ? `${share(wholeLines, linesIn(text))} lines` : `${share(length, text.length)} characters`;
  return [`To fit the model, only the first ${amount} of ${name} were sent.`];
}

/** Tells the person what the model didn't get of their attachments. */
export function unsentOf(messages: Message[], { limits }: History, { leftOut }: StepResult): string[] {
  const notes = messages.flatMap((message) =>
    (message.kind === "user" ? message.attachments : []).flatMap((one) => {
      if (one.kind === "text") return cutNote(one, limits.get(message));
      if (one.kind === "pdf" && one.text)
        return leftOut?.pdf ? `The model got only the text of ${one.name}: ${leftOut.pdf}` : [];
      const reason = one.kind !== "tab" && leftOut?.[one.kind];
      return reason ? [`The model didn't get ${one.name}: ${reason}`] : [];
    }),
  );
  return [...new Set(notes)];
}
