import { readComparison, readRows, writeComparison } from "../../data/runs/database";
import type { Pause, Row, Run } from "../../shared/runs/format";
import { hasFailed, summaryOf } from "../../shared/runs/report";
import { fitsItsTool } from "../../shared/runs/values";
import { runJob } from "../offscreen/jobs";
import { notify } from "./notices";
import type { Runner } from "./runner";

const KEPT_HISTORY = 100;
const MOST_FAILURES = 3;

/** A schedule's time has come. A time that was missed, however many, runs once. */
export async function beginTime(runner: Runner): Promise<void> {
  const { schedule } = runner.run;
  if (!schedule) return;
  await runner.changeRows((row) => fitsItsTool(runner.run, row) && { status: "waiting" }, {
    state: "running",
    pause: undefined,
    schedule: { ...schedule, startedAt: Date.now(), nextAt: await runJob("nextTime", schedule.cron) },
  });
}

async function hasChanged({ id }: Run, rows: Row[]): Promise<boolean> {
  const latest = rows.map(({ result = "" }) => result).join("\n");
  const before = (await readComparison(id))?.latest;
  if (latest !== before) await writeComparison(id, { latest, before });
  return before !== undefined && latest !== before;
}

/** Puts the time that is under way in the history. The person is told of a change or a failure, and of nothing else. */
export async function endTime(runner: Runner): Promise<void> {
  const { run } = runner;
  await runner.changeRows(
    ({ status }) => status === "waiting" && { status: "not_run", message: "This time ended before it." },
  );
  if (!run.schedule) return;
  const { cron, startedAt = Date.now(), history } = run.schedule;
  const rows = await readRows(run.id);
  const failed = rows.filter(hasFailed);
  // What a failed time has read is no sign of a change.
  const changed = !failed.length && (await hasChanged(run, rows));
  const isNews = changed && !run.ignoresChanges;
  const message = failed.length ? summaryOf(run, failed) : undefined;
  const failures = failed.length ? run.schedule.failures + 1 : 0;
  const isOff = failures >= MOST_FAILURES;
  const pause: Pause = { cause: "failures", message: "It failed three times in a row, so it has switched itself off." };
  await runner.save({
    state: isOff ? "paused" : "scheduled",
    pause: isOff ? pause : undefined,
    isUnseen: run.isUnseen || isNews || !!message,
    schedule: {
      cron,
      // A time that was missed while this one ran, or while the browser was closed, still comes.
      nextAt: run.schedule.nextAt,
      failures,
      history: [{ at: startedAt, counts: { ...run.counts }, changed, message }, ...history].slice(0, KEPT_HISTORY),
    },
  });
  if (isNews || message) notify(run, isOff ? pause.message : (message ?? "Its result has changed."));
}
