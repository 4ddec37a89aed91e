import { type Format, unwrap, wrap } from "../../shared/storage/format";
import { messageOf, trace } from "../../shared/util/errors";
import { lazy } from "../../shared/util/lazy";
import { createStore, type Store } from "../../shared/util/store";
import { sendErrand } from "./errands";
import { failedWrite, reportProblem } from "./problems";

export interface StoredState<T> {
  /** The initial value until `loaded`, and while there is a `problem`. */
  value: T;
  loaded: boolean;
  /** Why the stored data can't be read. Nothing is written over it. */
  problem?: string;
}

/** One value in `chrome.storage.local`, live in every context. It loads on first use. */
export interface Stored<T> extends Store<StoredState<T>>, Format<T> {
  key: string;
  initial: T;
  load(): Promise<StoredState<T>>;
  /** Edits what is stored now, so that two windows can't undo each other. Rejects with a `StorageError`. */
  change(edit: (value: T) => T): Promise<void>;
  /** Moves unreadable data to a key of its own, so that the person can start afresh without losing it. */
  setAside(): Promise<void>;
}

/** The values that this context has tried to read, and couldn't. */
export const unreadableValues = createStore({
  values: [] as Pick<Stored<unknown>, "key" | "label" | "get" | "setAside">[],
});

/** Runs `work` while no other context changes the value at `key`. */
export const whileLocked = <T>(key: string, work: () => Promise<T>): Promise<T> =>
  navigator.locks.request(`stored:${key}`, work);

export function defineStored<T>(definition: Format<T> & { key: string; initial: T }): Stored<T> {
  const { key, label, initial } = definition;
  const store = createStore<StoredState<T>>({ value: initial, loaded: false });

  const fetchRaw = async (): Promise<unknown> =>
    chrome.storage ? (await chrome.storage.local.get(key))[key] : sendErrand("readStored", key);
  const decode = (raw: unknown): T => (raw === undefined ? initial : unwrap(definition, raw));

  async function publish(raw: unknown): Promise<void> {
    try {
      store.update({ value: decode(raw instanceof Promise ? await raw : raw), loaded: true, problem: undefined });
    } catch (error) {
      trace(`reading ${label}`, error);
      store.update({ value: initial, loaded: true, problem: messageOf(error) });
    }
    const { problem } = store.get();
    const others = unreadableValues.get().values.filter((other) => other !== stored);
    unreadableValues.update({ values: problem ? [...others, stored] : others });
    reportProblem(label, problem);
  }

  const start = lazy(() => {
    chrome.storage?.local.onChanged.addListener((changes) => key in changes && publish(changes[key]?.newValue));
    return publish(fetchRaw());
  });

  async function write(rows: Record<string, unknown>): Promise<void> {
    try {
      await chrome.storage.local.set(rows);
    } catch (cause) {
      const error = failedWrite(label, cause);
      reportProblem(`saving ${label}`, error.message);
      throw error;
    }
    reportProblem(`saving ${label}`, undefined);
    await publish(rows[key]);
  }

  const locked = (work: () => Promise<void>): Promise<void> => whileLocked(key, work);
  const stored: Stored<T> = {
    ...definition,
    get() {
      void start();
      return store.get();
    },
    subscribe(listener) {
      void start();
      return store.subscribe(listener);
    },
    // The offscreen document hears of no change, so it reads afresh.
    load: () => (chrome.storage ? start() : publish(fetchRaw())).then(store.get),
    change: (edit) => locked(async () => write({ [key]: wrap(definition, edit(decode(await fetchRaw()))) })),
    setAside: () =>
      locked(async () => write({ [`${key}.kept.${Date.now()}`]: await fetchRaw(), [key]: wrap(definition, initial) })),
  };
  return stored;
}
