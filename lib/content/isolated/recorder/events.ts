import type { About, Named, Recorded } from "../../../shared/protocol/recording";
import { NAMED_REF, nameOfChoice } from "../../../shared/recipes/placeholders";
import { holdsPart } from "../../../shared/recipes/qualifiers";
import { shorten } from "../../../shared/util/format";
import { codeEditorOf, drawnCodeIn, editedTextOf } from "../reader/editors";
import { withoutAccessKey } from "../reader/find";
import type { Line } from "../reader/lines";
import { lineAt, nameLine } from "../reader/locator";
import { labelsOf, nameOf, textIn } from "../reader/names";
import { isSecret, takesText } from "../reader/secrets";
import { ancestorsOf, is, isElement, matches, membersOf, squeeze } from "../reader/tree";
import type { Listen } from "./listening";
import type { PageWatch } from "./page-watch";

const GROUPS = "fieldset, [role=radiogroup], [role=group], [role=listbox], [role=menu]";
/** A longer list is likely one of records, which grows. */
const MOST_CHOICES = 60;
export const NO_SECRETS = "Passwords, codes and card numbers are never recorded.";

/** What the parts of the recorder in one document share. */
export interface Recorder {
  on: Listen;
  page: PageWatch;
  send(event: Recorded | undefined): void;
  /** What the person has entered on this site, the latest first. */
  values: string[];
  /** Each is called before the next action, and at the end, to report what it still holds. */
  unsent: Set<() => void>;
  /** Counts the clicks and keys that were recorded. Typing after one of them is a new step. */
  actions: number;
}

/** A field as it was before the person began to change it. */
export interface Field {
  element: HTMLElement;
  at?: Named;
  about: About;
}

const ids = new WeakMap<Element, string>();
const secretFields = new WeakSet<Element>();
/** A list whose options change with another field has no fixed choices. */
const firstOptions = new WeakMap<Element, string>();

export function idOf(element: Element): string {
  if (!ids.has(element)) ids.set(element, Math.random().toFixed(12));
  return ids.get(element) as string;
}

export const leftToPerson = (field: string, text: string, why: string): Recorded => ({
  recorded: "ask",
  field,
  text,
  why,
});

export function noteLists(lines: Line[]): void {
  for (const { element } of lines)
    if (is(element, "select") && !firstOptions.has(element)) firstOptions.set(element, element.textContent);
}

function choicesOf(element: HTMLElement): string[] | undefined {
  let labels: string[] = [];
  if (is(element, "select") && (firstOptions.get(element) ?? element.textContent) === element.textContent)
    labels = [...element.options].filter(({ disabled }) => !disabled).map(({ label }) => squeeze(label));
  else if (is(element, "input") && element.type === "radio" && element.name)
    labels = [...(element.form ?? element.ownerDocument).querySelectorAll<HTMLInputElement>("input[type=radio]")]
      .filter(({ name }) => name === element.name)
      .map((radio) => nameOf(radio, "radio"));
  const choices = [...new Set(labels.filter(Boolean))];
  return choices.length > 1 && choices.length <= MOST_CHOICES ? choices : undefined;
}

/** Forms that are laid out as tables have a field's label in the row's first cell. */
function labelBeside(element: HTMLElement): string {
  const first = element.closest("tr")?.cells[0] ?? element.closest("dd")?.previousElementSibling;
  return first && !first.contains(element) ? shorten(squeeze(textIn(first as HTMLElement)), 60) : "";
}

/** Only a form that marks some fields as required says that the others aren't. Redmine does so by a star alone. */
function isOptional(element: HTMLElement, label: string): boolean {
  const REQUIRED = "[required], [aria-required=true]";
  const form = element.closest("form");
  if (!form || element.matches(REQUIRED) || label.includes("*")) return false;
  const labels = [...membersOf(form).querySelectorAll("label")];
  const hasStars = labels.some(({ control, textContent }) => control && /\*[\s:]*$/.test(textContent));
  // A field that its label doesn't name may have its star anywhere.
  return !!membersOf(form).querySelector(REQUIRED) || (hasStars && !!label);
}

