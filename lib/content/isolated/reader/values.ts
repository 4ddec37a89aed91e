import type { Locator } from "../../../shared/protocol/recording";
import { shorten } from "../../../shared/util/format";
import { toggleOf } from "./elements";
import { piecesOf } from "./find";
import { nameValue } from "./locator";
import { outlineOf } from "./outline";
import { isSecret, takesText } from "./secrets";
import { chosenIn, isChecked, shownValueOf } from "./states";
import { is, membersOf } from "./tree";

const LONGEST_TEXT = 50_000;
const MOST_TWINS = 20;

/** An element's text, or a field's value. False for a secret. */
export function textOfElement(element: HTMLElement): string | false {
  if (isSecret(element)) return false;
  const toggle = toggleOf(element);
  if (toggle) return String(isChecked(toggle));
  const value = is(element, "select") ? chosenIn(element) : shownValueOf(element);
  return shorten(value ?? (membersOf(element).innerText ?? element.textContent).trim(), LONGEST_TEXT);
}

/** Names the one element that shows just this value. Of several, it is the one in the row of an `entered` value. */
export function placeOfValue(value: string, entered: string[]): Locator | null {
  const lines = outlineOf();
  const showing = piecesOf(lines).filter(
    ({ name, element }) => (name === value || takesText(element)) && textOfElement(element) === value,
  );
  const named = showing.slice(0, MOST_TWINS).map((line) => nameValue(line, lines, entered));
  const [only, second] = named.length > 1 ? named.filter((one) => one?.holds) : named;
  return only && !second ? { ref: only.ref, near: only.near } : null;
}
