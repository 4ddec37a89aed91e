import { shorten } from "../../../shared/util/format";
import { PLAIN } from "./elements";
import { iconNameOf } from "./icons";
import { drawnChildren, drawnStyle, is, isElement, membersOf, squeeze, words } from "./tree";

export const NAME_LENGTH = 200;

/** Their name is their text, so what is inside them is shown only if it can be acted on. */
export const NAMED_BY_TEXT = words(
  "button link heading checkbox radio switch tab option treeitem menuitem menuitemcheckbox menuitemradio",
);
const MAY_BE_ICONS = words("button link tab option menuitem");
/** A field's value is no part of any name, so that a secret never is. */
const FIELDS = words("input textarea select");
const NESTED_LISTS = words("menu group listbox");
const CAPTIONS: Record<string, string> = {
  fieldset: ":scope > legend",
  table: ":scope > caption",
  svg: ":scope > title",
};
const DEFAULT_NAMES: Record<string, string> = { submit: "Submit", reset: "Reset", button: "", image: "" };

let labelsByRoot = new WeakMap<Node, Map<Element | null, HTMLLabelElement[]>>();

export function forgetLabels(): void {
  labelsByRoot = new WeakMap();
}

/** `element.labels` searches the whole page for each control. */
export function labelsOf(element: HTMLElement): HTMLLabelElement[] {
  const root = element.getRootNode() as Document;
  const labels = labelsByRoot.get(root) ?? Map.groupBy(root.querySelectorAll("label"), ({ control }) => control);
  labelsByRoot.set(root, labels);
  return labels.get(element) ?? [];
}

/** The text in an element, with the labels of the pictures in it. */
export function textIn(parent: HTMLElement): string {
  let text = "";
  for (const node of drawnChildren(parent)) {
    if (text.length > 4 * NAME_LENGTH && squeeze(text).length > NAME_LENGTH) break;
    if (node.nodeType === Node.TEXT_NODE) text += node.nodeValue;
    if (!isElement(node)) continue;
    const element = membersOf(node);
    if (element.ariaHidden === "true" || NESTED_LISTS.has(element.role ?? "")) continue;
    const style = drawnStyle(node);
    if (style?.visibility !== "visible") continue;
    const label = FIELDS.has(element.localName) ? " " : element.ariaLabel || ownCaptionOf(element);
    text += label || style.display !== "inline" || is(element, "br") ? ` ${label || textIn(node)} ` : textIn(node);
  }
  return text;
}

function ownCaptionOf(element: HTMLElement): string {
  if (is(element, "img")) return element.alt;
  if (is(element, "input"))
    return element.type in DEFAULT_NAMES ? element.alt || element.value || (DEFAULT_NAMES[element.type] ?? "") : "";
  const selector = Object.hasOwn(CAPTIONS, element.localName) && CAPTIONS[element.localName];
  const caption = selector && element.querySelector<HTMLElement>(selector);
  return caption ? textIn(caption) : "";
}

/** The name that the page gives an element, apart from its text. */
export function labelOf(given: HTMLElement, role: string): string {
  const element = membersOf(given);
  const textOf = (label: HTMLElement | null): string => {
    // A select that lists itself among its labels would be renamed by each choice.
    if (!label || (role === "combobox" && element.contains(label)) || FIELDS.has(label.localName)) return "";
    return membersOf(label).ariaLabel || textIn(label);
  };
  const ids = element.getAttribute("aria-labelledby")?.split(/\s+/);
  const named = ids?.map((id) => textOf((element.getRootNode() as Document).getElementById(id)));
  return (
    squeeze(named?.join(" ") ?? "") ||
    squeeze(element.ariaLabel ?? "") ||
    ("labels" in element && !is(element, "form") ? squeeze(labelsOf(element).map(textOf).join(" ")) : "") ||
    squeeze(ownCaptionOf(element))
  );
}

function hintOf(element: HTMLElement): string {
  if (!element.hasAttributes()) return "";
  const hints = ["title", "placeholder", "aria-placeholder", "data-placeholder"];
  return squeeze(hints.map((hint) => element.getAttribute(hint)).find(Boolean) ?? "");
}

/** For an element that has neither a label nor a text. */
export const fallbackNameOf = (element: HTMLElement): string => hintOf(membersOf(element)) || iconNameOf(element);

export function nameOf(given: HTMLElement, role: string): string {
  // A snapshot lists a <label> only in place of a hidden control, so it takes that control's name.
  const element = (is(given, "label") && !PLAIN.has(role) && given.control) || given;
  const isPlain = PLAIN.has(role) || role === "text";
  const name =
    labelOf(element, role) ||
    (isPlain || NAMED_BY_TEXT.has(role) ? squeeze(textIn(element)) : "") ||
    (isPlain || MAY_BE_ICONS.has(role) ? fallbackNameOf(element) : hintOf(membersOf(element)));
  return shorten(name, NAME_LENGTH);
}
