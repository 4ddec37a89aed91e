import { hasCardNumber, isCardNumber } from "../../../shared/util/secrets";
import { is, isFrame, membersOf, quickShadowRootOf } from "../reader/tree";

/** The lengths of the boxes that sites split a card number into. */
const BOX_LENGTHS = /^(4,4,4,[1-4]|4,4,4,4,3|4,6,[45]|8,8|(1,){13,18}1)$/;
const MOST_BOXES = 19;

type Field = Partial<Pick<HTMLInputElement, "value" | "type" | "name" | "autocomplete">>;

/** The shadow root or the document of the same origin that an element shows. */
export const rootWithin = (element: HTMLElement): ShadowRoot | Document | null =>
  isFrame(element) ? element.contentDocument : quickShadowRootOf(membersOf(element));

/** In the page's order, through shadow roots and frames of the same origin. */
export function* elementsIn(root: ParentNode & Node): Generator<HTMLElement> {
  for (const element of membersOf(root).querySelectorAll<HTMLElement>("*")) {
    yield element;
    const inner = rootWithin(element);
    if (inner) yield* elementsIn(inner);
  }
}

/** Also those in its components' shadow roots, in its slots, and outside it with a `form` attribute. */
export function fieldsIn(form: HTMLFormElement): Field[] {
  const inside = [...elementsIn(form)];
  const slotted = inside.flatMap((part) => (is(part, "slot") ? part.assignedElements({ flatten: true }) : []));
  const outside = [...slotted, ...membersOf(form).elements] as HTMLElement[];
  const withContent = (part: HTMLElement): HTMLElement[] => [part, ...elementsIn(rootWithin(part) ?? part)];
  return [...new Set([...inside, ...outside.flatMap(withContent)])].filter(
    (part): part is HTMLInputElement => is(part, "input") || is(part, "textarea") || is(part, "select"),
  );
}

function isCardField({ value = "", autocomplete = "", type, name = "" }: Field): boolean {
  if (value && autocomplete.includes("cc-number")) return true;
  // One in ten of the long IDs in hidden fields has a fitting check digit.
  return (type !== "hidden" || /card|cc|\bpan\b/i.test(name)) && hasCardNumber(value);
}

function hasSplitCard(fields: Field[]): boolean {
  const values = fields.filter(({ type }) => type !== "hidden").map(({ value = "" }) => value.trim());
  return values.some((_value, start) => {
    const boxes: string[] = [];
    for (const value of values.slice(start, start + MOST_BOXES)) {
      if (!/^\d+$/.test(value)) break;
      boxes.push(value);
      if (BOX_LENGTHS.test(boxes.map(({ length }) => length).join()) && isCardNumber(boxes.join(""))) return true;
    }
    return false;
  });
}

/** A script may copy the number that was typed into a hidden field of any name, in a form of its own. */
function hasCopiedCard(fields: Field[]): boolean {
  const copies = fields.flatMap(({ type, value = "" }) => (type === "hidden" && isCardNumber(value) ? value : []));
  if (!copies.length) return false;
  const typed = [...elementsIn(document)].map((part) =>
    is(part, "input") && part.type !== "hidden" ? part.value : "",
  );
  const digitsOf = (text: string): string => text.replace(/[\s-]/g, "");
  return copies.some((copy) => digitsOf(typed.join("")).includes(digitsOf(copy)));
}

export function holdsCardNumber(form: HTMLFormElement): boolean {
  const fields = fieldsIn(form);
  return fields.some(isCardField) || hasSplitCard(fields) || hasCopiedCard(fields);
}
