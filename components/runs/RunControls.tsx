import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useState } from "react";
import { manage, steerRun } from "../../lib/screens/runs/actions";
import type { Run } from "../../lib/shared/runs/format";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { ConfirmNotice, Failure, useAttempt } from "../ui/feedback";
import { Notice } from "../ui/Notice";

const WAITS = {
  approval: "A row waits for your approval.",
  turn: "A row waits for you to do something in its tab.",
};

function resumeLabel({ schedule, pause, counts }: Run): string {
  if (pause?.cause === "trial") return `Run the other ${counts.waiting === 1 ? "row" : countOf(counts.waiting, "row")}`;
  return schedule && pause?.cause !== "sign_in" ? "Switch on" : "Resume";
}

/** Why a run waits, and the buttons that steer it. */
export function RunControls({ run }: { run: Run }): ReactNode {
  const { id, state, schedule, pause, waitsFor, counts } = run;
  const [failure, attempt] = useAttempt();
  const [isCancelling, setCancelling] = useState(false);
  const isOver = state === "finished" || state === "cancelled";
  const isPaused = state === "paused";
  const reason = waitsFor ? WAITS[waitsFor] : pause?.cause !== "person" && pause?.message;
  const needsTab = waitsFor === "turn" || pause?.cause === "sign_in" || pause?.cause === "trial";
  const showTab = {
    [pause?.cause === "trial" ? "Open the site" : "Open the tab"]: () => attempt(manage(id, "show_tab")),
  };
  function cancel(): void {
    setCancelling(false);
    attempt(steerRun(id, "cancel"));
  }
  return (
    <>
      {reason && (
        <Notice tone={pause?.cause === "trial" ? "accent" : "warning"} buttons={needsTab ? showTab : undefined}>
          {reason}
        </Notice>
      )}
      {state !== "running" && counts.pending > 0 && <Notice busy>Finishing the row that is under way…</Notice>}
      {!isOver && (
        <div className="flex flex-wrap gap-2">
          <Button
            small
            variant={isPaused ? "primary" : "secondary"}
            icon={isPaused ? Play : Pause}
            onClick={() => attempt(steerRun(id, isPaused ? "resume" : "pause"))}
          >
            {isPaused ? resumeLabel(run) : schedule ? "Switch off" : "Pause"}
          </Button>
          {state === "scheduled" && (
            <Button small icon={Play} onClick={() => attempt(manage(id, "run_now"))}>
              Run now
            </Button>
          )}
          {!schedule && (
            <Button small variant="danger" onClick={() => setCancelling(true)}>
              Cancel
            </Button>
          )}
        </div>
      )}
      {isCancelling && !isOver && (
        <ConfirmNotice
          title="Cancel this run?"
          yes="Cancel the run"
          no="Keep it"
          onYes={cancel}
          onNo={() => setCancelling(false)}
        >
          The rows that are left won't run. What is done is not undone.
        </ConfirmNotice>
      )}
      <Failure reason={failure} />
    </>
  );
}
