import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { liveRuns } from "../../lib/screens/runs/live";
import { openRun } from "../../lib/screens/runs/place";
import { whenOf } from "../../lib/screens/runs/words";
import type { Run } from "../../lib/shared/runs/format";
import { useStore } from "../ui/hooks";
import { Paged } from "../ui/Paged";
import { SiteIcon } from "../ui/SiteIcon";
import { RunStatus, StandingBadge } from "./RunStatus";

const SHOWN_RUNS = 5;

/** Whatever works, waits or has news goes above the recipes. */
const isCurrent = ({ state, isUnseen, schedule }: Run): boolean =>
  !!isUnseen || state === "running" || (state === "paused" && !schedule);

function RunItem({ run }: { run: Run }): ReactNode {
  return (
    <article
      aria-label={`${run.schedule ? "Schedule" : "Run"} of ${run.title}`}
      className="relative flex flex-col gap-1.5 rounded-lg border p-2 hover:bg-hover"
    >
      <button
        type="button"
        className="flex items-center gap-2 rounded text-left after:absolute after:inset-0"
        onClick={() => openRun(run.id)}
      >
        <SiteIcon url={run.sites[0]} />
        <span className="min-w-0 flex-1">
          <bdi className="line-clamp-2 font-medium">{run.title}</bdi>
          {!run.schedule && <span className="block text-muted text-xs">{whenOf(run.createdAt)}</span>}
        </span>
        <StandingBadge run={run} />
        <ChevronRight className="text-muted" />
      </button>
      <RunStatus run={run} />
      {run.pause && <p className="text-muted">{run.pause.message}</p>}
    </article>
  );
}

function Group({ heading, runs }: { heading: string; runs: Run[] }): ReactNode {
  if (!runs.length) return null;
  return (
    <div className="flex flex-col gap-1.5">
      <h2 className="px-1 pt-1 font-medium text-muted text-xs">{heading}</h2>
      <Paged items={runs} pageSize={SHOWN_RUNS}>
        {(run) => <RunItem key={run.id} run={run} />}
      </Paged>
    </div>
  );
}

/** The runs and schedules, around the list of recipes. */
export function RunList({ children }: { children: ReactNode }): ReactNode {
  const { runs = [] } = useStore(liveRuns());
  const others = runs.filter((run) => !isCurrent(run));
  return (
    <>
      <Group heading="Now" runs={runs.filter(isCurrent)} />
      {children}
      <Group heading="Schedules" runs={others.filter(({ schedule }) => schedule)} />
      <Group heading="Earlier runs" runs={others.filter(({ schedule }) => !schedule)} />
    </>
  );
}
