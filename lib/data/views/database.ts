import type { IDBPDatabase, IDBPTransaction } from "idb";
import { z } from "zod";
import { type Format, unwrap } from "../../shared/storage/format";
import { defineDatabase } from "../storage/database";
import { ViewError } from "./errors";

export const LABEL = "your views";
export const VIEWS = "scenes";
export const VERSIONS = "versions";
export const ENTRIES = "entries";
export const BY_CLIENT = "client";
const BY_CALL = "call";

/** What is known of a view without loading its elements. */
const View = z.object({
  /** Made of its owner and its `sceneId`, so that no client can name another's. */
  key: z.string(),
  /** The `scene_id` that its client gave it. */
  sceneId: z.string(),
  client: z.object({ id: z.string(), name: z.string() }),
  title: z.string(),
  /** The start of its text, for searching. */
  words: z.string(),
  tags: z.array(z.string()),
  isStarred: z.boolean(),
  /** It is listed apart, until its client draws it anew. */
  isArchived: z.boolean(),
  /** The origins that its client had read when it drew or changed it. It never shrinks. */
  read: z.array(z.string()),
  /** It has been brought into a chat and not changed since, so a patch makes a new version. */
  isBrought: z.boolean().optional(),
  updatedAt: z.number(),
  /** Counts every change to the elements. */
  revision: z.int(),
  /** Oldest first. The last is the current one. */
  versions: z.array(z.object({ number: z.int(), time: z.number(), bytes: z.int(), copyOf: z.int().optional() })).min(1),
  /** Why the view needs attention, and since when. Absent once the person has seen it. */
  call: z.object({ time: z.number(), reason: z.enum(["drawn", "waiting"]) }).optional(),
});
export type View = z.infer<typeof View>;

export const VIEW_FORMAT: Format<View> = {
  label: LABEL,
  version: 3,
  schema: View,
  migrations: {
    1: (view) => ({ ...(view as object), tags: [], read: [] }),
    2: (view) => ({ ...(view as object), isStarred: false, isArchived: false }),
  },
};

export const currentNumber = ({ versions }: View): number => versions.at(-1)?.number ?? 0;

export const viewsDatabase = defineDatabase({
  name: "views",
  label: LABEL,
  upgrades: [
    (db) => {
      const views = db.createObjectStore(VIEWS);
      views.createIndex(BY_CLIENT, "data.client.id");
      views.createIndex(BY_CALL, "data.call.time");
      db.createObjectStore(VERSIONS);
      db.createObjectStore(ENTRIES);
    },
  ],
});

export type Transaction = IDBPTransaction<unknown, string[], "readwrite">;

/** All of `work` is saved, or none. Transactions run in order, also between the worker and the screens. */
export async function transact<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
  const result = await viewsDatabase.write(async (db: IDBPDatabase) => {
    const transaction = db.transaction([VIEWS, VERSIONS, ENTRIES], "readwrite");
    transaction.done.catch(() => {});
    try {
      const value = await work(transaction);
      await transaction.done;
      return { value };
    } catch (error) {
      await Promise.try(() => transaction.abort()).catch(() => {});
      // A `ViewError` is the caller's mistake, so it must not be shown as a storage failure.
      if (error instanceof ViewError) return { error };
      throw error;
    }
  });
  if (result.error) throw result.error;
  return result.value;
}

/** The rows that can be read. One that can't must not hide the others. */
export const readableViews = (rows: unknown[]): View[] =>
  rows.flatMap((row) => {
    try {
      return [unwrap(VIEW_FORMAT, row)];
    } catch {
      return [];
    }
  });

/** The views that the person has yet to see, newest first. */
export const readUnseenViews = async (): Promise<View[]> =>
  readableViews(await viewsDatabase.read((db) => db.getAllFromIndex(VIEWS, BY_CALL))).reverse();
