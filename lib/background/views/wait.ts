import { waitLockName } from "../../data/views/awaited";
import { ENTRIES, type Transaction, transact, viewsDatabase } from "../../data/views/database";
import { type Entries, markRead, type ViewEvent } from "../../data/views/entries";
import { ownerKeyOf, sceneIdInKey } from "../../data/views/key";
import type { Reading } from "../../data/views/rows";
import { entryRows } from "../../data/views/rows";
import type { Values } from "../../data/views/values";

export interface Collected {
  sceneId: string;
  events: ViewEvent[];
  values: Values;
}

export interface Wait {
  /** A view's key, or its owner's for all of that owner's views. */
  key: string;
  seconds: number;
  /** Which events to take. */
  choose(entries: Entries): ViewEvent[];
  /** Aborted when a result would no longer reach the client. */
  signal: AbortSignal;
  /** Called once, if there was nothing to take at once. */
  onWait(): void;
}

type Found = [key: string, entries: Entries];

async function entriesUnder(transaction: Reading, key: string): Promise<Found[]> {
  if (key !== ownerKeyOf(key)) return [[key, await entryRows.get(transaction, key)]];
  const start = key.slice(0, -'"]'.length);
  const keys = await transaction.objectStore(ENTRIES).getAllKeys(IDBKeyRange.bound(start, `${start}\uffff`));
  const read = async (one: string): Promise<Found> => [one, await entryRows.get(transaction, one)];
  // An imported copy has no ID that its client could name, and a damaged view must not hide the others.
  const results = await Promise.allSettled(keys.map(String).filter(sceneIdInKey).map(read));
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

const collected = ([key, { values }]: Found, events: ViewEvent[]): Collected => ({
  sceneId: sceneIdInKey(key) ?? "",
  events,
  values,
});

/**
 * Resolves in the same task that commits the events as read, without waiting for the commit. The result is then
 * sent in that task too, so neither a cancellation nor the worker's end can come between the two.
 */
function take({ key, choose, signal }: Wait): Promise<Collected[]> {
  return new Promise((resolve, reject) => {
    transact(async (transaction: Transaction) => {
      const taken: Collected[] = [];
      const writes: Promise<unknown>[] = [];
      for (const found of await entriesUnder(transaction, key)) {
        const [viewKey, entries] = found;
        const events = signal.aborted ? [] : choose(entries);
        if (!events.length) continue;
        writes.push(entryRows.put(transaction, viewKey, markRead(entries, events)));
        taken.push(collected(found, events));
      }
      transaction.commit();
      resolve(taken);
      await Promise.all(writes);
    }).catch(reject);
  });
}

/** Gives the chosen events as soon as there are any, and none once the time is up. */
export async function waitForEvents(wait: Wait): Promise<Collected[]> {
  const { key, seconds, choose, signal, onWait } = wait;
  let change = Promise.withResolvers<void>();
  let isOver = seconds === 0;
  const wake = (): void => change.resolve();
  const stopListening = viewsDatabase.onChange(wake);
  signal.addEventListener("abort", wake);
  const timer = setTimeout(() => {
    isOver = true;
    wake();
  }, seconds * 1000);
  const finished = Promise.withResolvers<void>();
  void navigator.locks.request(waitLockName(key), { mode: "shared" }, () => finished.promise);

  try {
    for (let round = 0; ; round++) {
      change = Promise.withResolvers();
      // Taking is a write, which would wake every wait, this one included.
      const all = await viewsDatabase.read((db) => entriesUnder(db.transaction([ENTRIES]), key));
      if (all.some(([, entries]) => choose(entries).length)) {
        const taken = await take(wait);
        if (taken.length) return taken;
      }
      signal.throwIfAborted();
      if (isOver) return all.map((found) => collected(found, []));
      if (!round) onWait();
      await change.promise;
    }
  } finally {
    clearTimeout(timer);
    stopListening();
    finished.resolve();
  }
}
