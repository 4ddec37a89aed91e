import { sendErrand } from "../../data/storage/errands";
import type { AnswerRequest } from "../../shared/protocol/offscreen";
import { pause } from "../../shared/util/time";
import { Session } from "../chat/answer/session";
import { loadChat, takingOver } from "../chat/storage/database";
import { isInSight } from "../chat/window/sight";
import { keepOpenFor } from "./lifetime";

/** The next message then starts at once, and with the tools that the provider has cached. */
const LINGER_MS = 270_000;

/** By chat: its latest request, which a panel sends again if the worker stops before it has replied. */
const latest = new Map<string, { revision: number; started: Promise<void> }>();

async function answerChat(request: AnswerRequest, onStarted: () => void): Promise<void> {
  const { chatId, revision } = request;
  const saved = await loadChat(chatId);
  // Its panel has closed, and another has found the chat cut off.
  if (saved?.revision !== revision) return onStarted();
  const session = new Session(saved, { isAnswerer: true });
  await takingOver(chatId, () => {
    onStarted();
    return session.answerHere(request);
  }).finally(session.close);
  const { title, status } = session.get().chat;
  if (status.kind !== "stopped" && !(await isInSight(chatId)))
    await sendErrand("announceAnswer", { chatId, title, isFinished: status.kind === "idle" });
}

/** Takes an answer over from the panel that asked for it. */
export function startAnswer(request: AnswerRequest): Promise<void> {
  const before = latest.get(request.chatId);
  if (before?.revision === request.revision) return before.started;
  const { promise: started, resolve, reject } = Promise.withResolvers<void>();
  latest.set(request.chatId, { revision: request.revision, started });
  void keepOpenFor(async () => {
    await answerChat(request, resolve).catch(reject);
    await pause(LINGER_MS);
  });
  return started;
}
