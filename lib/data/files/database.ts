import { z } from "zod";
import { MAX_FILE_BYTES } from "../../shared/files/link";
import type { Format } from "../../shared/storage/format";
import { StorageError, wrap } from "../../shared/storage/format";
import { defineDatabase } from "../storage/database";
import { unwrapReadable } from "../storage/problems";

const DAY_MS = 24 * 60 * 60 * 1000;

const Owner = z.union([z.object({ chat: z.string() }), z.object({ client: z.string(), name: z.string() })]);

const StoredFile = z.object({
  id: z.string(),
  name: z.string(),
  mimeType: z.string(),
  size: z.int(),
  /** The sites that it came from. A file that the person gave has none. */
  origins: z.array(z.string()),
  owner: Owner,
  savedAt: z.number(),
  /** A schedule makes files without end, and outlasts the chat that made it. */
  isOfSchedule: z.boolean().optional(),
});

export type FileOwner = z.infer<typeof Owner>;
export type StoredFile = z.infer<typeof StoredFile>;

export interface NewFile extends Pick<StoredFile, "name" | "mimeType" | "origins" | "isOfSchedule"> {
  blob: Blob;
}

const FILE_FORMAT: Format<StoredFile> = { label: "your files", version: 1, schema: StoredFile };

/** The bytes are in a table of their own, so that a list of files loads none. */
const TABLES = ["files", "blobs"];

const database = defineDatabase({
  name: "files",
  label: FILE_FORMAT.label,
  upgrades: [
    (db) => {
      db.createObjectStore("files", { keyPath: "id" }).createIndex("owner", "owner");
      db.createObjectStore("blobs");
    },
  ],
});

export const onFilesChange = database.onChange;

export const ownerKey = (owner: FileOwner): string =>
  "chat" in owner ? `chat ${owner.chat}` : `client ${owner.client}`;

export const lastsOneDay = ({ owner, isOfSchedule }: StoredFile): boolean => "client" in owner || !!isOfSchedule;

const hasExpired = (file: StoredFile): boolean => lastsOneDay(file) && Date.now() - file.savedAt > DAY_MS;

/** One owner's files, or everyone's. Newest first. Those whose day is over are deleted on the way. */
export async function listFiles(owner?: FileOwner): Promise<StoredFile[]> {
  const rows = await database.read((db) => db.getAllFromIndex("files", "owner", owner && ownerKey(owner)));
  const files = unwrapReadable(FILE_FORMAT, rows);
  await deleteFiles(files.filter(hasExpired));
  return files.filter((file) => !hasExpired(file)).sort((a, b) => b.savedAt - a.savedAt);
}

export async function getFile(id: string): Promise<StoredFile | undefined> {
  const row: unknown = await database.read((db) => db.get("files", id));
  return unwrapReadable(FILE_FORMAT, row ? [row] : []).find((file) => !hasExpired(file));
}

/** A file's bytes. Throws a `StorageError` if it has been deleted. */
export async function readBlob(id: string): Promise<Blob> {
  const blob: unknown = (await getFile(id)) && (await database.read((db) => db.get("blobs", id)));
  if (blob instanceof Blob) return blob;
  throw new StorageError("Tabwire no longer has this file.");
}

let lastSavedAt = 0;

/** Throws a `StorageError` if the file is too large, or there is no room. */
export async function addFile(owner: FileOwner, { blob, ...facts }: NewFile): Promise<StoredFile> {
  if (blob.size > MAX_FILE_BYTES)
    throw new StorageError(`${facts.name} is over the limit of 50 MB for a file, so Tabwire didn't keep it.`);
  // A name means the newest file that has it, so no two may share a time.
  lastSavedAt = Math.max(Date.now(), lastSavedAt + 1);
  const file: StoredFile = { ...facts, id: crypto.randomUUID(), size: blob.size, owner, savedAt: lastSavedAt };
  const row = { ...wrap(FILE_FORMAT, file), id: file.id, owner: ownerKey(owner) };
  await database.write((db) => {
    const transaction = db.transaction(TABLES, "readwrite");
    return Promise.all([
      transaction.objectStore("files").add(row),
      transaction.objectStore("blobs").add(blob, file.id),
      transaction.done,
    ]);
  });
  return file;
}

export async function deleteFiles(files: Pick<StoredFile, "id">[]): Promise<void> {
  if (!files.length) return;
  await database.write((db) => {
    const transaction = db.transaction(TABLES, "readwrite");
    const deletions = TABLES.flatMap((table) => files.map(({ id }) => transaction.objectStore(table).delete(id)));
    return Promise.all([...deletions, transaction.done]);
  });
}

export const deleteFilesOfChat = async (chat: string): Promise<void> => deleteFiles(await listFiles({ chat }));
