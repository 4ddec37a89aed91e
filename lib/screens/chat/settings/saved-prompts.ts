import { z } from "zod";
import { defineStored } from "../../../data/storage/stored";

const SavedPrompt = z.object({ id: z.string(), name: z.string().min(1), text: z.string() });
const SavedPrompts = z.array(SavedPrompt);
export type SavedPrompt = z.infer<typeof SavedPrompt>;

export const savedPrompts = defineStored<SavedPrompt[]>({
  key: "prompts",
  label: "your prompts",
  version: 1,
  schema: SavedPrompts,
  initial: [],
});

const VARIABLE = /\{\{ *([^{}\s][^{}\n]*)\}\}/g;

/** The names of a text's `{{variables}}`, each once, in order. */
export const variablesOf = (text: string): string[] => [
  ...new Set(Array.from(text.matchAll(VARIABLE), ([, name = ""]) => name.trim())),
];

/** Values go in as they are, and are not searched for variables. A variable without one stays. */
export const fillPrompt = (text: string, values: Record<string, string>): string =>
  text.replace(VARIABLE, (whole, name: string) =>
    Object.hasOwn(values, name.trim()) ? (values[name.trim()] ?? whole) : whole,
  );
