import { sendErrand } from "../../../data/storage/errands";
import { heldLocks } from "../../../data/storage/locks";
import { tracing } from "../../../shared/util/errors";

const lockOf = (chatId: string): string => `chat-in-sight:${chatId}`;

/** Says that the person can see this chat, until the returned function is called or the panel closes. */
export function keepInSight(chatId: string): () => void {
  const { promise, resolve } = Promise.withResolvers<void>();
  void navigator.locks.request(lockOf(chatId), { mode: "shared" }, () => promise);
  sendErrand("markSeen", chatId).catch(tracing("marking a chat as seen"));
  return resolve;
}

export const isInSight = async (chatId: string): Promise<boolean> => (await heldLocks()).has(lockOf(chatId));
