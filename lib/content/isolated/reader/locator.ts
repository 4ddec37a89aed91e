import type { Locator, Named } from "../../../shared/protocol/recording";
import { holdsPart } from "../../../shared/recipes/qualifiers";
import { fold } from "../../../shared/search/words";
import { actingAncestor, isSameLink, lookUp, piecesOf, textsAround } from "./find";
import type { Line } from "./lines";
import { outlineOf } from "./outline";
import { firstTextIn, ROWS } from "./references";
import { takesText } from "./secrets";
import { is, membersOf, squeeze, words } from "./tree";

const MOST_TRIES = 10;
const LONGEST_KEY = 80;
/** What a row says of its state or its age, and the words on its controls, are no key to it. */
const NO_KEY =
  /\bago\b|\d:\d\d|^(just now|today|yesterday|new|open|closed|(in)?active|pending|draft|published|paid|unpaid|overdue|done|failed|approved|rejected|in progress|(en|dis)abled|yes|no|edit|view|delete|remove|select|details)$|^[^\p{L}\d]*$/iu;
/** A count, an amount or a date may be a row's key, but seldom is. */
const FIGURE = /^(\d{1,3}|\P{L}*\d[.,/-]\d\P{L}*)$/u;
const COUNTER = /^(.*\p{L}.*?)\s*\(\d+\)$/u;
const CHOSEN_BY_NAME = words("link option text treeitem clickable row gridcell");

const refOf = ({ role }: Line, name: string): string =>
  role === "text" ? JSON.stringify(name) : `${role} ${JSON.stringify(name)}`;

const isInside = (box: Element, { element }: Line): boolean => Node.prototype.contains.call(box, element);

export function rowOf(line: Line): Element | undefined {
  const row = membersOf(line.element).closest(ROWS);
  // A row that holds a table or a heading lays out the page, and is no record.
  const isLayout = row?.matches("tr") && row.querySelector("table, h1, h2");
  return (isLayout ? undefined : row) ?? line.row;
}

/** The texts in a box that may say what it is, the likeliest first. */
export function keysIn(box: Element | undefined, lines: Line[]): Line[] {
  const inside = box ? piecesOf(lines.filter((line) => isInside(box, line))) : [];
  return inside
    .filter(({ role, name }) => /^(text|link|heading)$/.test(role) && !NO_KEY.test(name) && name.length < LONGEST_KEY)
    .sort((a, b) => Number(FIGURE.test(a.name)) - Number(FIGURE.test(b.name)));
}

