import "fake-indexeddb/auto";
import { vi } from "vitest";

export const OWN_ORIGIN = "chrome-extension://tabwire";

const copy = (value) => JSON.parse(JSON.stringify(value));

export function createEvent() {
  const listeners = new Set();
  return {
    addListener: (listener) => listeners.add(listener),
    removeListener: (listener) => listeners.delete(listener),
    emit(...args) {
      for (const listener of [...listeners]) listener(...args);
    },
  };
}

function createStorageArea() {
  const rows = new Map();
  const onChanged = createEvent();
  const pick = (keys) => [keys ?? [...rows.keys()]].flat().filter((key) => rows.has(key));

  function write(entries) {
    const changes = {};
    for (const [key, newValue] of entries) {
      const oldValue = rows.get(key);
      if (JSON.stringify(oldValue) === JSON.stringify(newValue)) continue;
      changes[key] = copy({ oldValue, newValue });
      if (newValue === undefined) rows.delete(key);
      else rows.set(key, newValue);
    }
    if (Object.keys(changes).length) onChanged.emit(changes);
  }

  const remove = async (keys) => write(pick(keys).map((key) => [key, undefined]));
  return {
    onChanged,
    remove,
    clear: () => remove(undefined),
    getKeys: async () => [...rows.keys()],
    get: async (keys) => copy(Object.fromEntries(pick(keys).map((key) => [key, rows.get(key)]))),
    set: async (items) => write(Object.entries(copy(items))),
  };
}

/** The two ends of a port. As in Chrome, messages arrive later, as JSON, and only the other end hears a disconnect. */
function createPorts(name, sender) {
  let isOpen = true;
  const createEnd = (otherEnd) => ({
    name,
    onMessage: createEvent(),
    onDisconnect: createEvent(),
    postMessage(message) {
      if (!isOpen) throw new Error("Attempting to use a disconnected port object");
      const sent = copy(message);
      queueMicrotask(() => otherEnd().onMessage.emit(sent, otherEnd()));
    },
    disconnect() {
      if (isOpen) queueMicrotask(() => otherEnd().onDisconnect.emit(otherEnd()));
      isOpen = false;
    },
  });
  const opener = createEnd(() => receiver);
  const receiver = { ...createEnd(() => opener), sender };
  return { opener, receiver };
}

/** Web Locks, which Node 22 lacks. A shared lock is granted at once. */
function createLocks() {
  const held = new Set();
  const waiting = [];
  const holderOf = (name) => [...held].find((one) => one.name === name);

  function grant(request) {
    held.add(request);
    const result = Promise.resolve().then(() => request.work({ name: request.name }));
    result.finally(() => held.delete(request) && grantNext(request.name)).then(request.resolve, request.reject);
  }
  function grantNext(name) {
    const index = waiting.findIndex((one) => one.name === name);
    if (index >= 0) grant(waiting.splice(index, 1)[0]);
  }
  return {
    query: async () => ({ held: [...held].map(({ name }) => ({ name })) }),
    request(name, ...rest) {
      const [{ ifAvailable, steal, mode }, work] = [rest[0], rest.at(-1)];
      const holder = mode === "shared" ? undefined : holderOf(name);
      if (holder && ifAvailable) return Promise.resolve(null).then(work);
      const request = { name, work, ...Promise.withResolvers() };
      if (holder && steal) {
        held.delete(holder);
        holder.reject(new DOMException("The lock was stolen.", "AbortError"));
      }
      if (holder && !steal) waiting.push(request);
      else grant(request);
      return request.promise;
    },
  };
}

/**
 * Sets the globals of an extension's page or worker: `chrome` with storage and ports, IndexedDB, locks and `location`.
 * Call it once, at the top of a file, since stored values keep listening to the `chrome` that they first met.
 * Add what else a test needs to the object that it returns. WXT's `fakeBrowser` has neither ports nor `getKeys`.
 */
export function installChrome() {
  const onConnect = createEvent();
  const chrome = {
    storage: { local: createStorageArea(), session: createStorageArea() },
    tabs: { onRemoved: createEvent(), onUpdated: createEvent() },
    debugger: { onEvent: createEvent() },
    declarativeNetRequest: { updateSessionRules: async () => {} },
    runtime: {
      id: "tabwire",
      onConnect,
      getManifest: () => ({ version: "0.0.0" }),
      getURL: (path) => `${OWN_ORIGIN}/${path.replace(/^\//, "")}`,
      connect(...args) {
        const { opener, receiver } = createPorts(args.at(-1)?.name ?? "", { id: "tabwire", origin: OWN_ORIGIN });
        queueMicrotask(() => onConnect.emit(receiver));
        return opener;
      },
    },
  };
  vi.stubGlobal("chrome", chrome);
  vi.stubGlobal("location", { origin: OWN_ORIGIN });
  vi.stubGlobal("navigator", { locks: createLocks() });
  return chrome;
}
