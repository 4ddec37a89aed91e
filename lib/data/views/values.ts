import { z } from "zod";
import { numberIn, ownDecimalMark, plainDigits } from "../../shared/sheets/numbers";
import type { ElementOf, Input } from "./elements";
import { MAX_TYPED_CHARACTERS } from "./limits";

/** What an input holds. `null` is no number or no choice. */
export const Value = z.union([z.string(), z.number(), z.boolean(), z.null()]);
export type Value = z.infer<typeof Value>;
export type Values = Record<string, Value>;

/** An ID may be a name that every object inherits. */
export const valueIn = (values: Values, id: string): Value | undefined =>
  Object.hasOwn(values, id) ? values[id] : undefined;

export const optionsOf = ({ options }: ElementOf<"select" | "radio">): { value: string; label: string }[] =>
  options.map((option) => (typeof option === "string" ? { value: option, label: option } : option));

export function rangeOf({ kind, min, max, step }: ElementOf<"number" | "slider">): {
  min?: number;
  max?: number;
  step?: number;
} {
  return kind === "slider" ? { min: min ?? 0, max: max ?? 100, step: step ?? 1 } : { min, max, step };
}

export function initialValue(input: Input): Value {
  if (input.value !== undefined) return input.value;
  if (input.kind === "slider") return input.min ?? 0;
  if (input.kind === "checkbox") return false;
  if (input.kind === "color") return "#000000";
  return input.kind === "input" ? "" : null;
}

/** The number that the person typed, `null` for nothing, or else the text, which `problemWith` then refuses. */
export function typedNumber(text: string): Value {
  if (!text.trim()) return null;
  // A mark at the end is a number still being typed.
  const number = numberIn(plainDigits(text).replace(/(?<=\d)[.,]$/, ""), ownDecimalMark());
  return number !== undefined && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

function numberProblem(input: ElementOf<"number" | "slider">, value: number): string | undefined {
  const { min, max, step } = rangeOf(input);
  if (min !== undefined && value < min) return `Must be at least ${min}.`;
  if (max !== undefined && value > max) return `Must be at most ${max}.`;
  const steps = step ? (value - (min ?? 0)) / step : 0;
  if (Math.abs(steps - Math.round(steps)) > 1e-6) return `Must go in steps of ${step} from ${min ?? 0}.`;
}

/** Why an input can't hold this value. */
export function problemWith(input: Input, value: Value): string | undefined {
  if (input.kind === "checkbox") return typeof value === "boolean" ? undefined : "Must be true or false.";
  if (input.kind === "input") {
    if (typeof value !== "string") return "Must be text.";
    return value.length > MAX_TYPED_CHARACTERS ? `Must be at most ${MAX_TYPED_CHARACTERS} characters.` : undefined;
  }
  if (input.kind === "color") return /^#[\da-f]{6}$/i.test(String(value)) ? undefined : "Must be a colour as #rrggbb.";
  if (value === null && input.kind !== "slider") return undefined;
  if (input.kind === "number" || input.kind === "slider")
    return typeof value === "number" ? numberProblem(input, value) : "Must be one number, of up to 15 digits.";
  return optionsOf(input).some((option) => option.value === value) ? undefined : "Must be one of the options.";
}

/** Why a form can't be sent with this answer. */
export function problemWithAnswer(input: Input, value: Value): string | undefined {
  const isBlank = value === null || value === false || (typeof value === "string" && !value.trim());
  return input.required && isBlank ? "This needs an answer." : problemWith(input, value);
}
