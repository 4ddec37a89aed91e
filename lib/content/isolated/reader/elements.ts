import { getRole } from "dom-accessibility-api";
import { is, isFrame, membersOf, words } from "./tree";

const TOGGLES = "input[type=checkbox], input[type=radio], [aria-checked]";
const WITHOUT_MEANING = words("none presentation generic");

/** Roles that always get a reference. */
export const ACTING = words(
  "button link textbox searchbox combobox listbox checkbox radio switch slider spinbutton tab option treeitem menuitem menuitemcheckbox menuitemradio canvas frame",
);
/** What a snapshot calls an element that has no role, but can be used or is a part of a drawing. */
export const PLAIN = words("clickable draggable droppable hoverable scrollable shape");

export const isEditingHost = (element: HTMLElement): boolean =>
  (element.hasAttribute("contenteditable") || element.localName === "body") &&
  !!element.isContentEditable &&
  (element.localName === "body" || !element.parentElement?.isContentEditable);

/** Empty for an element that means nothing by itself. */
export function roleOf(given: HTMLElement): string {
  const element = membersOf(given);
  if (isFrame(element)) return "frame";
  if (element.localName === "summary") return "button";
  if (element.localName === "canvas") return "canvas";
  const role = getRole(element);
  if (role && ACTING.has(role)) return role;
  if (is(element, "input")) return element.type;
  if (isEditingHost(element)) return "textbox";
  return role && !WITHOUT_MEANING.has(role) ? role : "";
}

export const headOf = (role: string, name: string): string => (name ? `${role} ${JSON.stringify(name)}` : role);

export function isDisabled(given: Element): boolean {
  const element = membersOf(is(given, "label") ? (given.control ?? given) : given);
  return element.matches(":disabled") || element.ariaDisabled === "true";
}

/** The checkbox, radio button or switch whose state an element stands for: itself, its control, or the one in it. */
export function toggleOf(given: Element): HTMLElement | undefined {
  const element = (is(given, "label") && given.control) || given;
  if (membersOf(element).matches(TOGGLES)) return element as HTMLElement;
  const inside = membersOf(element).querySelectorAll<HTMLElement>(TOGGLES);
  // A row that holds a checkbox which can be seen doesn't stand for it.
  return inside.length === 1 && inside[0] && !isWithinReach(inside[0]) ? inside[0] : undefined;
}

/** A list that a library keeps only for its form. The list that it draws wouldn't follow a change to it. */
export const isReplacedList = (element: HTMLElement): boolean =>
  is(element, "select") && (!!element.hidden || element.tabIndex < 0) && !isWithinReach(element);

/** False for an input that a page has put out of the mouse's way, to draw a box of its own. */
export function isWithinReach(input: HTMLElement): boolean {
  if (!input.checkVisibility({ visibilityProperty: true })) return false;
  const { pointerEvents, clip, zIndex } = getComputedStyle(input);
  const { width, right } = input.getBoundingClientRect();
  return width > 2 && right + scrollX > 0 && pointerEvents !== "none" && clip === "auto" && !(Number(zIndex) < 0);
}
