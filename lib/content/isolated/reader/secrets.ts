import { isCardNumber, isSecretField } from "../../../shared/util/secrets";
import { ancestorsOf } from "./geometry";
import { nameOf } from "./names";
import { is, membersOf } from "./tree";

const TYPED_INTO =
  "textarea, input:not([type=submit], [type=button], [type=reset], [type=image], [type=checkbox], [type=radio])";
const ONE_CHARACTER = 'input[maxlength="1"]';
const FOUR_CHARACTERS = 'input[maxlength="4"]';
const OTHER_FIELDS = `:is(${TYPED_INTO}):not(${ONE_CHARACTER}, [type=hidden], [aria-hidden=true])`;

/** A password stays one while the page's "show" button has made it a text field. */
const seenAsPassword = new WeakSet<Element>();

export const takesText = (element: HTMLElement): boolean =>
  membersOf(element).matches(TYPED_INTO) || !!membersOf(element).isContentEditable;

function boxesInRowOf(field: HTMLElement): number {
  if (!field.matches(ONE_CHARACTER)) return 0;
  // Component libraries wrap each box, so the row is the widest ancestor that has no other kind of field.
  const ancestors = ancestorsOf(field);
  const end = ancestors.findIndex((around) => membersOf(around).querySelector(OTHER_FIELDS));
  const row = ancestors[end - 1] ?? field.ownerDocument;
  return membersOf(row).querySelectorAll(ONE_CHARACTER).length;
}

/** One of four short boxes that hold a card number between them, or stand under a card's label. */
function isPartOfCard(field: HTMLElement): boolean {
  if (!field.matches(FOUR_CHARACTERS)) return false;
  const boxesIn = (around: HTMLElement): HTMLInputElement[] => [
    ...membersOf(around).querySelectorAll<HTMLInputElement>(FOUR_CHARACTERS),
  ];
  const row = ancestorsOf(field).find((around) => boxesIn(around).length >= 4);
  if (!row) return false;
  const digits = boxesIn(row)
    .slice(0, 4)
    .map(({ value }) => value);
  return isCardNumber(digits.join("")) || /\bcard ?(number|no)\b/i.test(membersOf(row).textContent ?? "");
}

/** Whether an element is a field that takes or holds a password, a code or a card. */
export function isSecret(element: HTMLElement): boolean {
  if (is(element, "form") || !(takesText(element) || is(element, "select"))) return false;
  const { type, role, name = "", id, value = element.textContent ?? "" } = element as Partial<HTMLInputElement>;
  if (type === "password") seenAsPassword.add(element);
  if (isPartOfCard(element)) return true;
  const showsDots = /disc|circle|square/.test(getComputedStyle(element).getPropertyValue("-webkit-text-security"));
  const names = [nameOf(element, "textbox"), name, id ?? ""];
  return isSecretField({
    names,
    value: String(value),
    autocomplete: element.getAttribute("autocomplete") ?? undefined,
    isMasked: showsDots || seenAsPassword.has(element),
    isSearch: /(?<!re)search|combobox/i.test([type, role, element.getAttribute("placeholder"), ...names].join()),
    boxesInRow: boxesInRowOf(element),
  });
}
