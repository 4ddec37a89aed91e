import type { MessageDraft, Session } from "../answer/session";
import type { Chat } from "../format";
import { forgetQueued, keepQueued, newQueueKey, takeLeftQueued } from "../storage/queued";
import { draft, editDraft, type Queued } from "./draft";
import { restoreUnsentBytes, unsentBytesOf } from "./originals";

/** The chat that the box belongs to now. */
let shownId: string | undefined;

function leaveQueue(leaving: Queued[]): void {
  draft.update({ queued: draft.get().queued.filter((one) => !leaving.includes(one)) });
}

function forget(leaving: Queued[]): void {
  leaveQueue(leaving);
  for (const { id } of leaving) forgetQueued(id);
}

/** In their order, before what has been typed since. */
function putInBox(messages: MessageDraft[]): void {
  const all = [...messages, draft.get()];
  editDraft({
    text: all.flatMap(({ text }) => text || []).join("\n\n"),
    attachments: all.flatMap(({ attachments }) => attachments),
    origins: all.flatMap(({ origins }) => origins),
  });
}

export function takeBack(queued: Queued[]): void {
  forget(queued);
  putInBox(queued.map(({ message }) => message));
}

/** Gives the box to a chat, with what was queued there and never sent. */
export async function showQueueOf({ id, messages }: Chat): Promise<void> {
  shownId = id;
  const left = messages.length ? await takeLeftQueued(id) : [];
  for (const { attachments, blobs } of left)
    for (const [index, attachment] of attachments.entries()) restoreUnsentBytes(attachment, blobs[index]);
  if (left.length) putInBox(left);
}

/**
 * Sends a message once the answer has ended well. After a stop or a failure, or if the panel closes first,
 * the person gets it back to decide, when that chat is on screen.
 */
export async function sendLater(session: Session, message: MessageDraft): Promise<void> {
  const chatId = session.get().chat.id;
  const queued = { id: newQueueKey(chatId), chatId, message };
  const isQueued = (): boolean => draft.get().queued.includes(queued);
  const released = Promise.withResolvers<void>();
  keepQueued(queued.id, { ...message, blobs: message.attachments.map(unsentBytesOf) }, released.promise);
  draft.update({ queued: [...draft.get().queued, queued] });
  while (session.get().busy) await session.nextChange();
  if (isQueued() && session.get().chat.status.kind === "idle")
    await session.send(message, { onTaken: () => forget([queued]) });
  if (isQueued()) {
    const unsent = draft.get().queued.filter((one) => one.chatId === chatId);
    if (chatId === shownId) takeBack(unsent);
    else leaveQueue(unsent);
  }
  released.resolve();
}
