import { type ReactNode, useState } from "react";
import type { CallState } from "../../lib/screens/results/outcome-words";
import { explain, labelOf } from "../../lib/screens/results/outcome-words";
import type { HubResult } from "../../lib/screens/results/parts";
import { countOf } from "../../lib/shared/util/format";
import type { Tone } from "../ui/Badge";
import { Badge } from "../ui/Badge";
import { ResultView } from "./ResultView";

const TONES: Record<CallState["status"], Tone> = {
  running: "accent",
  approval: "accent",
  turn: "warning",
  done: "success",
  refused: "danger",
  pending: "accent",
  not_run: "neutral",
  stopped: "warning",
  unknown: "warning",
};

export const OutcomeBadge = ({ outcome }: { outcome: CallState }): ReactNode => (
  <Badge tone={TONES[outcome.status]}>{labelOf(outcome)}</Badge>
);

export interface ShownStep {
  status: CallState["status"];
  what?: string;
  skipped?: boolean;
}

/** A longer list shows only its end until it is unfolded. */
const MOST_UNFOLDED = 6;
const SHOWN_OF_FOLDED = 3;

export function StepList({ steps }: { steps: ShownStep[] }): ReactNode {
  const [isUnfolded, setUnfolded] = useState(false);
  if (!steps.length) return null;
  const earlier = steps.length > MOST_UNFOLDED ? steps.length - SHOWN_OF_FOLDED : 0;
  return (
    <div className="wrap-anywhere flex flex-col gap-0.5 text-muted">
      {earlier > 0 && (
        <button
          type="button"
          aria-expanded={isUnfolded}
          className="min-h-6 w-fit rounded text-accent text-xs"
          onClick={() => setUnfolded(!isUnfolded)}
        >
          {isUnfolded ? "Hide" : "Show"} {countOf(earlier, "earlier step")}
        </button>
      )}
      <ol aria-label="Steps that began" className="flex flex-col gap-0.5">
        {[...steps.entries()].slice(isUnfolded ? 0 : earlier).map(([index, step]) => (
          <li key={index} className="flex items-baseline justify-between gap-2">
            <bdi className="line-clamp-2">
              {index + 1}. {step.what}
            </bdi>
            {step.skipped ? <Badge>Skipped</Badge> : <OutcomeBadge outcome={step} />}
          </li>
        ))}
      </ol>
    </div>
  );
}

/** What a person is told of how a call ended, on every screen. It goes under the call's `OutcomeBadge`. */
export function OutcomeView({ outcome, className = "" }: { outcome: CallState; className?: string }): ReactNode {
  const words = explain(outcome);
  if (!words) return null;
  const { steps = [], stepCount = steps.length } = outcome;
  return (
    <div className={`wrap-anywhere flex flex-col gap-1 text-muted ${className}`}>
      <p>{words}</p>
      <StepList steps={steps} />
      {steps.length > 0 && stepCount > steps.length && (
        <p>{countOf(stepCount - steps.length, "later step")} didn't run.</p>
      )}
    </div>
  );
}

/** A result. An error's text is written for a model, so it is shown only on request. */
export function ResultOrDetails({ result }: { result: HubResult }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!result.isError) return <ResultView result={result} />;
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="w-fit rounded py-1 text-muted text-xs">Error details</summary>
      {isOpen && <ResultView result={result} />}
    </details>
  );
}
