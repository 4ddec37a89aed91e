import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf, textOf } from "../../../shared/calls/outcome";
import { SHOWN_KEY, SITE_KEY, SUMMARY_KEY } from "../../../shared/protocol/contract";
import { START_RUN_TOOL } from "../../../shared/runs/format";
import { traitsOf } from "../../../shared/tools/traits";
import { countOf, shorten } from "../../../shared/util/format";
import { fieldsOf, titleOfTool } from "../../approvals/fields";
import { type CallState, runningState } from "../../results/outcome-words";
import type { Call } from "../format";

export function stateOf({ state, result, outcome }: Call, progress?: Progress): CallState {
  if (state === "running") return runningState(progress);
  if (state === "skipped") return { status: "not_run" };
  if (state === "answered" && result) return outcomeOf(result);
  // Earlier releases stored no outcome for a call that was cut off.
  return outcome ?? { status: "unknown", message: state === "cancelled" ? "It was stopped." : "It was interrupted." };
}

export const resultText = ({ result }: Call): string => (result ? textOf(result) : "");

const asText = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** The values that a call was given, on one line. The hub names those that hold no secret. */
function valuesOf({ arguments: args, result }: Call): string {
  const names = [result?._meta?.[SHOWN_KEY]].flat();
  const shown = Object.fromEntries(Object.entries(args).filter(([name]) => names.includes(name)));
  return fieldsOf(shown)
    .fields.flatMap(({ label, text }) => (text ? `${label}: ${shorten(text, 60)}` : []))
    .join(" · ")
    .replace(/\s+/g, " ");
}

/** How a call reads on its card. Only a call that is done is worded in the past tense. */
export function headlineOf(call: Call): { headline: string; detail?: string } {
  const name = call.title ?? titleOfTool(call.label);
  const traits = call.origin ? undefined : traitsOf(call.name);
  const isDone = stateOf(call).status === "done";
  const summary = isDone && !call.origin ? asText(call.result?._meta?.[SUMMARY_KEY]) : undefined;
  if (!traits) return { headline: summary ?? name, detail: valuesOf(call) };
  if (!isDone) return { headline: name };
  const { steps } = call.arguments;
  if (traits.runsSteps && Array.isArray(steps))
    return { headline: `Took ${countOf(steps.length, "step")}`, detail: summary };
  if (summary) return { headline: summary };
  const detail = asText(call.result?.structuredContent?.url) ?? asText(call.arguments.query);
  return { headline: traits.summary ?? name, detail };
}

/** An error's text, and what an action says of the page, are written for the model. */
export const isForModel = ({ name, origin, result }: Call): boolean =>
  !!result?.isError || (!origin && traitsOf(name)?.shows === "changes");

/** The site that a call ran on. A built-in tool has none of its own, so the hub says which. */
export const originOf = ({ origin, result }: Call): string | undefined => origin ?? asText(result?._meta?.[SITE_KEY]);

/** The run that a call has started. */
export function runIdOf({ name, result }: Call): string | undefined {
  const id = name === START_RUN_TOOL && result?.structuredContent?.runId;
  return typeof id === "string" ? id : undefined;
}
