import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf, textOf } from "../../../shared/calls/outcome";
import type { CallState } from "../../results/outcome-words";
import { runningState } from "../../results/outcome-words";
import type { Call } from "../format";

export function stateOf({ state, result, outcome }: Call, progress?: Progress): CallState {
  if (state === "running") return runningState(progress);
  if (state === "skipped") return { status: "not_run" };
  if (state === "answered" && result) return outcomeOf(result);
  // Earlier releases stored no outcome for a call that was cut off.
  return outcome ?? { status: "unknown", message: state === "cancelled" ? "It was stopped." : "It was interrupted." };
}

export const resultText = ({ result }: Call): string => (result ? textOf(result) : "");
