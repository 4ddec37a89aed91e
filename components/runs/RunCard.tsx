import type { ReactNode } from "react";
import { liveRuns } from "../../lib/screens/runs/live";
import { openRun } from "../../lib/screens/runs/place";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { RunControls } from "./RunControls";
import { RunStatus, StandingBadge } from "./RunStatus";

/** A run under the chat's call that started it. */
export default function RunCard({ id }: { id: string }): ReactNode {
  const { runs } = useStore(liveRuns());
  const run = runs?.find((one) => one.id === id);
  if (!run) return runs && <p className="px-2.5 pb-2 text-muted text-xs">This run is no longer kept.</p>;
  return (
    <div className="flex flex-col gap-2 border-t p-2.5 text-sm">
      <div className="flex items-center justify-between gap-2">
        <StandingBadge run={run} />
        <Button small variant="quiet" onClick={() => openRun(id)}>
          {run.schedule ? "Open the schedule" : "See the rows"}
        </Button>
      </div>
      <RunStatus run={run} />
      <RunControls run={run} />
    </div>
  );
}
