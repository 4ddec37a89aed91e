import { Bell, Download, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { useCallback, useContext, useEffect, useState } from "react";
import { listRuns } from "../../lib/data/runs/database";
import { identify } from "../../lib/screens/approvals/wording";
import { askToNotify, downloadResults, manage, mayNotify } from "../../lib/screens/runs/actions";
import { liveRuns } from "../../lib/screens/runs/live";
import { leaveRuns } from "../../lib/screens/runs/place";
import { whenOf } from "../../lib/screens/runs/words";
import { PERSON_ID } from "../../lib/shared/policy/decide";
import { isActive, type Run } from "../../lib/shared/runs/format";
import { shorten } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { ConfirmNotice, Failure, useAttempt } from "../ui/feedback";
import { useStore } from "../ui/hooks";
import { EmptyState, WaitingState } from "../ui/Notice";
import { ScreenInSight } from "../ui/screen-context";
import { useLoaded } from "./hooks";
import { RunPage } from "./parts";
import { RunControls } from "./RunControls";
import { RunRows } from "./RunRows";
import { RunStatus, StandingBadge } from "./RunStatus";
import { ScheduleHistory } from "./ScheduleHistory";

const FORMAT_NAMES = { xlsx: "Excel", csv: "CSV" };

/** A run that is in front of the person has been seen, which clears the toolbar's badge. */
function useMarkSeen({ id, isUnseen }: Run): void {
  const isInSight = useContext(ScreenInSight);
  useEffect(() => {
    if (!isUnseen || !isInSight) return;
    // If it fails, the badge only stays a while longer.
    const mark = (): unknown => document.hidden || manage(id, "seen").catch(() => {});
    mark();
    document.addEventListener("visibilitychange", mark);
    return () => document.removeEventListener("visibilitychange", mark);
  }, [id, isUnseen, isInSight]);
}

function NotifyOffer(): ReactNode {
  const [asked, setAsked] = useState(0);
  if (useLoaded(mayNotify, asked).value !== false) return null;
  return (
    <Button
      small
      variant="quiet"
      icon={Bell}
      className="self-start"
      onClick={() => askToNotify().then(() => setAsked(asked + 1))}
    >
      Allow notifications
    </Button>
  );
}

function Afterwards({ run }: { run: Run }): ReactNode {
  const [failure, attempt] = useAttempt();
  const [isDeleting, setDeleting] = useState(false);
  const remove = (): void => attempt(manage(run.id, "delete").then(leaveRuns));
  return (
    <>
      <div className="flex flex-wrap gap-2">
        {!run.schedule &&
          (["xlsx", "csv"] as const).map((format) => (
            <Button
              key={format}
              small
              icon={Download}
              aria-label={`Download as ${FORMAT_NAMES[format]}`}
              onClick={() => attempt(downloadResults(run, format))}
            >
              {FORMAT_NAMES[format]}
            </Button>
          ))}
        {(run.schedule || run.state !== "paused") && (
          <Button small variant="danger" disabled={run.counts.pending > 0} onClick={() => setDeleting(true)}>
            Delete
          </Button>
        )}
      </div>
      {isDeleting && (
        <ConfirmNotice
          title={`Delete this ${run.schedule ? "schedule" : "run"}?`}
          yes="Delete for good"
          no="Keep it"
          onYes={remove}
          onNo={() => setDeleting(false)}
        >
          {run.schedule
            ? "Its history goes with it."
            : "Nothing changes on the site, but Tabwire can no longer warn you that these rows were sent."}
        </ConfirmNotice>
      )}
      <Failure reason={failure} />
    </>
  );
}

function OpenRun({ run }: { run: Run }): ReactNode {
  useMarkSeen(run);
  const { client, schedule, state, tool, title } = run;
  const { noun, key } = identify(client.id, client.name);
  return (
    <RunPage label={schedule ? "Schedule" : "Run"} title={title} sites={run.sites}>
      <p className="-mt-2 flex flex-wrap items-center gap-x-2 text-muted text-xs">
        <StandingBadge run={run} />
        {schedule ? "Made" : "Started"} {whenOf(run.createdAt)}
        {client.id !== PERSON_ID && ` by ${noun} ${key ?? ""}`}
        {tool.origin && tool.name !== title && <code>{shorten(tool.name, 80)}</code>}
      </p>
      <RunStatus run={run} />
      <RunControls run={run} />
      {state === "running" && (
        <p className="text-muted text-xs">You can close this panel and go on working. Keep the browser open.</p>
      )}
      {isActive(run) && <NotifyOffer />}
      {state !== "running" && <Afterwards run={run} />}
      {schedule && <ScheduleHistory run={run} />}
      <RunRows run={run} />
    </RunPage>
  );
}

/** The list may hear of a new run a moment after its start has answered. */
const loadRun = async (id: string): Promise<Run | undefined> => (await listRuns()).find((run) => run.id === id);

export function RunScreen({ id }: { id: string }): ReactNode {
  const { runs } = useStore(liveRuns());
  const listed = runs?.find((one) => one.id === id);
  const stored = useLoaded(
    useCallback(() => loadRun(id), [id]),
    !listed,
  );
  const run = listed ?? stored.value;
  if (run) return <OpenRun run={run} />;
  if (stored.isStale) return <WaitingState>Loading…</WaitingState>;
  return (
    <EmptyState
      icon={SearchX}
      title="This run is no longer kept"
      action={<Button onClick={leaveRuns}>Back to the list</Button>}
    >
      {stored.problem}
    </EmptyState>
  );
}
