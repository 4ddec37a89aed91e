import { transact } from "../../../data/views/database";
import { markRead, wantsReply } from "../../../data/views/entries";
import { entryRows, viewRows } from "../../../data/views/rows";
import type { Session } from "../answer/session";
import type { Attachment } from "../format";
import { tabNote } from "./current-tab";
import { sendLater } from "./queue";

/** What `wait_for_input` would give, if it holds a click or an answer. It then counts as collected. */
const takeInput = (key: string): Promise<Attachment | undefined> =>
  transact(async (transaction) => {
    const [view, entries] = await Promise.all([viewRows.get(transaction, key), entryRows.get(transaction, key)]);
    const { unread: events, values } = entries;
    if (!events.some(wantsReply)) return undefined;
    await entryRows.put(transaction, key, markRead(entries, events));
    return { kind: "text", name: view.title, text: JSON.stringify({ scene_id: view.sceneId, events, values }) };
  });

/** Goes on with the chat after a click in its view, unless the answer under way collects that click, or ends badly. */
export async function resumeWithInput(session: Session, key: string): Promise<void> {
  const wasBusy = session.get().busy;
  while (session.get().busy) await session.nextChange();
  const { chat } = session.get();
  if (chat.status.kind === "running" || (wasBusy && chat.status.kind !== "idle")) return;
  const input = await takeInput(key);
  if (!input) return;
  const message = { text: "I answered in the view.", attachments: [input], origins: [], tab: tabNote(chat) };
  await (chat.status.kind === "idle" ? sendLater(session, message) : session.send(message, { onTaken() {} }));
}
