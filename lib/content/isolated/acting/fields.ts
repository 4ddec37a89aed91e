import type { FillWay, Obstacle } from "../../../shared/protocol/acting";
import { codeEditorOf, drawnCodeIn, editedTextOf } from "../reader/editors";
import { isDisabled, toggleOf } from "../reader/elements";
import { ancestorsOf, focusedElement } from "../reader/geometry";
import { isSecret } from "../reader/secrets";
import { chosenIn, isChecked, listOptions } from "../reader/states";
import { is, matches, membersOf, squeeze } from "../reader/tree";
import { isDropDown, offersOptions } from "./drop-down";
import { meansTheSame } from "./same-value";
import { clickByScript } from "./scripted-click";
import { announceChange, focusByScript } from "./scripted-keys";

const FORMATS: Record<string, string> = {
  number: "a number",
  range: "a number",
  date: "YYYY-MM-DD",
  time: "HH:MM",
  month: "YYYY-MM",
  week: "YYYY-Www",
  "datetime-local": "YYYY-MM-DDTHH:MM",
  color: "#rrggbb",
};

/** Chrome lays a field out again for each line that is inserted, which takes minutes for thousands. */
const MOST_TYPED_LINES = 100;

const TEXT_FIELD =
  "textarea, input:not([type=submit], [type=button], [type=reset], [type=image], [type=hidden], [type=file])";
const FIELD = `${TEXT_FIELD}, select, [contenteditable]:not([contenteditable=false]), [role=slider], [role=spinbutton]`;
const NUMBER_FIELD = "input:is([role=spinbutton], [inputmode=decimal], [inputmode=numeric]:not([maxlength='1']))";

type TextField = HTMLInputElement | HTMLTextAreaElement;

const isTextField = (element: HTMLElement): element is TextField => matches(element, TEXT_FIELD);

/** The field that an element stands for: itself, its control, or the only one inside it. */
export function fieldOf(element: HTMLElement): HTMLElement {
  if (matches(element, `${FIELD}, [role=listbox]`)) return element;
  const inside = membersOf(element).querySelectorAll<HTMLElement>(FIELD);
  const only = inside.length === 1 ? inside[0] : undefined;
  // A drop-down may keep an unseen field for its form, which takes no input.
  if (isDropDown(element) && !(only && matches(only, ":read-write") && only.checkVisibility())) return element;
  return toggleOf(element) ?? (is(element, "label") ? element.control : only) ?? element;
}

function optionFor(select: HTMLSelectElement, value: string): HTMLOptionElement | undefined {
  const options = [...select.options].filter((option) => !option.matches(":disabled"));
  return options.find(({ label }) => squeeze(label) === value) ?? options.find((option) => option.value === value);
}

/** One label adds to a list that takes several. Several labels, or none, are all that it is to have. */
function optionsFor(select: HTMLSelectElement, value: string): HTMLOptionElement[] | undefined {
  const one = optionFor(select, value);
  if (!select.multiple) return one && [one];
  if (one) return [...new Set([...select.selectedOptions, one])];
  const labels = value.split(",").map(squeeze).filter(Boolean);
  const several = labels.flatMap((label) => optionFor(select, label) ?? []);
  return several.length === labels.length ? several : undefined;
}

function planChoice(select: HTMLSelectElement, value: string): FillWay | Obstacle {
  const advice = select.multiple ? " Put commas between several." : "";
  return optionsFor(select, value)
    ? "script"
    : { obstacle: `It has no such option. It offers ${listOptions(select)}.${advice}` };
}

function planToggle(toggle: HTMLElement, value: string): FillWay | Obstacle {
  if (value !== "true" && value !== "false") return { obstacle: "It takes true or false." };
  if (String(isChecked(toggle)) === value) return "has";
  const isRadio = matches(toggle, "[type=radio], [role=radio]");
  return isRadio && value === "false" ? { obstacle: "Choose another of its group instead." } : "click";
}

