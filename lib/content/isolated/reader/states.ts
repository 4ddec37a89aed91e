import { shorten } from "../../../shared/util/format";
import { isHighlighted, markedState, toggleBefore } from "./drawn-states";
import { codeEditorOf, drawnCodeIn, editedTextOf } from "./editors";
import { isDisabled, isEditingHost, PLAIN, toggleOf } from "./elements";
import { colorOf } from "./icons";
import { isSecret } from "./secrets";
import { is, isFrame, isShape, membersOf, squeeze, words } from "./tree";

export const VALUE_LENGTH = 500;
const CHOOSABLE = words("button checkbox radio switch tab option");
const SHOWN_OPTIONS = 30;
const WITHOUT_VALUE = ["checkbox", "radio", "submit", "button", "reset", "image", "file"];

const quote = (text: string): string => JSON.stringify(shorten(text, VALUE_LENGTH));

export function listOptions({ options }: HTMLSelectElement): string {
  const shown = [...options].slice(0, SHOWN_OPTIONS).map(({ label }) => quote(squeeze(label)));
  const more = options.length - shown.length;
  return `[${shown.join(", ")}${more ? `, and ${more} more` : ""}]`;
}

/** What a field shows as its value. It may be a secret. */
export function shownValueOf(element: HTMLElement): string | null {
  const editor = codeEditorOf(element);
  if (editor) return drawnCodeIn(editor);
  if (is(element, "input") || is(element, "textarea")) return element.value;
  return isEditingHost(element) ? editedTextOf(element) : (element.ariaValueText ?? element.ariaValueNow);
}

export const chosenIn = ({ selectedOptions }: HTMLSelectElement): string =>
  [...selectedOptions].map(({ label }) => squeeze(label)).join(", ");

function valueState(element: HTMLElement): string | false {
  if (is(element, "select"))
    return `value=${quote(chosenIn(element))} options=${listOptions(element)}${element.multiple ? " multiple" : ""}`;
  if (is(element, "input") && WITHOUT_VALUE.includes(element.type)) return false;
  const value = shownValueOf(element);
  if (!value || isSecret(element)) return !!value && "filled";
  return `value=${quote(value)}${value.length > VALUE_LENGTH ? " (take_snapshot of this ref has the rest)" : ""}`;
}

function addressOf(element: HTMLElement): string | false {
  // The address of another site's frame is left out, since the client may not be allowed to see that site.
  const url = is(element, "a") ? element.href : isFrame(element) && !!element.contentDocument && element.src;
  if (typeof url !== "string" || !/^(https?|mailto|tel):/.test(url) || url.endsWith("#")) return false;
  return shorten(url.startsWith(`${location.origin}/`) ? url.slice(location.origin.length) : url, 200);
}

/** Some libraries keep only an input's ARIA state up to date. */
export const isChecked = (toggle: HTMLElement): boolean =>
  (toggle as HTMLInputElement).checked === true || toggle.ariaChecked === "true";

function checkedState(element: HTMLElement): string | false {
  const { indeterminate, ariaChecked } = element as HTMLInputElement;
  return indeterminate === true || ariaChecked === "mixed" ? "mixed" : isChecked(element) && "checked";
}

/** Its size and, in the top document only, its centre in the coordinates that `click` and `drag` take. */
function placeOf(element: HTMLElement): string {
  const { x, y, width, height } = element.getBoundingClientRect();
  const size = `size=${Math.round(width)}x${Math.round(height)}`;
  if (element.ownerDocument.defaultView !== top) return size;
  return `${size} at=${Math.round(x + width / 2)},${Math.round(y + height / 2)}`;
}

/** An element without a role shows its state by a hidden input, a class, or where it is drawn. */
function plainStates(element: HTMLElement, role: string): (string | false)[] {
  const toggle = toggleOf(element) ?? toggleBefore(element);
  const movesFreely = role === "draggable" && getComputedStyle(element).position !== "static";
  return [
    toggle ? checkedState(toggle) : markedState(element) || (isHighlighted(element) && "highlighted"),
    (movesFreely || isShape(element)) && placeOf(element),
    element.localName === "text" && `color=${quote(colorOf(element) ?? "none")}`,
  ];
}

/** A control that has a role may still show its state only by how it is drawn. */
function controlState(element: HTMLElement, role: string): string | false {
  const checked = checkedState(element);
  if (checked || !CHOOSABLE.has(role) || is(element, "input")) return checked;
  if (element.ariaChecked ?? element.ariaPressed ?? element.ariaSelected ?? element.ariaExpanded) return false;
  return markedState(element) || (isHighlighted(element) && "highlighted");
}

/** What follows an element's role and name on its line. */
export function statesOf(given: HTMLElement, role: string): string[] {
  const element = membersOf((is(given, "label") && !PLAIN.has(role) && given.control) || given);
  const { required, readOnly, type } = element as HTMLInputElement;
  const details = is(element, "summary") ? (element.parentElement as HTMLDetailsElement) : undefined;
  const expanded = details ? String(details.open) : element.ariaExpanded;
  const states = [
    role === "heading" && `level=${element.ariaLevel ?? /^h(\d)$/.exec(element.localName)?.[1] ?? 2}`,
    valueState(element),
    ...(PLAIN.has(role) && role !== "scrollable" ? plainStates(element, role) : [controlState(element, role)]),
    role.endsWith("dialog") && element.ariaModal === "true" && "(modal: what is outside it can't be reached)",
    element.ariaPressed === "true" && "pressed",
    element.ariaSelected === "true" && "selected",
    !!element.ariaCurrent && element.ariaCurrent !== "false" && "current",
    !!expanded && (expanded === "true" ? "expanded" : "collapsed"),
    isDisabled(element) && "disabled",
    readOnly === true && type !== "checkbox" && "readonly",
    (required === true || element.ariaRequired === "true") && "required",
    element.ariaInvalid === "true" && "invalid",
    addressOf(element),
  ];
  return states.filter((state, index): state is string => state !== false && states.indexOf(state) === index);
}
