import { useCallback, useEffect, useRef, useState } from "react";
import { countFailed, readFailedRows } from "../../lib/screens/runs/live";
import type { Row, Run } from "../../lib/shared/runs/format";
import { messageOf } from "../../lib/shared/util/errors";
import { coalesced } from "../../lib/shared/util/store";

export interface Loaded<Value> {
  value?: Value;
  problem?: string;
  /** `value` is still that of an earlier `load`. */
  isStale: boolean;
}

/** What `load` gives. It loads again when `load` or `version` changes, and keeps the last value meanwhile. */
export function useLoaded<Value>(load: (signal: AbortSignal) => Promise<Value>, version?: unknown): Loaded<Value> {
  const [state, setState] = useState<{ value?: Value; problem?: string; from?: unknown }>({});
  const refresh = useRef<() => unknown>(undefined);
  useEffect(() => {
    const stop = new AbortController();
    const { signal } = stop;
    // A new version waits for the load that is under way, or a slow load would never end.
    refresh.current = coalesced(async () => {
      const next = await load(signal).then(
        (value) => ({ value }),
        (error) => ({ problem: messageOf(error) }),
      );
      if (!signal.aborted) setState({ ...next, from: load });
    });
    return () => stop.abort();
  }, [load]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are the reasons to load
  useEffect(() => void refresh.current?.(), [load, version]);
  return { value: state.value, problem: state.problem, isStale: state.from !== load };
}

/** The first rows that went wrong. Finding them reads many rows, so a run's good rows don't set that off. */
export function useFailedRows(run: Run, most: number): Loaded<Row[]> {
  const count = Math.min(most, countFailed(run));
  const load = useCallback((signal: AbortSignal) => readFailedRows(run.id, count, signal), [run.id, count]);
  return useLoaded(load, run.state === "running" || run.updatedAt);
}