/** A terminal's or a game's unseen field, whose text means nothing to the page. */
const onlyCatchesKeys = (field: TextField): boolean =>
  /^text/.test(field.type) && !suggests(field) && getComputedStyle(field).opacity === "0" && field.offsetWidth < 12;

/** flatpickr and jQuery UI make their field read-only to force the calendar, and its form sends what it holds. */
export const takesDateByScript = (field: TextField): boolean =>
  field.readOnly && !!field.name && !!field.form && field.matches(".flatpickr-input, .hasDatepicker");

function planText(field: TextField, value: string): FillWay | Obstacle {
  if (onlyCatchesKeys(field))
    return { obstacle: "It is unseen, and only passes keys to the page.", advice: "Use type_text." };
  if (takesDateByScript(field)) return "script";
  if (field.readOnly)
    return { obstacle: "It is read-only.", advice: "If a click opens a list or a calendar, choose there." };
  if (field.maxLength === 1 && value.length > 1)
    return {
      obstacle: "It takes one character.",
      advice: "For a code with a box for each, use type_text on the first.",
    };
  if (field.maxLength >= 0 && value.length > field.maxLength)
    return { obstacle: `It takes at most ${field.maxLength} characters.` };
  if (is(field, "input") && /[\r\n]/.test(value))
    return { obstacle: "It takes one line.", advice: "To press Enter, use press_key." };
  const format = FORMATS[field.type];
  if (value.split("\n").length > MOST_TYPED_LINES) return "script";
  if (!format) return value && offersOptions(field) ? "search" : "text";
  // A copy shows what the field would make of the value, and leaves the field as it is.
  const copy = field.cloneNode() as TextField;
  copy.value = value;
  const nearest = field.type === "range" ? ` in its range and step, such as ${copy.value}` : "";
  if (copy.value !== value && copy.value !== value.toLowerCase()) return { obstacle: `It takes ${format}${nearest}.` };
  return field.type === "number" ? "text" : "script";
}

export function planFill(field: HTMLElement, value: string): FillWay | Obstacle {
  if (isDisabled(field)) return { obstacle: "It is disabled." };
  if (toggleOf(field)) return planToggle(field, value);
  if (matches(field, "input[type=file]")) return { obstacle: "It takes a file.", advice: "Use upload_file." };
  if (isDropDown(field)) return "list";
  if (is(field, "select")) return planChoice(field, value);
  if (codeEditorOf(field)) return "paste";
  if (isTextField(field)) return planText(field, value);
  if (field.role === "slider") return Number.isFinite(Number(value)) ? "arrows" : { obstacle: "It takes a number." };
  // The parts of a date field read each key, and ignore text that comes at once.
  if (field.role === "spinbutton") return "keys";
  return field.isContentEditable
    ? "text"
    : { obstacle: "It is not a field.", advice: "Use click instead, or press_key with an arrow for a slider." };
}

/** Whether typing there brings up suggestions, which often come after a pause. */
export const suggests = (field: HTMLElement): boolean =>
  matches(field, "[role=combobox], [role=searchbox], [type=search], [aria-autocomplete], [autocomplete=off]");

export function focus(element: HTMLElement, selectsAll: boolean): true | Obstacle {
  const hasFocus = (): boolean => ancestorsOf(focusedElement() ?? document.documentElement).includes(element);
  const hadFocus = hasFocus();
  if (!hadFocus) focusByScript(element);
  // Chrome moves the focus off a field that has disabled itself only at the next frame.
  if (isDisabled(element)) return { obstacle: "It is disabled." };
  if (!hasFocus()) return { obstacle: "It doesn't take the keyboard's focus.", advice: "Click it instead." };
  if (codeEditorOf(element)) return true;
  if (isTextField(element)) {
    if (selectsAll || !hadFocus) element.select();
  } else if (element.isContentEditable && (selectsAll || !hadFocus))
    element.ownerDocument.getSelection()?.selectAllChildren(element);
  // As after a click at the end of the text. An email or number field has no setSelectionRange.
  const takesText = isTextField(element) || element.isContentEditable;
  if (!takesText || selectsAll || hadFocus) return true;
  element.ownerDocument.getSelection()?.modify("move", "forward", "documentboundary");
  element.scrollTop = element.scrollHeight;
  return true;
}

