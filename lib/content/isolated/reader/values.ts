import { shorten } from "../../../shared/util/format";
import { toggleOf } from "./elements";
import { isSecret } from "./secrets";
import { chosenIn, isChecked, shownValueOf } from "./states";
import { is, membersOf } from "./tree";

const LONGEST_TEXT = 50_000;

/** An element's text, or a field's value. False for a secret. */
export function textOfElement(element: HTMLElement): string | false {
  if (isSecret(element)) return false;
  const toggle = toggleOf(element);
  if (toggle) return String(isChecked(toggle));
  const value = is(element, "select") ? chosenIn(element) : shownValueOf(element);
  return shorten(value ?? (membersOf(element).innerText ?? element.textContent).trim(), LONGEST_TEXT);
}
