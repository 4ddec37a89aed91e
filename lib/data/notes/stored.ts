import { z } from "zod";
import { webOriginOf } from "../../shared/util/web-tabs";
import { defineStored } from "../storage/stored";

export const SAVE_NOTE_TOOL = "save_note";

/** As much as an approval shows of a value, so that no note is kept unread. */
export const MAX_NOTE_LENGTH = 400;

export const Note = z.object({
  id: z.string(),
  text: z.string().min(1).max(MAX_NOTE_LENGTH),
  /** The site that it is about. Empty for a note that holds everywhere. */
  origin: z.string().refine((origin) => !origin || webOriginOf(origin) === origin, "it must be a site's origin"),
});
export type Note = z.infer<typeof Note>;

/** What models are told in later chats. The person has written or allowed each one. */
export const savedNotes = defineStored<Note[]>({
  key: "notes",
  label: "your notes",
  version: 1,
  schema: z.array(Note),
  initial: [],
});

type Content = Omit<Note, "id">;

export const hasNote = (list: Note[], { text, origin }: Content): boolean =>
  list.some((note) => note.text === text && note.origin === origin);

export const withNote = (list: Note[], { text, origin }: Content): Note[] =>
  hasNote(list, { text, origin }) ? list : [...list, { id: crypto.randomUUID(), text, origin }];