/** Ways to name a search hit, a suggestion or a row's control by the value that led to it. */
function* byValue(line: Line, keys: Line[], holds: string): Generator<Named> {
  const own = refOf(line, line.name);
  if (line.name === holds) {
    yield { ref: own, holds };
    return;
  }
  const isTelling = holds.length > 1 && !FIGURE.test(holds);
  if (isTelling && holdsPart(line.name, holds, true)) {
    const isWhole = holdsPart(line.name, holds);
    // The rest of a hit's name changes with the value. The rest of `Delete “Dune”` doesn't.
    const isQuoted = /["“«„']$/.test(line.name.split(holds)[0] ?? "");
    if (!isQuoted && (CHOSEN_BY_NAME.has(line.role) || fold(line.name).startsWith(fold(holds))))
      yield { ref: `${refOf(line, holds)} [in ${isWhole ? "part" : "short"}]`, holds };
    if (isWhole && line.name.includes(holds)) yield { ref: own, holds };
  }
  // A quantity may be in any cell by chance, so a figure counts only as the row's first text.
  const row = rowOf(line);
  if (isTelling ? !keys.some(({ name }) => holdsPart(name, holds)) : !row || squeeze(firstTextIn(row)) !== holds)
    return;
  // A control may be named after its row, as Django's checkboxes are.
  const isNamedByRow = keys.some(({ name }) => name !== line.name && line.name.includes(name));
  for (const ref of isNamedByRow ? [line.role] : [own]) {
    yield { ref, near: holds, holds };
    yield { ref: `${ref} [near in part]`, near: holds, holds };
  }
}

/** Ways to name a line, from the one that is likeliest to last. */
function* waysToName(line: Line, lines: Line[], values: string[], within?: Element): Generator<Named> {
  const { element, name, role } = line;
  const own = refOf(line, name);
  const row = rowOf(line);
  const keys = keysIn(within ?? row, lines);
  const isEntry = takesText(element) || is(element, "select");
  for (const value of values) yield* byValue(line, keys, value);

  // A row that is one control is named by all its cells, its status among them.
  const [key] = line.nodes && line.nodes.length > 1 ? keysIn(element, lines) : [];
  if (key) yield { ref: JSON.stringify(key.name) };
  const uncounted = COUNTER.exec(name)?.[1];
  if (uncounted) yield { ref: `${refOf(line, uncounted)} [in part]` };

  const field = membersOf(element).getAttribute("name");
  const byField = field && !field.includes('"') && { ref: `${name ? own : role} [name=${field}]` };
  if (isEntry && name) yield { ref: own };
  // A numbered name, such as Django's `form-3-price`, stands for a place in a list, which another record may take.
  if (isEntry && byField && !(keys.length && /\d|\[\]$/.test(field))) yield byField;
  // Today's only "Delete" is another row's tomorrow, so a row's control is always named with its row.
  const isOfRecord = !!within || (!!row && membersOf(row).matches(ROWS) && !membersOf(row).closest("nav, form li"));
  const others = keys.filter((other) => other.name !== name).slice(0, MOST_TRIES);
  const isOwnKey = keys[0]?.name === name || /^(radio|option|menuitem|tab|treeitem)/.test(role);
  const hasText = !!within || others.some((other) => other.role === "text") || !!row?.matches("tr");
  if (!isOfRecord || isOwnKey || !hasText) yield { ref: own };
  for (const other of others) yield { ref: own, near: other.name };
  yield { ref: own };
  if (byField) yield byField;
  for (const near of textsAround(line, lines).take(MOST_TRIES)) if (!NO_KEY.test(near)) yield { ref: own, near };
}

export function findsOnly(lines: Line[], locator: Locator, element: Element): boolean {
  const { found } = lookUp(lines, locator, true);
  const [only] = found;
  if (!only || found.length > 1) return false;
  return isInside(element, only) || lines.some((line) => line.element === element && isSameLink(line, only));
}

/** A line by its place among its twins. */
export function byPlace(line: Line, lines: Line[], ref = refOf(line, line.name)): Locator | undefined {
  const { found } = lookUp(lines, { ref }, true);
  const index = found.findIndex(({ element }) => element === line.element);
  if (index < 0) return undefined;
  return { ref: found.length > 1 ? `${ref} [${index + 1} of ${found.length}]` : ref };
}

/**
 * The first way to name a line that finds it, and nothing else, in a recipe.
 * `values` are what the person has entered, the latest first. `within` is a box that it must be named with.
 */
export function nameLine(line: Line, lines: Line[], values: string[] = [], within?: Element): Named | undefined {
  const named = waysToName(line, lines, values, within).find((way) => findsOnly(lines, way, line.element));
  if (named?.holds || !values.includes(line.name)) return named ?? byPlace(line, lines);
  const placed = byPlace(line, lines);
  return placed && { ...placed, holds: line.name };
}

/** The line that stands for an element: its control's, or that of its text. */
export function lineAt(element: Element, lines: Line[]): Line | undefined {
  const control = is(element, "label") && element.control;
  const acting = actingAncestor(element, lines) ?? control;
  const own = lines.find((line) => line.ref && line.element === acting);
  const isArea = own && /^(scrollable|frame|droppable)$/.test(own.role);
  if (own && !isArea) return own;
  const pieces = piecesOf(lines);
  const heading = membersOf(element).closest("h1, h2, h3, h4, h5, h6");
  return pieces.find((line) => line.element === element) ?? pieces.find((line) => line.element === heading);
}

/** A value changes, so it is named by its label, its row's key or its place, and not by what it says. */
export function nameValue(line: Line, lines: Line[], values: string[] = []): Named | undefined {
  if (takesText(line.element) || is(line.element, "select")) return nameLine(line, lines, values);
  const pieces = piecesOf(lines);
  const index = pieces.findIndex(({ element }) => element === line.element);
  const after = (label: Line): Named[] => {
    const count = index - pieces.findIndex(({ element }) => element === label.element);
    const holds = values.find((value) => value === label.name);
    return count > 0 ? [{ ref: `text [${count} after]`, near: label.name, holds }] : [];
  };
  const keys = keysIn(rowOf(line), lines).sort((a, b) => +values.includes(b.name) - +values.includes(a.name));
  const ownLabel = /^(\p{L}[^\d:]*:|\p{L}[^\d:]{2,}(?=\s\S*\d))\s*\S/u.exec(line.name)?.[1];
  const ways = [
    ...keys.flatMap(after),
    ...(ownLabel ? [{ ref: `${JSON.stringify(ownLabel)} [in part]` }] : []),
    ...(line.role === "heading" ? [byPlace(line, lines, "heading") ?? []].flat() : []),
    ...pieces
      .slice(Math.max(0, index - 3), index)
      .reverse()
      .filter(({ name }) => !/\d/.test(name))
      .flatMap(after),
  ];
  return ways.find((way) => findsOnly(lines, way, line.element));
}

/** What `find` takes to give this element again, on this page or a later one like it. */
export function locatorOf(element: Element): Locator | undefined {
  const lines = outlineOf();
  const line = lines.find((line) => line.element === element);
  return line && nameLine(line, lines);
}
