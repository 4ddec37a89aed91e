import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf, textOf } from "../../../shared/calls/outcome";
import { SITE_KEY, SUMMARY_KEY } from "../../../shared/protocol/contract";
import { START_RUN_TOOL } from "../../../shared/runs/format";
import { traitsOf } from "../../../shared/tools/traits";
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

/** How a call reads on its card. Only a call that is done is worded in the past tense. */
export function headlineOf(call: Call): { headline: string; detail?: string } {
  const name = call.title ?? call.label;
  if (call.origin || stateOf(call).status !== "done") return { headline: name };
  const summary = asText(call.result?._meta?.[SUMMARY_KEY]);
  if (summary) return { headline: summary };
  const detail = asText(call.result?.structuredContent?.url) ?? asText(call.arguments.query);
  return { headline: traitsOf(call.name)?.summary ?? name, detail };
}

/** The site that a call ran on. A built-in tool has none of its own, so the hub says which. */
export const originOf = ({ origin, result }: Call): string | undefined => origin ?? asText(result?._meta?.[SITE_KEY]);

/** The run that a call has started. */
export function runIdOf({ name, result }: Call): string | undefined {
  const id = name === START_RUN_TOOL && result?.structuredContent?.runId;
  return typeof id === "string" ? id : undefined;
}
