import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { headlineOf, originOf, runIdOf, stateOf } from "../../lib/screens/chat/calls/outcome";
import type { Call } from "../../lib/screens/chat/format";
import { stampOf } from "../../lib/screens/client/app-arrivals";
import { siteOf } from "../../lib/screens/client/groups";
import { runningState } from "../../lib/screens/results/outcome-words";
import { waitOf } from "../../lib/shared/calls/outcome";
import { fileLinksOf } from "../../lib/shared/files/link";
import { shorten } from "../../lib/shared/util/format";
import { OutcomeBadge } from "../result/OutcomeView";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { SiteIcon } from "../ui/SiteIcon";

const MIN_FOLDED = 3;

/** One thing that a turn shows. */
export interface Row {
  key: string;
  node: ReactNode;
  folds?: boolean;
  call?: Call;
  progress?: Progress;
}

/** A failure, an app, a file, a run, a page's progress and a wait for the person's turn all stay in sight. */
export function canFold(call: Call, progress?: Progress): boolean {
  if (call.state === "running") return !progress?.message || waitOf(progress) === "approval";
  if (runIdOf(call)) return false;
  return stateOf(call).status === "done" && !(call.result && (stampOf(call.result) || fileLinksOf(call.result).length));
}

const show = ({ key, node }: Row): ReactNode => <ErrorBoundary key={key}>{node}</ErrorBoundary>;

function inBrief(call: Call): string {
  const { headline, detail } = headlineOf(call);
  return detail ? `${headline} (${detail.replaceAll("\n", ", ")})` : headline;
}

function Folded({ rows }: { rows: Row[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const calls = rows.flatMap(({ call }) => call ?? []);
  const origins = [...new Set(calls.flatMap((call) => originOf(call) ?? []))];
  const states = rows.flatMap(({ call, progress }) => (call?.state === "running" ? runningState(progress) : []));
  const state = states.find(({ status }) => status === "approval") ?? states[0] ?? { status: "done" };
  return (
    <>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="flex items-center gap-2 rounded-xl border py-1.5 pr-1.5 pl-2.5 text-left text-sm hover:bg-hover"
      >
        <SiteIcon url={origins[0]} />
        <span className="min-w-0 flex-1 text-muted">
          <span className="block truncate">
            <span className="font-medium text-ink">{calls.length} steps</span>
            {origins.length > 0 && ` · ${origins.map(siteOf).join(", ")}`}
          </span>
          {!isOpen && <span className="line-clamp-3 text-xs">{shorten(calls.map(inBrief).join(", "), 400)}</span>}
        </span>
        <OutcomeBadge outcome={state} />
        <ChevronRight className={`text-muted transition-transform ${isOpen ? "rotate-90" : ""}`} />
      </button>
      {isOpen && <div className="flex flex-col gap-1.5 border-l-2 pl-2">{rows.map(show)}</div>}
    </>
  );
}

/** A turn's rows, with each run of plain steps folded into one line. */
export function Steps({ rows }: { rows: Row[] }): ReactNode {
  const runs: Row[][] = [];
  for (const row of rows) {
    const open = runs.at(-1);
    if (row.folds && open?.[0]?.folds) open.push(row);
    else runs.push([row]);
  }
  return runs.flatMap((run) =>
    run.filter(({ call }) => call).length < MIN_FOLDED ? run.map(show) : <Folded key={run[0]?.key} rows={run} />,
  );
}
