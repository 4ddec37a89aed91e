import { ERROR_KEY, STEP_KEY } from "../../../shared/protocol/contract";
import type { Call } from "../format";

const WORDS = { running: "Running", skipped: "Not run", cancelled: "Cancelled", unknown: "May have run" } as const;

export type CallStatusLabel = (typeof WORDS)[keyof typeof WORDS] | "Done" | "Failed" | "Denied";

/** A call's state, in the person's words. */
export function outcomeOf({ state, result }: Call): CallStatusLabel {
  if (state !== "answered") return WORDS[state];
  if (!result?.isError) return "Done";
  // "Denied" says that nothing ran, which is untrue of steps that were stopped after the first.
  const ranInPart = Number(result._meta?.[STEP_KEY]) > 1;
  return result._meta?.[ERROR_KEY] === "denied" && !ranInPart ? "Denied" : "Failed";
}

/** The text parts of a call's result. */
export const textOf = ({ result }: Call): string =>
  (result?.content ?? []).flatMap((part) => (part.type === "text" ? part.text : [])).join("\n");
