import { z } from "zod";
import { heldLocks } from "../../../data/storage/locks";
import type { Format } from "../../../shared/storage/format";
import { unwrap, wrap } from "../../../shared/storage/format";
import { Attachment } from "../format";
import { DRAFT_TABLE, draftDatabase } from "./resume-point";

const KeptMessage = z.object({
  text: z.string(),
  attachments: z.array(Attachment),
  origins: z.array(z.string()),
  /** The file that each attachment was made from. */
  blobs: z.array(z.instanceof(Blob).optional()),
});
type KeptMessage = z.infer<typeof KeptMessage>;

const KEPT_FORMAT: Format<KeptMessage> = { label: "your queued message", version: 1, schema: KeptMessage };

const prefixOf = (chatId: string): string => `queued ${chatId} `;

/** Keys sort in the order that the messages were queued. */
export const newQueueKey = (chatId: string): string =>
  prefixOf(chatId) + (performance.timeOrigin + performance.now()).toFixed(3) + crypto.randomUUID();

/** Stores a queued message. It is this window's until `released`, or until the window closes. */
export function keepQueued(key: string, message: KeptMessage, released: Promise<unknown>): void {
  void navigator.locks.request(key, () => released);
  // A failed write is shown on every screen.
  draftDatabase.write((db) => db.put(DRAFT_TABLE, wrap(KEPT_FORMAT, message), key)).catch(() => {});
}

export function forgetQueued(key: string): void {
  draftDatabase.write((db) => db.delete(DRAFT_TABLE, key)).catch(() => {});
}

/** Removes and gives a chat's queued messages that no window is going to send. */
export async function takeLeftQueued(chatId: string): Promise<KeptMessage[]> {
  const range = IDBKeyRange.bound(prefixOf(chatId), `${prefixOf(chatId)}~`);
  const keys = await draftDatabase.read((db) => db.getAllKeys(DRAFT_TABLE, range));
  if (!keys.length) return [];
  const held = await heldLocks();
  const left = keys.filter((key) => !held.has(String(key)));
  return draftDatabase.write(async (db) => {
    const { store, done } = db.transaction(DRAFT_TABLE, "readwrite");
    const rows = await Promise.all(left.map((key) => store.get(key)));
    const messages = rows.filter(Boolean).map((row) => unwrap(KEPT_FORMAT, row));
    await Promise.all([...left.map((key) => store.delete(key)), done]);
    return messages;
  });
}
