import type { ReactNode } from "react";
import { countFailed } from "../../lib/screens/runs/live";
import { scheduleInWords } from "../../lib/screens/runs/timing";
import { standingOf, timeLeft, whenOf } from "../../lib/screens/runs/words";
import type { Run } from "../../lib/shared/runs/format";
import { countEnded } from "../../lib/shared/runs/format";
import { summaryOf } from "../../lib/shared/runs/report";
import { countOf } from "../../lib/shared/util/format";
import { Badge } from "../ui/Badge";
import { useFailedRows } from "./hooks";

const NAMED_ROWS = 3;

export function StandingBadge({ run }: { run: Run }): ReactNode {
  const { label, tone } = standingOf(run);
  return <Badge tone={tone}>{label}</Badge>;
}

function RunProgress({ run }: { run: Run }): ReactNode {
  const failed = useFailedRows(run, NAMED_ROWS).value;
  const isRunning = run.state === "running";
  const ended = countEnded(run);
  const notDone = countFailed(run);
  return (
    <>
      {(isRunning || run.state === "paused") && <progress aria-label="Progress" value={ended} max={run.total} />}
      {isRunning ? (
        <p className="flex flex-wrap justify-between gap-x-3 tabular-nums">
          <span>
            {ended.toLocaleString("en")} of {countOf(run.total, "row")}
            {notDone > 0 && ` · ${notDone.toLocaleString("en")} not done`}
          </span>
          <span className="text-muted">{!run.waitsFor && timeLeft(run)}</span>
        </p>
      ) : (
        <p role="status">{failed && summaryOf(run, failed)}</p>
      )}
    </>
  );
}

/** How far a run is and what came of it, or when a schedule runs. */
export function RunStatus({ run }: { run: Run }): ReactNode {
  const { schedule, state } = run;
  if (!schedule) return <RunProgress run={run} />;
  const [last] = schedule.history;
  return (
    <>
      <p>
        {scheduleInWords(schedule.cron)}
        {state === "scheduled" && schedule.nextAt && (
          <span className="block text-muted text-xs">Next: {whenOf(schedule.nextAt)}</span>
        )}
      </p>
      {last?.message && <p className="text-warning">Last time: {last.message}</p>}
      {last?.changed && <p className="text-accent">Its result changed on {whenOf(last.at)}.</p>}
    </>
  );
}
