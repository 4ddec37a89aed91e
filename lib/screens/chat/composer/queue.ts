import type { MessageDraft, Session } from "../answer/session";
import { draft, editDraft, type Queued } from "./draft";

function leaveQueue(queued: Queued): void {
  editDraft({ queued: draft.get().queued.filter((one) => one !== queued) });
}

/** Puts a queued message back into the box, before what has been typed since. */
export function takeBack(queued: Queued): void {
  const [now, { text, attachments, origins }] = [draft.get(), queued.message];
  leaveQueue(queued);
  editDraft({
    text: [text, now.text].filter(Boolean).join("\n\n"),
    attachments: [...attachments, ...now.attachments],
    origins: [...origins, ...now.origins],
  });
}

/** Sends a message once the answer has ended well. After a stop or a failure, the person gets it back to decide. */
export async function sendLater(session: Session, message: MessageDraft): Promise<void> {
  const queued = { id: crypto.randomUUID(), session, message };
  const isQueued = (): boolean => draft.get().queued.includes(queued);
  editDraft({ queued: [...draft.get().queued, queued] });
  while (session.get().busy) await session.nextChange();
  if (isQueued() && session.get().chat.status.kind === "idle")
    await session.send(message, { onTaken: () => leaveQueue(queued) });
  if (isQueued()) takeBack(queued);
}
