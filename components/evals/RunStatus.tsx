import { Download } from "lucide-react";
import { type ReactNode, useCallback } from "react";
import { downloadWithoutSecrets } from "../../lib/screens/backup/scrub";
import { type Progress, type Report, reportText, trialsOf } from "../../lib/screens/evals/runner";
import type { Suite } from "../../lib/screens/evals/suites";
import { tally } from "../../lib/screens/evals/trial";
import type { Approval } from "../../lib/shared/protocol/control";
import { countOf } from "../../lib/shared/util/format";
import { ApprovalCard } from "../approvals/ApprovalCard";
import { useClaimedApprovals } from "../approvals/claims";
import { IconButton } from "../ui/Button";
import { reveal } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { MODEL_BUTTON } from "./RunControls";

/** The run's approvals are shown here, since the overlay would cover Stop. */
export function RunProgress({
  progress: { planId, done, total, caseTitle, waiting },
}: {
  progress: Progress;
}): ReactNode {
  const claim = useCallback((one: Approval) => one.kind === "call" && one.chat?.id === planId, [planId]);
  const [approval] = useClaimedApprovals(claim);
  return (
    <div className="flex flex-col gap-2">
      <progress aria-label="Runs done" value={done} max={total} />
      <p role="status" className="text-muted">
        Run {Math.min(done + 1, total)} of {total}: {caseTitle}.{" "}
        {approval ? "It asks as the chat does, and “Allow on this site” lasts until the last run." : waiting}
      </p>
      {approval && (
        <div key={approval.id} ref={reveal} className="flex max-w-lg">
          <ApprovalCard approval={approval} />
        </div>
      )}
    </div>
  );
}

export function RunSummary({ suite, report }: { suite: Suite; report: Report }): ReactNode {
  const trials = suite.cases.flatMap((saved) => trialsOf(report, saved));
  const { pass, error, skipped, counted } = tally(trials);
  const tokens = trials.reduce((sum, trial) => sum + trial.tokens, 0);
  const { ending, setup } = report;
  const details = [
    setup,
    error && `${error} broke off`,
    skipped && `${skipped} skipped`,
    tokens && countOf(tokens, "token"),
  ];
  return (
    <>
      {ending && (
        <Notice
          tone={ending.wasStopped ? "neutral" : "danger"}
          title={ending.message}
          buttons={ending.inOptions ? MODEL_BUTTON : undefined}
        >
          {ending.cure}
        </Notice>
      )}
      {trials.length > 0 && (
        <div className="flex items-center gap-2">
          <div role="status" className="min-w-0 flex-1">
            <p className="font-medium text-base">
              {counted
                ? `${pass} of ${countOf(counted, "run")} passed (${Math.floor((pass * 100) / counted)}%)`
                : "Nothing ran"}
            </p>
            <p className="text-muted text-xs">{details.filter(Boolean).join(" · ")}</p>
          </div>
          <IconButton
            icon={Download}
            label="Export results"
            onClick={() => downloadWithoutSecrets(`${suite.name}-results.json`, reportText(report, suite.cases))}
          />
        </div>
      )}
    </>
  );
}
