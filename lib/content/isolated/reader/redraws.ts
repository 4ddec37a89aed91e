import type { Line } from "./lines";
import { withoutRef } from "./lines";
import { firstTextIn, passOn, ROWS } from "./references";
import { ancestorsOf, isElement, membersOf, words } from "./tree";
import { areAlike } from "./uses";

/** How many lines on each side tell apart twins that stand in no row. */
const NEIGHBOURS = 8;
/** A box with no more text than this may be one record's card. */
const CARD_LENGTH = 600;
const TOGGLED = / (checked|mixed|pressed|selected|active|current|expanded|collapsed|highlighted|clipped)(?=[^"]*$)/g;

const MENUS = words("navigation menubar tablist");

let previous = { lines: [] as Line[], url: "" };

const contentOf = (lines: Line[]): string => lines.map((line) => withoutRef(line).replace(TOGGLED, "")).join("\n");

/** The lines that have a reference, by all that says which thing they are: role, name, containers, heading and row. */
function byPlace(lines: Line[], url: string): Map<string, Line[]> {
  const headOfLine = ({ role, name }: Line): string => `${role} ${name}`;
  const twins = Map.groupBy(lines, headOfLine);
  const rows = Map.groupBy(lines, ({ row }) => row);
  const containers: Line[] = [];
  const headings: Line[] = [];
  const places = new Map<Line, string>();
  for (const [index, line] of lines.entries()) {
    while ((containers.at(-1)?.depth ?? -1) >= line.depth) containers.pop();
    while ((headings.at(-1)?.depth ?? -1) > line.depth) headings.pop();
    if (line.role === "heading") headings.push(line);
    if (line.ref) {
      const isInRealRow = !!line.row && membersOf(line.row).matches(ROWS);
      const hasTwin = twins.get(headOfLine(line))?.length !== 1;
      const row = line.row && (isInRealRow || hasTwin) ? (rows.get(line.row) ?? []) : [];
      const isToldByRow = isInRealRow || row.some(({ ref }) => !ref);
      const beside = hasTwin && !isToldByRow ? lines.slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS) : [];
      const href = membersOf(line.element).getAttribute("href");
      const place = [...containers, line].map(headOfLine);
      // A menu is the same on every screen, and a "Delete" on another screen deletes something else.
      const isInMenu = containers.some(({ role }) => MENUS.has(role)) || (!hasTwin && /^[^#]/.test(href ?? ""));
      const screen = isInMenu ? [] : [url, headings.at(-1)?.name];
      places.set(line, JSON.stringify([place, href, screen, contentOf(row), contentOf(beside)]));
    }
    containers.push(line);
  }
  return Map.groupBy(places.keys(), (line) => places.get(line) ?? "");
}

function beginsWithRowLike(list: HTMLElement, row: HTMLElement | undefined, controlText: string): boolean {
  const first = membersOf(list).firstElementChild;
  if (!first || !row || first === row || !areAlike(first, row)) return false;
  const { childElementCount, textContent } = membersOf(first);
  const isRepeat = childElementCount === membersOf(row).childElementCount && textContent.includes(controlText);
  return isRepeat || membersOf(first).matches(ROWS);
}

/** Whether both stand in the same kinds of boxes, and each card or row around the new one has the old one's title. */
function isInSameBoxes(old: HTMLElement, drawn: HTMLElement, textOf: (box: Element) => string): boolean {
  const boxes = ancestorsOf(drawn).filter(isElement);
  const oldBoxes = ancestorsOf(old).filter(isElement);
  let firstRowText: string | undefined;
  return oldBoxes.every((before, level) => {
    const box = boxes[level];
    if (!box || membersOf(box).localName !== membersOf(before).localName) return false;
    if (membersOf(before).matches(`${ROWS}, article`)) return textOf(box) === textOf(before);
    if (textOf(before).length > CARD_LENGTH) return true;
    const title = firstTextIn(before);
    // A list begins with its first row, which is no title of the others.
    if (beginsWithRowLike(before, oldBoxes[level - 1], textOf(old))) firstRowText = title;
    return title === firstRowText || textOf(box).includes(title);
  });
}

/** Gives each element that the page has drawn anew the reference of the one it replaces, where there is no doubt which. */
export function keepRedrawnReferences(lines: Line[]): void {
  const { lines: before, url } = previous;
  previous = { lines, url: location.href };
  const isGone = ({ ref, element }: Line): boolean => !!ref && !membersOf(element).isConnected;
  if (!before.some(isGone)) return;
  const known = new Set(before.map(({ element }) => element));
  const texts = new Map<Element, string>();
  const textOf = (box: Element): string => {
    if (!texts.has(box)) texts.set(box, membersOf(box).textContent);
    return texts.get(box) ?? "";
  };
  const places = byPlace(lines, location.href);
  for (const [place, [old, oldTwin]] of byPlace(before, url)) {
    const [line, twin] = places.get(place) ?? [];
    if (!old?.ref || !line?.ref || oldTwin || twin || !isGone(old) || known.has(line.element)) continue;
    if (!isInSameBoxes(old.element, line.element, textOf) || !passOn(old.ref, line.ref)) continue;
    line.text = line.text.replace(` [ref=${line.ref}]`, ` [ref=${old.ref}]`);
    line.ref = old.ref;
  }
}