export function aboutField(element: HTMLElement, label: string): About {
  const own = withoutAccessKey(element, label);
  return {
    label: (own || labelBeside(element) || element.getAttribute("placeholder") || "").replace(/[\s:*：]+$/, ""),
    name: element.getAttribute("name") ?? undefined,
    type: is(element, "input") ? element.type : undefined,
    choices: choicesOf(element),
    isOptional: isOptional(element, label),
  };
}

export function fieldAt(element: HTMLElement, { page, values }: Recorder, lines = page.look()): Field {
  // A label stands for a checkbox that is out of sight.
  const line = [element, ...labelsOf(element)].map((one) => lineAt(one, lines)).find((one) => one?.ref);
  // A field is named by a value only through its row. Its own label may well have the words that were typed.
  const at =
    line &&
    nameLine(
      line,
      lines,
      values.filter((value) => !holdsPart(line.name, value) || !takesText(element)),
    );
  return { element, at, about: aboutField(element, line?.name ?? "") };
}

function heldBy(element: HTMLElement): string | boolean {
  if (is(element, "select")) return [...element.selectedOptions].map(({ label }) => squeeze(label)).join(", ");
  if (is(element, "input") && element.type === "checkbox") return element.checked;
  return element.ariaValueNow ?? textOfField(element);
}

export function textOfField(element: HTMLElement): string {
  const editor = codeEditorOf(element);
  if (!editor && (is(element, "input") || is(element, "textarea"))) return element.value;
  const text = editor ? drawnCodeIn(editor) : editedTextOf(element);
  return text
    .replace(/[\u200b\ufeff]/g, "")
    .replaceAll("\u00a0", " ")
    .trimEnd();
}

/** The step that leaves a field to the person, if it can't be recorded. */
export function handOverOf({ element, at, about: { label } }: Field): Recorded | undefined {
  if (isSecret(element)) secretFields.add(element);
  const text = `Fill in ${label ? `“${label}”` : "the field"}, and leave the rest to the recipe.`;
  if (secretFields.has(element)) return leftToPerson(idOf(element), text, NO_SECRETS);
  if (matches(element, "[type=file]")) return leftToPerson(idOf(element), text, "Choosing a file can't be recorded.");
  return at ? undefined : leftToPerson(idOf(element), text, "Tabwire couldn't find that field again.");
}

export function filled(field: Field, pickedBy?: number): Recorded | undefined {
  const { element, at, about } = field;
  return (
    handOverOf(field) ?? (at && { recorded: "fill", field: idOf(element), at, about, value: heldBy(element), pickedBy })
  );
}

/** One of a group of options or radio buttons. */
export function chosen({ element, at, about }: Field): Recorded {
  if (!at) return leftToPerson(idOf(element), `Choose “${about.label}”.`, "Tabwire couldn't find that choice again.");
  const group = ancestorsOf(element).find((node): node is HTMLElement => isElement(node) && matches(node, GROUPS));
  const opener =
    group?.id && element.ownerDocument.querySelector<HTMLElement>(`[aria-controls="${CSS.escape(group.id)}"]`);
  const label = (group && nameOf(group, "group")) || (opener && nameOf(opener, "combobox")) || "";
  const value = nameOfChoice(NAMED_REF.exec(at.ref)?.[2] ?? "");
  return {
    recorded: "choice",
    field: about.name ?? idOf(group ?? element),
    at,
    about: aboutField(element, label),
    value,
  };
}

/** Sends a click or a key, after what was typed before it. */
export function sendAction(recorder: Recorder, element: Element, events: (Recorded | undefined)[]): void {
  for (const flush of recorder.unsent) flush();
  recorder.actions++;
  recorder.page.act(
    element,
    events.some((event) => event?.recorded === "click" && event.isOptional),
  );
  for (const event of events) recorder.send(event);
}
