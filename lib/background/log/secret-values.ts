import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { type Outcome, outcomeOf, withOutcome } from "../../shared/calls/outcome";
import { mapLeaves } from "../../shared/recipes/placeholders";
import { HIDDEN } from "../../shared/schema/redact";
import type { CallProgress } from "../hub/source";

/** A shorter value is hidden only where it is a whole argument, since it would match all over a sentence. */
const SHORTEST_IN_TEXT = 3;
/** A shorter one is not looked for inside a longer word or number. */
const SHORTEST_IN_WORD = 6;

/** The ways in which a value may be written in a sentence or an address. */
function spellingsOf(value: string): string[] {
  const inPath = encodeURIComponent(value.toWellFormed());
  const inForm = new URLSearchParams({ value }).toString().slice("value=".length);
  return [...new Set([value, JSON.stringify(value).slice(1, -1), inPath, inPath.replaceAll("'", "%27"), inForm])];
}

function hideSpelling(text: string, spelling: string): string {
  if (spelling.length >= SHORTEST_IN_WORD) return text.replaceAll(spelling, HIDDEN);
  return text.replaceAll(spelling, (found: string, at: number) => {
    const neighbours = `${text[at - 1] ?? ""}${text[at + found.length] ?? ""}`;
    return (/^\d+$/.test(found) ? /\d/ : /[a-z\d]/i).test(neighbours) ? found : HIDDEN;
  });
}

export const hideInText = (text: string, values: string[]): string =>
  values
    .filter(({ length }) => length >= SHORTEST_IN_TEXT)
    .flatMap(spellingsOf)
    .sort((a, b) => b.length - a.length)
    .reduce(hideSpelling, text);

export const hideInArguments = (args: unknown, values: string[]): unknown =>
  mapLeaves(args, (leaf) => {
    if (values.includes(String(leaf))) return HIDDEN;
    return typeof leaf === "string" ? hideInText(leaf, values) : leaf;
  });

export function hideInOutcome(outcome: Outcome, values: string[]): Outcome {
  if (!values.length) return outcome;
  const { message, messages, steps } = outcome;
  return {
    ...outcome,
    message: message && hideInText(message, values),
    messages: messages?.map((text) => hideInText(text, values)),
    steps: steps?.map((step) => ({ ...step, what: step.what && hideInText(step.what, values) })),
  };
}

export function hideInProgress(update: CallProgress, values: string[]): CallProgress {
  const { message, outcome } = update;
  return {
    ...update,
    message: message && hideInText(message, values),
    outcome: outcome && hideInOutcome(outcome, values),
  };
}

/** What a successful call gives is its point, and stays as it is. */
export function hideInResult(result: CallToolResult, values: string[]): CallToolResult {
  if (!values.length) return result;
  const content = result.content.map((part) =>
    result.isError && part.type === "text" ? { ...part, text: hideInText(part.text, values) } : part,
  );
  return withOutcome({ ...result, content }, hideInOutcome(outcomeOf(result), values));
}
