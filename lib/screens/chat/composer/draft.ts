import { messageOf } from "../../../shared/util/errors";
import { createStore } from "../../../shared/util/store";
import type { MessageDraft } from "../answer/session";
import type { Attachment } from "../format";
import { lastResumePoint, saveResumePoint } from "../storage/resume-point";
import { fileAttachment, MAX_ATTACHMENTS } from "./attachments";
import type { MenuItem } from "./menu";
import { withOriginal } from "./originals";

/** A message that waits for its chat's answer to end. */
export interface Queued {
  id: string;
  chatId: string;
  message: MessageDraft;
}

interface DraftState extends MessageDraft {
  queued: Queued[];
  /** What was picked from a menu, and needs arguments first. */
  asking?: { item: MenuItem; schema: object };
  /** How many attachments are still being read. */
  reading: number;
  problems: string[];
}

const { text, origins } = lastResumePoint();

/** The message being written. It is apart from the chat, so that typing renders nothing else. */
export const draft = createStore<DraftState>({ text, origins, attachments: [], queued: [], reading: 0, problems: [] });

export function editDraft(changes: Partial<DraftState>): void {
  draft.update(changes);
  saveResumePoint({ text: draft.get().text, origins: draft.get().origins });
}

export const reportProblem = (error: unknown): void =>
  draft.update({ problems: [...new Set([...draft.get().problems, messageOf(error)])] });

export async function attach(read: () => Promise<Attachment[]> | Attachment[]): Promise<void> {
  draft.update({ reading: draft.get().reading + 1 });
  try {
    const added = await read();
    const attachments = [...draft.get().attachments, ...added];
    if (attachments.length > MAX_ATTACHMENTS) throw new Error(`A message can have ${MAX_ATTACHMENTS} attachments.`);
    draft.update({ attachments });
  } catch (error) {
    reportProblem(error);
  } finally {
    draft.update({ reading: draft.get().reading - 1 });
  }
}

/** One at a time, which keeps their order. A file that is refused doesn't hold up the others. */
export async function attachFiles(files: File[]): Promise<void> {
  draft.update({ problems: [] });
  for (const file of files) await attach(async () => [await withOriginal(await fileAttachment(file), file)]);
}

export function insertText(added: string, origin?: string): void {
  const before = draft.get();
  editDraft({
    text: [added, before.text.trim()].filter(Boolean).join("\n\n"),
    origins: origin ? [...new Set([...before.origins, origin])] : before.origins,
  });
}
