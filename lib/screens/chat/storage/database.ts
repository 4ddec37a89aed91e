import { deleteFilesOfChat } from "../../../data/files/database";
import { defineDatabase } from "../../../data/storage/database";
import { heldLocks } from "../../../data/storage/locks";
import { unwrap, type Wrapped, wrap } from "../../../shared/storage/format";
import { messageOf } from "../../../shared/util/errors";
import { type Chat, type ChatHead, HEAD_FORMAT, MESSAGE_FORMAT, type Message } from "../format";

interface HeadRow extends Wrapped {
  id: string;
  /** Counts saves. A message's row has the revision that wrote it, so a window can fetch just what it lacks. */
  revision: number;
  count: number;
}

interface MessageRow extends Wrapped {
  chat: string;
  index: number;
  revision: number;
}

/** A chat as the database has it. */
export interface StoredChat {
  chat: Chat;
  revision: number;
}

/** What the person may change from any window, even while another is answering. */
export type ChatSettings = Pick<ChatHead, "title" | "selection" | "roleId" | "tabsLeftOut">;

export const settingsOf = ({ title, selection, roleId, tabsLeftOut }: ChatHead): ChatSettings => ({
  title,
  selection,
  roleId,
  tabsLeftOut,
});

const TABLES = ["heads", "messages"];

const database = defineDatabase({
  name: "chats",
  label: HEAD_FORMAT.label,
  upgrades: [
    (db) => {
      db.createObjectStore("heads", { keyPath: "id" });
      db.createObjectStore("messages", { keyPath: ["chat", "index"] }).createIndex("revision", ["chat", "revision"]);
    },
  ],
});

export const onChatsChange = database.onChange;

const from = (id: string, first: number): IDBKeyRange => IDBKeyRange.bound([id, first], [id, Infinity]);
const lockOf = (id: string): string => `chat:${id}`;

export const STILL_ANSWERING = "This chat is still answering. Wait for it, or stop it.";
/** Each window that follows an answer holds the lock for a moment as that answer ends. */
const LOCK_WAIT_MS = 2000;

/** Does `work` as the only page that writes this chat's messages, or throws if another is. */
export function whileOwning<T>(id: string, work: () => Promise<T>): Promise<T> {
  const signal = AbortSignal.timeout(LOCK_WAIT_MS);
  return navigator.locks.request(lockOf(id), { signal }, work).catch((error: unknown) => {
    throw error === signal.reason ? new Error(STILL_ANSWERING) : error;
  });
}

/** Takes the lock straight from its holder, whose request rejects. Were it free in between, the chat would look cut off. */
export const takingOver = (id: string, work: () => Promise<void>): Promise<void> =>
  navigator.locks.request(lockOf(id), { steal: true }, work);

/** The IDs of those that are answering. A status alone may be left from before a crash. */
export async function runningAmong(heads: ChatHead[]): Promise<string[]> {
  const held = await heldLocks();
  return heads.filter(({ id, status }) => status.kind === "running" && held.has(lockOf(id))).map(({ id }) => id);
}

/** Does `work` once the chat's lock is free. Chrome frees it when the window that holds it closes. */
export const onceOwning = (id: string, work: () => Promise<void>): Promise<void> =>
  navigator.locks.request(lockOf(id), work);

/** Newest first. One that can't be read is reported and kept, and hides no other. */
export async function listChats(): Promise<{ heads: ChatHead[]; problems: string[] }> {
  const heads: ChatHead[] = [];
  const problems = new Set<string>();
  for (const row of await database.read((db) => db.getAll("heads"))) {
    try {
      heads.push(unwrap(HEAD_FORMAT, row));
    } catch (error) {
      problems.add(messageOf(error));
    }
  }
  return { heads: heads.sort((a, b) => b.updatedAt - a.updatedAt), problems: [...problems] };
}

