import { ChevronLeft, ChevronRight, RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { useCallback, useId, useState } from "react";
import { countRowsUpTo, readPageOfRows } from "../../lib/data/runs/database";
import { steerRun } from "../../lib/screens/runs/actions";
import { countFailed } from "../../lib/screens/runs/live";
import type { Row, Run } from "../../lib/shared/runs/format";
import { countEnded, isSafeToRetry } from "../../lib/shared/runs/format";
import { fitsItsTool } from "../../lib/shared/runs/values";
import { Button, IconButton } from "../ui/Button";
import { Failure, useAttempt } from "../ui/feedback";
import { Input } from "../ui/fields";
import { WaitingState } from "../ui/Notice";
import { TabPanel, Tabs } from "../ui/Tabs";
import type { Loaded } from "./hooks";
import { useFailedRows, useLoaded } from "./hooks";
import { Subheading } from "./parts";
import { RunRow } from "./RunRow";

const PAGE_ROWS = 25;

function RowList({ run, rows }: { run: Run; rows: Loaded<Row[]> }): ReactNode {
  if (rows.problem) return <Failure title="Tabwire can't read the rows" reason={rows.problem} />;
  if (!rows.value) return <WaitingState>Loading…</WaitingState>;
  return (
    <ul aria-label="Rows" className="divide-y rounded-lg border empty:hidden">
      {rows.value.map((row) => (
        <RunRow key={row.row} run={run} row={row} />
      ))}
    </ul>
  );
}

/** Near the last row that has ended, or else the first. */
const placeAtWork = (run: Run): number => (run.counts.waiting || run.state === "running" ? countEnded(run) : 1);

/** One page of rows. It follows a run's work until the person turns a page or touches a row. */
function AllRows({ run }: { run: Run }): ReactNode {
  const pages = Math.ceil(run.total / PAGE_ROWS);
  const [chosen, choose] = useState<number>();
  const [typed, setTyped] = useState(0);
  const wanted = typed || run.trialRow;
  const place = useLoaded(useCallback(async () => wanted && countRowsUpTo(run.id, wanted), [run.id, wanted]));
  const atWork = Math.floor(((place.value || placeAtWork(run)) - 1) / PAGE_ROWS);
  const page = Math.max(0, Math.min(pages - 1, chosen ?? atWork));
  const rows = useLoaded(
    useCallback(() => readPageOfRows(run.id, page, PAGE_ROWS), [run.id, page]),
    run.updatedAt,
  );
  return (
    <>
      {pages > 1 && (
        <div className="flex items-center gap-1 text-muted text-xs">
          <IconButton icon={ChevronLeft} label="Earlier rows" disabled={!page} onClick={() => choose(page - 1)} />
          <span className="tabular-nums">
            {rows.value?.[0]?.row.toLocaleString("en")} to {rows.value?.at(-1)?.row.toLocaleString("en")}
          </span>
          <IconButton
            icon={ChevronRight}
            label="Later rows"
            disabled={page === pages - 1}
            onClick={() => choose(page + 1)}
          />
          <div className="ml-auto w-24">
            <Input
              type="number"
              min={1}
              aria-label="Go to row"
              placeholder="Go to row"
              onChange={({ target }) => {
                setTyped(Math.max(0, Number(target.value)));
                choose(undefined);
              }}
            />
          </div>
        </div>
      )}
      <div onFocusCapture={() => choose(page)}>
        <RowList run={run} rows={rows} />
      </div>
    </>
  );
}

function FailedRows({ run }: { run: Run }): ReactNode {
  const [shown, setShown] = useState(PAGE_ROWS);
  const [failure, attempt] = useAttempt();
  const rows = useFailedRows(run, shown);
  const left = countFailed(run) - shown;
  const canRetry = (row: Row): boolean => isSafeToRetry(row) && fitsItsTool(run, row);
  return (
    <>
      {!run.schedule && (left > 0 || (rows.value ?? []).filter(canRetry).length > 1) && (
        <div>
          <Button small icon={RotateCw} onClick={() => attempt(steerRun(run.id, "retry"))}>
            Retry all that are safe to
          </Button>
          <p className="mt-1 text-muted text-xs">That leaves out any row that the site may have saved.</p>
        </div>
      )}
      <Failure reason={failure} />
      <RowList run={run} rows={rows} />
      {left > 0 && (
        <Button small variant="quiet" className="self-start" onClick={() => setShown(shown + PAGE_ROWS)}>
          Show more ({left.toLocaleString("en")} left)
        </Button>
      )}
    </>
  );
}

/** Once a run has stopped, the rows that need the person come first. */
export function RunRows({ run }: { run: Run }): ReactNode {
  const group = useId();
  const [chosen, choose] = useState<"failed" | "all">();
  const failed = run.total > 1 ? countFailed(run) : 0;
  if (!chosen && failed && run.state !== "running" && !run.trialRow) choose("failed");
  if (!failed)
    return (
      <>
        <Subheading>{run.schedule ? "Its values and last result" : "Rows"}</Subheading>
        <AllRows run={run} />
      </>
    );
  const selected = chosen ?? "all";
  const tabs = [
    { id: "failed", label: `Not done (${failed.toLocaleString("en")})` },
    { id: "all", label: `All rows (${run.total.toLocaleString("en")})` },
  ] as const;
  return (
    <>
      <Tabs small group={group} label="Which rows" tabs={tabs} selected={selected} onSelect={choose} />
      <TabPanel group={group} id={selected} className="flex flex-col gap-2">
        {selected === "all" ? <AllRows run={run} /> : <FailedRows run={run} />}
      </TabPanel>
    </>
  );
}
