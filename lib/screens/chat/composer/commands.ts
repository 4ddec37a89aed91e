import { isObject, type JsonObject, parseJson } from "../../../shared/util/json";
import { type Entry, entriesOf, inputSchemaOf, runEntry } from "../../client/entries";
import { personHub } from "../../client/person";
import type { Session } from "../answer/session";
import { fillPrompt, variablesOf } from "../settings/saved-prompts";
import { resultAttachments, tabAttachment } from "./attachments";
import { setLeftOut, tabNote } from "./current-tab";
import { attach, draft, editDraft, insertText, reportProblem } from "./draft";
import type { Choice, MenuItem } from "./menu";
import { sendLater } from "./queue";

/** The JSON Schema of what to ask the person first, or nothing if the choice can be carried out at once. */
function questionsOf(choice: Choice): object | undefined {
  if (choice.kind === "tab") return undefined;
  if (choice.kind === "entry") {
    const schema: JsonObject = { ...inputSchemaOf(choice.entry) };
    // A tool always waits for Run: picking one from a list should never be enough to act.
    return choice.entry.kind === "tool" || Object.keys(schema.properties ?? {}).length ? schema : undefined;
  }
  const required = variablesOf(choice.prompt.text);
  const properties = Object.fromEntries(required.map((name) => [name, { type: "string" }]));
  return required.length ? { type: "object", properties, required } : undefined;
}

/** Reads `/name {"json": "arguments"}`. The name is the hub's, or a page's own if one tool has it. */
function typedCommand(text: string, entries: Entry[]): { entry: Entry; args: JsonObject } | undefined {
  const [, name, json] = /^\/(\S+)\s+(\{.*)$/s.exec(text.trim()) ?? [];
  if (!json) return undefined;
  const [entry, twin] = entries.filter((one) => one.kind === "tool" && (one.name === name || one.listed.name === name));
  if (!entry) throw new Error(`No open tab offers a tool named ${name}. Type / to see those that there are.`);
  if (twin) throw new Error(`Several tabs offer ${name}. Type /${name} and pick one from the list.`);
  const args = parseJson(json);
  if (!isObject(args)) throw new Error(`What follows /${name} is not valid JSON. Type only /${name} to get a form.`);
  return { entry, args };
}

/** Does what the person picked. `onTaken` is called once its arguments can no longer be lost. */
export async function carryOut(session: Session, choice: Choice, args: JsonObject, onTaken: () => void): Promise<void> {
  if (choice.kind === "tab") {
    setLeftOut(session, choice.tab.id, false);
    await attach(() => [tabAttachment(choice.tab)]);
  } else if (choice.kind === "saved") insertText(fillPrompt(choice.prompt.text, args as Record<string, string>));
  else {
    const { entry } = choice;
    if (entry.kind === "tool") return session.command(entry.listed, args, onTaken);
    const origin = entry.source?.origin;
    const result = await runEntry(personHub(), entry, args, {});
    const attachments = resultAttachments(result, entry.title ?? entry.name, origin);
    // A prompt's words will be sent as the person's own, so they go into the box to be read first.
    const words = attachments.flatMap((one) => (entry.kind === "prompt" && one.kind === "text" ? one.text : []));
    if (words.length) insertText(words.join("\n\n"), origin);
    await attach(() => attachments.filter(({ kind }) => !words.length || kind !== "text"));
  }
  onTaken();
}

/** Carries out what was picked from a list, or opens the form for its arguments. */
export function choose(session: Session, item: MenuItem): void {
  const schema = questionsOf(item.choice);
  if (schema) draft.update({ asking: { item, schema } });
  else carryOut(session, item.choice, {}, () => {}).catch(reportProblem);
}

/** Sends or queues what is in the box, or runs it if it is a command. The box is emptied only once the chat has it. */
export async function submitDraft(session: Session): Promise<void> {
  const { text, attachments, origins } = draft.get();
  const typed = typedCommand(text, entriesOf(personHub().get()));
  const { busy, chat } = session.get();
  if (typed && busy) throw new Error("A tool can be run once the answer has ended.");
  if (typed) return carryOut(session, { kind: "entry", entry: typed.entry }, typed.args, () => editDraft({ text: "" }));
  // The person may have typed on while the chat's lock was being taken.
  const onTaken = (): void =>
    editDraft({ text: draft.get().text.replace(text, ""), attachments: [], origins: [], problems: [] });
  const message = { text: text.trim(), attachments, origins, tab: tabNote(chat) };
  if (!busy) return session.send(message, { onTaken });
  onTaken();
  return sendLater(session, message);
}
