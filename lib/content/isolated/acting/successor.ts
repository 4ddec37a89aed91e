import { describeElement } from "../reader/find";
import { ancestorsOf } from "../reader/geometry";
import { forgetLabels } from "../reader/names";
import { ROWS } from "../reader/references";
import { membersOf } from "../reader/tree";
import { allRoots } from "../relay/roots";

const ROW_TEXT_LENGTH = 40;

const kindOf = (field: Element): string =>
  ["type", "name", "role"].map((name) => membersOf(field).getAttribute(name)).join();
const rowTextOf = (field: Element): string =>
  membersOf(field).closest(ROWS)?.textContent.trim().slice(0, ROW_TEXT_LENGTH) ?? "";

const placeOf = (field: Element): string =>
  ancestorsOf(field)
    .map((element) => [...(element.parentNode ? membersOf(element.parentNode).children : [])].indexOf(element))
    .join();

/**
 * Gives a function that finds the field, or the one that a redraw has put in its place. The old one keeps its value,
 * and so proves nothing. If the page has no such field any more, it is the old one.
 */
export function followField(field: HTMLElement): () => HTMLElement {
  const { name } = describeElement(field);
  const [kind, row, place] = [kindOf(field), rowTextOf(field), placeOf(field)];
  const { id, localName, ownerDocument } = membersOf(field);
  return () => {
    if (field.isConnected) return field;
    forgetLabels();
    const alike = [...allRoots(ownerDocument)]
      .flatMap((root) => [...root.querySelectorAll<HTMLElement>(CSS.escape(localName))])
      .filter((other) => kindOf(other) === kind && ((!!id && other.id === id) || rowTextOf(other) === row))
      .filter((other) => (!!id && other.id === id) || describeElement(other).name === name);
    return (alike.length === 1 ? alike[0] : alike.find((other) => placeOf(other) === place)) ?? field;
  };
}
