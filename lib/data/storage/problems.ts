import { z } from "zod";
import { type Format, StorageError, unwrap } from "../../shared/storage/format";
import { messageOf, trace } from "../../shared/util/errors";
import { lazy } from "../../shared/util/lazy";
import { createStore, type Store } from "../../shared/util/store";

const PREFIX = "problem:";
const Problem = z.string();

export function failedWrite(label: string, cause: unknown): StorageError {
  trace(`saving ${label}`, cause);
  const isFull = /quota|no.?space/i.test(`${(cause as Error)?.name} ${messageOf(cause)}`);
  const why = isFull ? "the disk or Tabwire's share of it is full. Free some space and try again" : messageOf(cause);
  return new StorageError(`Tabwire could not save ${label}: ${why}.`);
}

/** Leaves a problem where every screen sees it, since the worker has no screen of its own. */
export function reportProblem(label: string, problem: string | undefined): void {
  // The offscreen document has no storage. Its chat shows what went wrong there.
  if (!chrome.storage) return;
  const key = PREFIX + label;
  const writing = problem ? chrome.storage.session.set({ [key]: problem }) : chrome.storage.session.remove(key);
  writing.catch(() => {});
}

/** A row that is damaged or from a newer version is reported and left stored, and hides no other. */
export function unwrapReadable<T>(format: Format<T>, rows: unknown[]): T[] {
  return rows.flatMap((row) => {
    try {
      return [unwrap(format, row)];
    } catch (error) {
      reportProblem(format.label, messageOf(error));
      return [];
    }
  });
}

export type Problems = { problems: { label: string; message: string }[] };

export const storageProblems = lazy((): Store<Problems> => {
  const store = createStore<Problems>({ problems: [] });
  const read = async (): Promise<void> => {
    const keys = (await chrome.storage.session.getKeys()).filter((key) => key.startsWith(PREFIX));
    const rows = Object.entries(keys.length ? await chrome.storage.session.get(keys) : {});
    store.update({
      problems: rows.map(([key, text]) => ({ label: key.slice(PREFIX.length), message: Problem.parse(text) })),
    });
  };
  chrome.storage.session.onChanged.addListener((changes) => {
    if (Object.keys(changes).some((key) => key.startsWith(PREFIX))) void read();
  });
  void read();
  return store;
});
