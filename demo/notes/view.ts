import { attempt, byId, element, field, redraw } from "../common/dom";
import { changeNote, createNote, deleteNote, type Note, notebook, searchNotes, titleOf } from "./notebook";

const query = byId<HTMLInputElement>("query");
const editor = byId<HTMLFormElement>("editor");
const problem = byId("problem");
const title = field(editor, "title");
const tags = field(editor, "tags");
const body = field(editor, "body");
let openId = "";

const typedTags = (): string[] =>
  tags.value
    .split(",")
    .map((tag) => tag.trim())
    .filter(Boolean);

function open(id: string): void {
  openId = id;
  draw();
}

function noteButton(note: Note): HTMLElement {
  const button = element(
    "button",
    { id: `note-${note.id}`, ariaCurrent: note.id === openId ? "true" : null, onclick: () => open(note.id) },
    element("strong", {}, titleOf(note)),
    element("span", { className: "muted" }, note.body.slice(0, 120) || "No text yet"),
    element("span", {}, ...note.tags.map((tag) => element("span", { className: "tag" }, tag))),
  );
  return element("li", {}, button);
}

function drawEditor(note: Note): void {
  // Writing to a field that already agrees would move the caret, or swallow a comma just typed.
  if (title.value !== note.title) title.value = note.title;
  if (body.value !== note.body) body.value = note.body;
  if (String(typedTags()) !== String(note.tags)) tags.value = note.tags.join(", ");
  const when = new Date(note.updated).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  byId("saved").textContent = `Saved ${when}`;
}

function draw(): void {
  const found = searchNotes({ query: query.value });
  const shown = notebook.get().notes.find(({ id }) => id === openId) ?? found[0];
  openId = shown?.id ?? "";
  redraw(byId("notes"), found.map(noteButton));
  byId("no-notes").hidden = found.length > 0;
  editor.hidden = !shown;
  if (shown) drawEditor(shown);
}

export function showNotes(): void {
  query.addEventListener("input", draw);
  editor.addEventListener("input", () =>
    attempt(problem, () => changeNote(openId, { title: title.value, body: body.value, tags: typedTags() })),
  );
  byId("new").addEventListener("click", () => {
    query.value = "";
    attempt(problem, () => open(createNote({ title: "", body: "", tags: [] }).id));
    title.focus();
  });
  byId("delete").addEventListener("click", () => {
    if (confirm("Delete this note for good?")) attempt(problem, () => deleteNote(openId));
  });
  notebook.watch(draw);
}
