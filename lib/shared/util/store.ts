/** A value that changes. `get` gives the same object until it does, as React requires. */
export interface Store<State> {
  get(): State;
  subscribe(listener: () => void): () => void;
}

export interface WritableStore<State> extends Store<State> {
  update(changes: Partial<State>): void;
}

export function createStore<State extends object>(initial: State): WritableStore<State> {
  let state = initial;
  const listeners = new Set<() => void>();
  return {
    get: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    update(changes) {
      state = { ...state, ...changes };
      for (const listener of listeners) listener();
    },
  };
}

/** Runs `refresh` one at a time. Any number of requests during a run lead to one more run. */
export function coalesced(refresh: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let stale = false;
  async function drain(): Promise<void> {
    try {
      while (stale) {
        stale = false;
        await refresh();
      }
    } finally {
      running = undefined;
    }
  }
  return () => {
    stale = true;
    running ??= drain();
    return running;
  };
}
