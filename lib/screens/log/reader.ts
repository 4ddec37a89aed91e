import { BATCH, BATCHES, KEPT_ENTRIES, type LogEntry, logDatabase } from "../../data/log/entries";
import type { Outcome } from "../../shared/calls/outcome";
import { unwrap } from "../../shared/storage/format";
import { messageOf } from "../../shared/util/errors";
import { lazy } from "../../shared/util/lazy";
import { coalesced, createStore, type Store } from "../../shared/util/store";
import { poll } from "../../shared/util/time";

export interface LogState {
  /** Newest first. */
  entries: LogEntry[];
  loaded: boolean;
  problem?: string;
}

/** The entry's `outcome`, or why it has none. One from before this worker started was cut off when the last stopped. */
export function codeOf({ outcome, time, decision }: LogEntry, workerStartedAt: number): string {
  if (outcome !== undefined) return outcome;
  if (time < workerStartedAt) return "interrupted";
  return decision === "asked" ? "waiting" : "running";
}

/** Keeps the count of entries, so that a screen which has read up to some key misses nothing that follows. */
export const clearLog = (): Promise<void> =>
  logDatabase.write(async (db) => {
    const { store, done } = db.transaction(BATCHES, "readwrite");
    const last = Number((await store.openKeyCursor(null, "prev"))?.key ?? 0);
    await Promise.all([store.clear(), store.put({ version: BATCH.version, data: [] }, last + 1), done]);
  });

function decode(row: unknown): Pick<LogState, "entries" | "problem"> {
  try {
    return { entries: unwrap(BATCH, row) };
  } catch (error) {
    return { entries: [], problem: messageOf(error) };
  }
}

function watchLog(): Store<LogState> {
  const store = createStore<LogState>({ entries: [], loaded: false });
  let batches = new Map<number, ReturnType<typeof decode>>();
  const read = coalesced(async () => {
    let problem: string | undefined;
    try {
      batches = await logDatabase.read(async (db) => {
        const rows = db.transaction(BATCHES).store;
        const keys = (await rows.getAllKeys()) as number[];
        const unread = keys.filter((key) => !batches.has(key));
        const fresh = unread.length ? await rows.getAll(IDBKeyRange.lowerBound(unread[0])) : [];
        return new Map(
          keys.map((key, index) => [key, batches.get(key) ?? decode(fresh[index - (keys.length - fresh.length)])]),
        );
      });
    } catch (error) {
      problem = messageOf(error);
    }
    const byId = new Map([...batches.values()].flatMap(({ entries }) => entries).map((entry) => [entry.id, entry]));
    store.update({
      entries: [...byId.values()].reverse().slice(0, KEPT_ENTRIES),
      loaded: true,
      problem: problem ?? batches.values().find((batch) => batch.problem)?.problem,
    });
  });
  logDatabase.onChange(read);
  void read();
  return store;
}

/** The activity log, live. */
export const activityLog = lazy(watchLog);

/** How long the hub gets to log the calls of a connection that has just closed. */
const ENDINGS_MS = 2000;

/** How the calls with these keys ended, as far as the log tells. */
export async function loggedEndings(keys: string[]): Promise<Map<string | undefined, Outcome | undefined>> {
  const found = (): LogEntry[] =>
    activityLog()
      .get()
      .entries.filter(({ key, ending }) => ending && key && keys.includes(key));
  await poll(ENDINGS_MS, async () => found().length >= keys.length || undefined);
  return new Map(found().map(({ key, ending }) => [key, ending]));
}
