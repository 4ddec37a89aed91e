import type { ReactNode } from "react";
import { MAX_NOTE_LENGTH, type Note, savedNotes } from "../../lib/data/notes/stored";
import { typedOrigin } from "../../lib/screens/approvals/sites";
import { siteOf } from "../../lib/screens/client/groups";
import { countOf } from "../../lib/shared/util/format";
import { AreaField } from "../ui/labelled";
import { type FieldsProps, type Heading, NamedList } from "./NamedList";

const BY_SITE: Heading<Note> = {
  key: "origin",
  label: "Site",
  hint: "Such as example.com. Leave it empty for a note that holds in every chat.",
  parse: ({ origin }) => (origin.trim() ? typedOrigin(origin) : ""),
  titleOf: ({ text }) => text,
};

function NoteFields({ item: { text }, onChange }: FieldsProps<Note>): ReactNode {
  const excess = text.length - MAX_NOTE_LENGTH;
  const error = excess > 0 ? `This is ${countOf(excess, "character")} too long. Split it into two notes.` : undefined;
  return (
    <AreaField
      // With `maxLength`, the end of a pasted text would go without a word.
      ref={(area) => area?.setCustomValidity(error ?? (text.trim() ? "" : "Write the note."))}
      label="Note"
      hint={`A preference, or how the site works, in up to ${MAX_NOTE_LENGTH} characters.`}
      error={error}
      className="min-h-28"
      value={text}
      onChange={({ target }) => onChange({ text: target.value })}
    />
  );
}

export default function NotesSection(): ReactNode {
  return (
    <NamedList<Note>
      stored={savedNotes}
      noun="note"
      about="What the model is told in later chats. Ask it to remember something, or write a note here."
      blank={{ origin: "", text: "" }}
      heading={BY_SITE}
      summaryOf={({ origin }) => (origin ? `On ${siteOf(origin)}` : "In every chat")}
      Fields={NoteFields}
    />
  );
}
