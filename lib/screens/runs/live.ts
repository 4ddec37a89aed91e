import { batchesOfRows, listRuns, runsDatabase } from "../../data/runs/database";
import type { Row, Run } from "../../shared/runs/format";
import { hasFailed } from "../../shared/runs/report";
import { messageOf } from "../../shared/util/errors";
import { lazy } from "../../shared/util/lazy";
import type { Store } from "../../shared/util/store";
import { coalesced, createStore } from "../../shared/util/store";
import { batched } from "../../shared/util/time";

/** A fast run is stored hundreds of times a second. */
const REFRESH_MS = 200;
const SCAN_ROWS = 500;

/** `runs` is absent until they have been read. */
export type LiveRuns = { runs?: Run[]; problem?: string };

function watchRuns(): Store<LiveRuns> {
  const store = createStore<LiveRuns>({});
  const read = coalesced(() =>
    listRuns().then(
      (runs) => store.update({ runs, problem: undefined }),
      (error) => store.update({ problem: messageOf(error) }),
    ),
  );
  runsDatabase.onChange(batched(REFRESH_MS, read));
  void read();
  return store;
}

/** All runs and schedules, newest first. */
export const liveRuns = lazy(watchRuns);

export const countFailed = ({ counts }: Pick<Run, "counts">): number =>
  counts.refused + counts.not_run + counts.stopped + counts.unknown;

/** The first `count` rows that went wrong. It reads no further than it must, and holds no other rows. */
export async function readFailedRows(id: string, count: number, signal: AbortSignal): Promise<Row[]> {
  const found: Row[] = [];
  for await (const rows of batchesOfRows(id, SCAN_ROWS)) {
    found.push(...rows.filter(hasFailed));
    if (found.length >= count || signal.aborted) break;
  }
  return found.slice(0, count);
}
