import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { type Outcome, waitOf } from "../../shared/calls/outcome";
import { whichRan } from "../../shared/calls/wording";

/** How a call ended, or else that it runs or waits for the person. */
export type CallState = Omit<Outcome, "status"> & { status: Outcome["status"] | "running" | "approval" | "turn" };

const LABELS: Record<CallState["status"], string> = {
  running: "Running",
  approval: "Waiting",
  turn: "Your turn",
  done: "Done",
  refused: "Refused",
  pending: "Still working",
  not_run: "Not run",
  stopped: "Stopped",
  unknown: "May have run",
};

const EFFECTS: Partial<Record<CallState["status"], string>> = {
  not_run: "Nothing was changed.",
  stopped: "What ran is not undone.",
  unknown: "It may have taken effect, so check before you run it again.",
};

export const runningState = (progress?: Progress): CallState => ({ status: waitOf(progress) ?? "running" });

const countDone = ({ steps = [] }: CallState): number =>
  steps.filter(({ status, skipped }) => status === "done" || skipped).length;

export const labelOf = (state: CallState): string =>
  state.status === "stopped" && state.steps
    ? `${LABELS.stopped} at step ${countDone(state) + 1}`
    : LABELS[state.status];

/** For a person: what happened, which steps ran, and whether anything changed. Empty if all went well. */
export function explain(state: CallState): string {
  const { status } = state;
  // A page's error may end in its stack, which stays with the error's details.
  const message = state.message?.replace(/\n\s+at .*/s, "");
  const ran = status === "done" ? 0 : countDone(state);
  const refusal = message ? `The site refused it: “${message}”` : "The site refused it.";
  const lost = (state.downloads ?? []).map(
    ({ name, problem }) => problem && `Tabwire has no copy of ${name || "the download"}. ${problem}`,
  );
  return [status === "refused" ? refusal : message, ran && whichRan(ran), EFFECTS[status], ...lost]
    .filter(Boolean)
    .join(" ");
}
