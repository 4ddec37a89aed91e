import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { HubError } from "../../shared/calls/errors";
import { type Outcome, outcomeOf, type Status } from "../../shared/calls/outcome";
import { textResult } from "../../shared/calls/results";
import type { ErrorCode } from "../../shared/protocol/contract";
import { ERROR_KEY, STEP_KEY } from "../../shared/protocol/contract";
import type { CallContext } from "../hub/source";

export interface PlannedStep {
  /** What it does, for a person. */
  what: string;
  /** The steps after it show whether its page will do. A wiki answers 404 for the page that is to be created. */
  isJudgedLater?: boolean;
  isOptional?: boolean;
  take(earlier: CallToolResult[]): Promise<CallToolResult>;
}

export interface StepsTaken {
  /** Those of the steps that were done. */
  results: CallToolResult[];
  /** That of the step at which they stopped. */
  failed?: CallToolResult;
  outcome: Outcome;
}

/** Runs the steps of `run_steps` or of a recipe in order, up to the first that isn't done. It never throws. */
export async function takeSteps(call: CallContext, planned: PlannedStep[]): Promise<StepsTaken> {
  const results: CallToolResult[] = [];
  const steps: NonNullable<Outcome["steps"]> = [];
  const stepCount = planned.length;
  let submitted: true | undefined;
  // What the site said to the last submission still stands after a step that only checks or reads.
  let said: string[] | undefined;
  let last: Outcome = { status: "done" };
  for (const [index, { what, take, isJudgedLater, isOptional }] of planned.entries()) {
    // If the worker stops during this step, this notice is the last that the caller gets.
    const outcome: Outcome = { status: "unknown", steps: [...steps, { status: "unknown", what }], stepCount };
    const message = `Step ${index + 1} of ${stepCount} has started.`;
    if (!call.signal.aborted) call.progress({ progress: index, total: stepCount, message, outcome });
    const result = await take(results).catch((error: unknown) => HubError.from(error).toResult());
    last = outcomeOf(result);
    if (isOptional && result._meta?.[ERROR_KEY] === "element_not_found") {
      steps.push({ status: "not_run", what, skipped: true });
      results.push(textResult("It was skipped, since its element isn't there."));
      last = { status: "done" };
      continue;
    }
    submitted ||= last.submitted || undefined;
    if (last.submitted) said = last.messages;
    // The next step answers a dialog, or fails at it.
    const goesOn = (last.status === "refused" && isJudgedLater) || (last.status === "pending" && last.dialog);
    if (goesOn && !result.isError && index < stepCount - 1) last = { status: "done" };
    steps.push({ status: last.status, what });
    if (last.status !== "done") {
      const status = last.status === "not_run" && index ? "stopped" : last.status;
      return { results, failed: result, outcome: { ...last, status, submitted, steps, stepCount } };
    }
    results.push(result);
  }
  // Until its question is answered, the page has done nothing.
  if (last.dialog?.type === "confirm" || last.dialog?.type === "prompt")
    last = { ...last, status: "pending", message: `The page asks: “${last.dialog.message ?? ""}”` };
  return { results, outcome: { ...last, messages: last.messages ?? said, submitted, steps, stepCount } };
}

/** For a step that is no error by itself. */
const CODES: Partial<Record<Status, ErrorCode>> = { refused: "site_refused", pending: "timeout" };

/** The error of steps that stopped, under the failed step's own code. `text` is for a model. */
export function stepsFailed({ results, failed, outcome }: StepsTaken, text: string): HubError {
  const own = (failed?.isError ? failed._meta?.[ERROR_KEY] : CODES[outcome.status]) as ErrorCode | undefined;
  // Callers take these codes to mean that nothing ran, which is untrue once a step has.
  const misleads = results.length && ["invalid_arguments", "invalid_schema", "unknown_tool"].includes(own ?? "");
  // The failed step's own text has told of these.
  const { dialog: _dialog, download: _download, newTab: _newTab, requests: _requests, ...known } = outcome;
  return new HubError(!own || misleads ? "page_error" : own, text, known, { [STEP_KEY]: results.length + 1 });
}
