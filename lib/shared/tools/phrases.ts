import type { JsonObject } from "../util/json";
import type { BuiltInName } from "./traits";

/** How a step reads with its value: the verb, the value of `argument`, the preposition, and then the element. */
export interface Phrase {
  verb: string;
  argument?: string;
  preposition?: string;
}

const PHRASES: Record<string, Phrase> = {
  open_page: { verb: "Open", argument: "url" },
  navigate_page: { verb: "Go to", argument: "url" },
  read_text: { verb: "Read" },
  click: { verb: "Click" },
  hover: { verb: "Point at" },
  fill: { verb: "Type", argument: "value", preposition: "into" },
  type_text: { verb: "Type", argument: "text", preposition: "into" },
  press_key: { verb: "Press", argument: "key", preposition: "in" },
  wait_for: { verb: "Wait for", argument: "text" },
} satisfies Partial<Record<BuiltInName, Phrase>>;

/** Undefined where the tool's title says it better. `element` is as a snapshot writes it. */
export function phraseOf(tool: string, args: JsonObject, element = ""): Phrase | undefined {
  const phrase = Object.hasOwn(PHRASES, tool) ? PHRASES[tool] : undefined;
  if (!phrase || (phrase.argument ? args[phrase.argument] === undefined : !element)) return undefined;
  const isChoice = tool === "fill" && /^(checkbox|switch|radio|radiogroup|combobox|listbox|slider)\b/.test(element);
  return isChoice ? { ...phrase, verb: "Choose", preposition: "for" } : phrase;
}

/** A value as a person says it. */
export function wordValue(value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return String(value);
}
