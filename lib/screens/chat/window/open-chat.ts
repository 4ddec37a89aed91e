import { messageOf } from "../../../shared/util/errors";
import { createStore } from "../../../shared/util/store";
import { firstFrame } from "../../client/first-frame";
import { Session } from "../answer/session";
import { draft, reportProblem } from "../composer/draft";
import { showQueueOf } from "../composer/queue";
import { type Chat, newChat } from "../format";
import { loadChat } from "../storage/database";
import { lastResumePoint, recoverResumePoint, saveResumePoint } from "../storage/resume-point";

/** The chat that this window shows. There is none until the last one has been read. */
export const openChat = createStore<{ session?: Session; problem?: string }>({});

/** Chats that the person left while they were answering. Their queued messages are still to be sent. */
const background = new Set<Session>();

let stopNoting: (() => void) | undefined;
let noted: string | undefined;

/** An empty chat isn't noted, so that the panel can open on a new one without waiting for the database. */
function noteChat(): void {
  const chat = openChat.get().session?.get().chat;
  const chatId = chat?.messages.length ? chat.id : "";
  if (chatId !== noted) saveResumePoint({ chatId });
  noted = chatId;
}

function show(session: Session, problem?: string): void {
  const before = openChat.get().session;
  if (before) background.add(before);
  background.delete(session);
  for (const other of background) {
    if (other.get().busy) continue;
    other.close();
    background.delete(other);
  }
  openChat.update({ session, problem });
  stopNoting?.();
  stopNoting = session.subscribe(noteChat);
  noteChat();
  showQueueOf(session.get().chat).catch(reportProblem);
}

/** A new chat keeps the choice of tools, which the person can see beside the box. */
export function startChat(problem?: string, start?: Pick<Chat, "id" | "read">): void {
  const before = openChat.get().session?.get().chat;
  show(new Session({ ...newChat(before && { selection: before.selection }), ...start }), problem);
}

export async function showChat(id: string): Promise<void> {
  const live = [openChat.get().session, ...background].find((session) => session?.get().chat.id === id);
  if (live) return show(live);
  try {
    const saved = await loadChat(id);
    if (saved) show(new Session(saved));
    else startChat();
  } catch (error) {
    startChat(messageOf(error));
  }
}

export async function restoreChat(): Promise<void> {
  // A notification's click names its chat.
  const named = new URLSearchParams(location.search).get("chat");
  if (named) return showChat(named);
  if (!lastResumePoint().chatId) {
    startChat();
    await firstFrame;
  }
  const recovered = await recoverResumePoint();
  if (recovered) draft.update({ text: recovered.text, origins: recovered.origins });
  const isShown = !!openChat.get().session;
  const { chatId } = lastResumePoint();
  if (chatId && (recovered || !isShown)) await showChat(chatId);
  else if (!isShown) startChat();
}
