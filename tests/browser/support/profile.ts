import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Whether Chrome has written `text` of a `localStorage` to disk, which it does some 5 s late. No API tells. */
export const isOnDisk = (profile, text) =>
  readdirSync(join(profile, "Default", "Local Storage"), { recursive: true, withFileTypes: true }).some(
    (entry) => entry.isFile() && readFileSync(join(entry.parentPath, entry.name)).includes(text),
  );

/** All that Tabwire has on disk, read without its own code. `page` is one of its pages that opens no database. */
export const dumpProfile = (page) =>
  page.evaluate(async () => {
    const result = (request) => new Promise((done) => request.addEventListener("success", () => done(request.result)));
    const plain = async (value) =>
      value instanceof Blob ? { blob: (await value.bytes()).toBase64(), type: value.type } : value;
    const databases = {};
    for (const { name, version } of await indexedDB.databases()) {
      const db = await result(indexedDB.open(name));
      const tables = {};
      for (const table of db.objectStoreNames) {
        const store = db.transaction(table).objectStore(table);
        const indexes = Object.fromEntries([...store.indexNames].map((index) => [index, store.index(index).keyPath]));
        const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
        const rows = await Promise.all(keys.map(async (key, at) => ({ key, value: await plain(values[at]) })));
        tables[table] = { keyPath: store.keyPath, indexes, rows };
      }
      db.close();
      databases[name] = { version, tables };
    }
    const all = { storage: await chrome.storage.local.get(), localStorage: { ...localStorage }, databases };
    return JSON.parse(JSON.stringify(all));
  });

/** Replaces all that Tabwire has on disk with a dump. Its databases get the versions that they had then. */
export const loadProfile = (page, dump) =>
  page.evaluate(async (text) => {
    const dump = JSON.parse(text, (_key, value) =>
      value?.blob && "type" in value ? new Blob([Uint8Array.fromBase64(value.blob)], { type: value.type }) : value,
    );
    localStorage.clear();
    Object.assign(localStorage, dump.localStorage);
    for (const { name } of await indexedDB.databases()) indexedDB.deleteDatabase(name);
    const loading = Object.entries(dump.databases).map(([name, { version, tables }]) => {
      indexedDB.deleteDatabase(name);
      const opening = indexedDB.open(name, version);
      opening.onupgradeneeded = () => {
        for (const [table, { keyPath, indexes, rows }] of Object.entries(tables)) {
          const store = opening.result.createObjectStore(table, { keyPath });
          for (const [index, path] of Object.entries(indexes)) store.createIndex(index, path);
          for (const { key, value } of rows) store.put(value, keyPath ? undefined : key);
        }
      };
      return new Promise((resolve, reject) => {
        opening.onsuccess = () => resolve(opening.result.close());
        opening.onerror = () => reject(opening.error);
      });
    });
    await Promise.all(loading);
    await chrome.storage.local.clear();
    await chrome.storage.local.set(dump.storage);
  }, JSON.stringify(dump));

/** As if the person had ticked "Remember sites" on the welcome page. `page` is any of Tabwire's own. */
export const agreeToRemembering = (page) =>
  page.evaluate(() => chrome.storage.local.set({ settings: { version: 1, data: { rememberSites: true } } }));