/** Reads only the messages that have changed since `known`. */
export function loadChat(id: string, known?: StoredChat): Promise<StoredChat | undefined> {
  return database.read(async (db) => {
    const transaction = db.transaction(TABLES);
    const head: HeadRow | undefined = await transaction.objectStore("heads").get(id);
    if (!head) return undefined;
    const changes = transaction.objectStore("messages").index("revision");
    const rows: MessageRow[] = await changes.getAll(from(id, (known?.revision ?? 0) + 1));
    const messages: Message[] = known?.chat.messages.slice(0, head.count) ?? [];
    for (const row of rows) messages[row.index] = unwrap(MESSAGE_FORMAT, row);
    return { chat: { ...unwrap(HEAD_FORMAT, head), messages }, revision: head.revision };
  });
}

/** Writes the messages that differ from `known`'s. The caller owns the chat. Stored settings win over its own. */
export function saveChat(chat: Chat, known?: StoredChat): Promise<StoredChat> {
  return database.write(async (db) => {
    const transaction = db.transaction(TABLES, "readwrite");
    const [heads, messages] = [transaction.objectStore("heads"), transaction.objectStore("messages")];
    const before: HeadRow | undefined = await heads.get(chat.id);
    const stored = before && unwrap(HEAD_FORMAT, before);
    const revision = (before?.revision ?? 0) + 1;
    const count = chat.messages.length;
    const head = {
      ...chat,
      ...(known && stored?.title ? settingsOf(stored) : {}),
      read: [...new Set([...(stored?.read ?? []), ...chat.read])],
    };
    // All is wrapped before the first write, so that bad data can't leave half a chat.
    const headRow: HeadRow = { ...wrap(HEAD_FORMAT, head), id: chat.id, revision, count };
    const rows = chat.messages.flatMap((message, index): MessageRow[] =>
      before && message === known?.chat.messages[index]
        ? []
        : [{ ...wrap(MESSAGE_FORMAT, message), chat: chat.id, index, revision }],
    );
    await Promise.all([
      heads.put(headRow),
      messages.delete(from(chat.id, count)),
      ...rows.map((row) => messages.put(row)),
      transaction.done,
    ]);
    return { chat, revision };
  });
}

export function amendChat(id: string, changes: Partial<ChatSettings>): Promise<void> {
  return database.write(async (db) => {
    const { store, done } = db.transaction("heads", "readwrite");
    const row: HeadRow | undefined = await store.get(id);
    await Promise.all([
      row && store.put({ ...row, ...wrap(HEAD_FORMAT, { ...unwrap(HEAD_FORMAT, row), ...changes }) }),
      done,
    ]);
  });
}

export const getChat = async (id: string): Promise<Chat | undefined> => (await loadChat(id))?.chat;

/** Of every chat, whether or not it can be read. */
export const chatIds = async (): Promise<string[]> => (await database.read((db) => db.getAllKeys("heads"))).map(String);

/** Adds all of these chats or, if one fails or its ID is taken, none. */
export function addChats(chats: Chat[]): Promise<void> {
  return database.write(async (db) => {
    const revision = 1;
    const heads = chats.map(
      (chat): HeadRow => ({ ...wrap(HEAD_FORMAT, chat), id: chat.id, revision, count: chat.messages.length }),
    );
    const rows = chats.flatMap(({ id, messages }) =>
      messages.map((message, index): MessageRow => ({ ...wrap(MESSAGE_FORMAT, message), chat: id, index, revision })),
    );
    const transaction = db.transaction(TABLES, "readwrite");
    await Promise.all([
      ...heads.map((head) => transaction.objectStore("heads").add(head)),
      ...rows.map((row) => transaction.objectStore("messages").put(row)),
      transaction.done,
    ]);
  });
}

/** Takes no lock, so it is for chats that no window is running. */
export const removeChats = (ids: string[]): Promise<void> =>
  database.write(async (db) => {
    const transaction = db.transaction(TABLES, "readwrite");
    await Promise.all([
      ...ids.map((id) => transaction.objectStore("heads").delete(id)),
      ...ids.map((id) => transaction.objectStore("messages").delete(from(id, 0))),
      transaction.done,
    ]);
  });

export const deleteChat = (id: string): Promise<void> =>
  whileOwning(id, () => removeChats([id]).then(() => deleteFilesOfChat(id)));