/** A library's number field takes its value, or cuts it to its range, only when it is left. */
export function commit(field: HTMLElement): void {
  if (!matches(field, NUMBER_FIELD)) announceChange(field);
  else {
    field.blur();
    field.focus();
  }
}

/** A code editor would indent typed text and close its brackets. The event has its own data, not the clipboard's. */
export function paste(field: HTMLElement, value: string): void {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", value);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true, composed: true }));
}

/** For what no key can set, and for all fields when there is no debugger. */
export function fillByScript(field: HTMLElement, value: string): true | Obstacle {
  if (toggleOf(field)) {
    clickByScript(field);
    return true;
  }
  focusByScript(field);
  if (is(field, "select")) {
    const chosen = optionsFor(field, value) ?? [];
    field.selectedIndex = -1;
    for (const option of chosen) option.selected = true;
  }
  // This world has its own wrappers, so React doesn't see the assignment and takes the event as the person's.
  else if (isTextField(field)) field.value = value;
  else {
    // Editors keep a model of their own, and follow only real editing commands.
    field.ownerDocument.getSelection()?.selectAllChildren(field);
    return (
      field.ownerDocument.execCommand(value ? "insertText" : "delete", false, value) || { obstacle: "It took no text." }
    );
  }
  field.dispatchEvent(new InputEvent("input", { bubbles: true, composed: true, inputType: "insertText" }));
  announceChange(field);
  return true;
}

/** A rich editor turns these into lists, headings and emphasis. */
const withoutMarkdown = (text: string): string => text.replace(/^\s*([-+>]|#+) |[*_`~]/gm, "");

const hasOnly = ({ options }: HTMLSelectElement, chosen?: HTMLOptionElement[]): boolean =>
  !!chosen && [...options].every((option) => option.selected === chosen.includes(option));

/** A code editor draws only the lines around its caret, which a paste leaves at the end. */
function showsEndOf(drawn: string, value: string): boolean {
  const [shown = "", wanted = ""] = [drawn, value].map((text) => text.replace(/[\s\u200b]/g, ""));
  return wanted.endsWith(shown) && !!shown === !!wanted;
}

/** What a reply must add, so that it isn't taken for more than has happened. */
export function caveatAfter(field: HTMLElement, text: string): string | null {
  if (!isTextField(field) || toggleOf(field) || isSecret(field) || codeEditorOf(field) || /[\n\t]/.test(text))
    return null;
  if (onlyCatchesKeys(field)) return null;
  if (!squeeze(field.value).includes(squeeze(text))) return `It holds ${JSON.stringify(field.value.slice(0, 300))}.`;
  return field.ariaExpanded === "true" ? "No option is chosen yet. If one is needed, click it." : null;
}

export function readBack(field: HTMLElement, value: string): { fits: boolean; holds?: string } {
  if (toggleOf(field)) return { fits: String(isChecked(field)) === value, holds: String(isChecked(field)) };
  if (is(field, "select")) return { fits: hasOnly(field, optionsFor(field, value)), holds: chosenIn(field) };
  const editor = codeEditorOf(field);
  if (editor) return { fits: showsEndOf(drawnCodeIn(editor), value), holds: drawnCodeIn(editor).slice(0, 300) };
  const holds = isTextField(field) ? field.value : (field.ariaValueNow ?? editedTextOf(field));
  if (isSecret(field))
    return { fits: matches(field, "[type=password]") ? holds === value : meansTheSame(holds, value) };
  const fits = [holds, field.ariaValueText, !isTextField(field) && field.innerText].some(
    (shown) =>
      typeof shown === "string" &&
      (meansTheSame(shown, value) || (field.isContentEditable && meansTheSame(shown, withoutMarkdown(value)))),
  );
  return { fits, holds: holds.slice(0, 300) };
}
