import type { IDBPTransaction } from "idb";
import { z } from "zod";
import { type Format, unwrap, wrap } from "../../shared/storage/format";
import { ENTRIES, LABEL, type Transaction, VERSIONS, VIEW_FORMAT, VIEWS, type View } from "./database";
import { Elements } from "./elements";
import { Entries } from "./entries";
import { unknownView } from "./errors";

const Version = z.object({ title: z.string(), elements: Elements, isForm: z.boolean() });
export type Version = z.infer<typeof Version>;

/** Versions 2 and 3 only add kinds, fields and events, which an older Tabwire would drop or take for damage. */
const common = { label: LABEL, version: 3, migrations: { 1: (row: unknown) => row, 2: (row: unknown) => row } };

export const VERSION_FORMAT: Format<Version> = { ...common, schema: Version };
export const ENTRIES_FORMAT: Format<Entries> = { ...common, schema: Entries };

export type Reading = IDBPTransaction<unknown, string[], "readonly" | "readwrite">;

function table<T, Key extends IDBValidKey>(name: string, format: Format<T>) {
  async function find(transaction: Reading, key: Key): Promise<T | undefined> {
    const row: unknown = await transaction.objectStore(name).get(key);
    return row === undefined ? undefined : unwrap(format, row);
  }
  return {
    find,
    async get(transaction: Reading, key: Key): Promise<T> {
      const value = await find(transaction, key);
      if (value === undefined) throw unknownView();
      return value;
    },
    put: (transaction: Transaction, key: Key, value: T): Promise<unknown> =>
      transaction.objectStore(name).put(wrap(format, value), key),
  };
}

export const viewRows = table<View, string>(VIEWS, VIEW_FORMAT);
export const versionRows = table<Version, [key: string, number: number]>(VERSIONS, VERSION_FORMAT);
export const entryRows = table<Entries, string>(ENTRIES, ENTRIES_FORMAT);
