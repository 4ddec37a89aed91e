import type { Locator, Recorded } from "../../../shared/protocol/recording";
import { toggleOf } from "../reader/elements";
import { actingAncestor, describeElement } from "../reader/find";
import { locatorOf } from "../reader/locator";
import { nameOf } from "../reader/names";
import { isSecret, takesText } from "../reader/secrets";
import { ancestorsOf, is, isElement, membersOf, squeeze } from "../reader/tree";

const GROUPS = "fieldset, [role=radiogroup], [role=group], [role=listbox], [role=menu]";

/** A field as it was before the person began to change it. */
export interface Field {
  element: HTMLElement;
  at?: Locator;
  label: string;
}

const ids = new WeakMap<Element, string>();
const secretFields = new WeakSet<Element>();

function idOf(element: Element): string {
  if (!ids.has(element)) ids.set(element, String(Math.random()));
  return ids.get(element) as string;
}

export const matches = (element: Element, selector: string): boolean => membersOf(element).matches(selector);

export const leftToPerson = (element: Element, text: string): Recorded => ({
  recorded: "ask",
  field: idOf(element),
  text,
});

/** `shown` is what stands for it in a snapshot, as a label does for a checkbox that is out of sight. */
export function fieldAt(element: HTMLElement, shown = element): Field {
  const label = describeElement(shown).name || element.getAttribute("name") || "";
  return { element, at: locatorOf(shown), label };
}

function heldBy(element: HTMLElement): string | boolean {
  if (is(element, "select")) return squeeze(element.selectedOptions[0]?.label ?? "");
  if (is(element, "input")) return element.type === "checkbox" ? element.checked : element.value;
  return is(element, "textarea") ? element.value : element.innerText.trim();
}

export function filled({ element, at, label }: Field): Recorded {
  const value = heldBy(element);
  if (isSecret(element)) secretFields.add(element);
  if (at && !secretFields.has(element) && !matches(element, "[type=file], select[multiple]"))
    return { recorded: "fill", field: idOf(element), at, label, value };
  return leftToPerson(element, `Fill in ${label ? `“${label}”` : "the field"}, and leave the rest to the recipe.`);
}

/** One of a group of options or radio buttons. */
export function chosen({ element, at, label: name }: Field): Recorded {
  if (!at) return leftToPerson(element, `Choose “${name}”.`);
  const group = ancestorsOf(element).find((node): node is HTMLElement => isElement(node) && matches(node, GROUPS));
  const label = (group && nameOf(group, "group")) || element.getAttribute("name") || "";
  return { recorded: "choice", field: element.getAttribute("name") ?? idOf(group ?? element), at, label };
}

/** The step that a press on this element records. Undefined if it does nothing, or an `input` event will record it. */
export function pressed(target: HTMLElement): Recorded | undefined {
  const element = actingAncestor(target);
  if (!element || matches(element, "select, option, input[type=file]")) return undefined;
  const toggle = toggleOf(element);
  if (toggle && is(toggle, "input")) return undefined;
  if (takesText(element) && !matches(element, "[readonly], [role=combobox]")) return undefined;
  const field = fieldAt(element);
  if (matches(element, "[role=option], [role=radio], [role=menuitemradio]")) return chosen(field);
  if (toggle && field.at && toggle.ariaChecked !== "mixed") {
    const { at, label } = field;
    return { recorded: "fill", field: idOf(toggle), at, label, value: toggle.ariaChecked !== "true" };
  }
  if (field.at) return { recorded: "click", at: field.at };
  return leftToPerson(element, `Click the ${describeElement(element).head}, which a recipe can't tell from its twins.`);
}
