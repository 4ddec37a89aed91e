import type { TableIdentity } from "../../../shared/protocol/tables";
import { ancestorsOf, rectOf } from "../reader/geometry";
import { is, membersOf, squeeze, topLayer } from "../reader/tree";
import { cardsIn, kindOfCard, partsOf, readCards } from "./cards";
import { isField, walk } from "./cells";
import { cellsIn, type Drawn, isGrid, readGrid, rowsIn } from "./grid";

const MARGINS = "nav, aside, footer, header, [role=navigation], [role=complementary], [role=menu], [role=tablist]";
const GRIDS = "table, [role=table], [role=grid], [role=treegrid]";

export interface Candidate {
  root: HTMLElement;
  /** Roughly its number of cells, and less for what is seldom the page's subject. */
  size: number;
}

export const readDrawn = (root: HTMLElement, limit: number): Drawn =>
  isGrid(root) ? readGrid(root, limit) : readCards(root, limit);

/** A table that only arranges the page. */
function isLayout(table: HTMLElement): boolean {
  if (!is(table, "table")) return false;
  if (/none|presentation/.test(table.role ?? "")) return true;
  return !!table.querySelector("table") && table.rows.length < 6 && !table.querySelector(":scope > * > tr > th");
}

function sizeOfGrid(grid: HTMLElement): number {
  const rows = rowsIn(grid);
  const width = Math.max(0, ...[...rows.slice(0, 3), ...rows.slice(-1)].map((row) => cellsIn(row).length));
  return Math.max(rows.length, Number(grid.ariaRowCount) || 0) * width;
}

/** Any page has boxes that repeat, so cards count for less than a table, and those with one text for least. */
function sizeOfCards(list: HTMLElement): number {
  if (drawnCountOf(list) < 2 || membersOf(list).querySelector(GRIDS)) return 0;
  const cards = cardsIn(list);
  if (cards.length < 2 || /^(p|span|option|label|button|h\d|d[td])$/.test(cards[0]?.localName ?? "")) return 0;
  const parts = cards.slice(0, 5).map(partsOf);
  // The lines of a form repeat too.
  if (parts.some((own) => own.every((part) => isField(part) || part.closest("label")))) return 0;
  const widths = parts.map(({ length }) => length);
  const width = Math.min(...widths);
  // The sections of a page share a tag, but not their make-up.
  if (Math.max(...widths) > 2 * width + 2) return 0;
  return width > 1 ? (cards.length * Math.min(width, 6)) / 4 : cards.length / 100;
}

const drawnCountOf = (list: HTMLElement): number => (list.shadowRoot ?? membersOf(list)).childElementCount;

/** The tables, grids and lists of cards in sight, in the page's order. */
export function candidates(): Candidate[] {
  const found: Candidate[] = [];
  function visit(root: HTMLElement): boolean {
    const isTable = isGrid(root) && !isLayout(root);
    const size = isTable ? sizeOfGrid(root) : sizeOfCards(root);
    if (size) found.push({ root, size: membersOf(root).closest(MARGINS) ? size / 20 : size });
    return !isTable && root.localName !== "svg" && !is(root, "select");
  }
  if (visit(topLayer())) walk(topLayer(), visit);
  return found;
}

export const largest = (among: Candidate[]): Candidate | undefined => among.toSorted((a, b) => b.size - a.size)[0];

/** The table that an element is, is in, holds or is the heading of. */
export function tableAt(element: HTMLElement, all: Candidate[]): HTMLElement | undefined {
  const around = ancestorsOf(element);
  const grid = around.find((box) => isGrid(box) && !isLayout(box));
  // A grid's own table holds only a part of it.
  if (grid) return around.find((box) => !is(box, "table") && isGrid(box) && is(grid, "table")) ?? grid;
  const inside = largest(all.filter(({ root }) => ancestorsOf(root).includes(element)));
  const list = largest(
    all.filter(({ root }) => around.includes(root) && cardsIn(root).some((it) => around.includes(it))),
  );
  const isHeading = around.some((box) => /^h\d$/.test(box.localName));
  const after = isHeading ? all.find(({ root }) => rectOf(root).top >= rectOf(element).top) : undefined;
  return (inside ?? list ?? after)?.root;
}

function shapeOf(root: HTMLElement): string {
  if (!isGrid(root)) return kindOfCard(cardsIn(root)[0] ?? root);
  // Which of a wide grid's columns are drawn depends on how it is scrolled.
  if (root.ariaColCount) return `${root.ariaColCount} columns`;
  return JSON.stringify(readGrid(root, 0).columns.flatMap(({ heading }) => heading || []));
}

const withShape = (shape: string, all: Candidate[]): HTMLElement[] =>
  all.flatMap(({ root }) => (shapeOf(root) === shape ? root : []));

export function identityOf(root: HTMLElement, all: Candidate[]): TableIdentity {
  const shape = shapeOf(root);
  return { shape, place: Math.max(0, withShape(shape, all).indexOf(root)) };
}

/** A list with one card left is no candidate, so the last page's is found by its card's kind. */
export function tableLike({ shape, place }: TableIdentity, all: Candidate[]): HTMLElement | undefined {
  const found = withShape(shape, all)[place];
  if (found || !/^[\w-]+\../.test(shape)) return found;
  let list: HTMLElement | undefined;
  walk(topLayer(), (element) => {
    if (kindOfCard(element) === shape) list ??= element.parentElement ?? undefined;
    return !list;
  });
  return list;
}

/** Its caption or label, or else the heading above it, or the page's title. */
export function nameOfTable(root: HTMLElement): string {
  const page = root.ownerDocument;
  const label = (is(root, "table") && root.caption) || root.ariaLabelledByElements?.[0];
  const heading = [...page.querySelectorAll("h1, h2, h3, h4")].findLast(
    (it) =>
      it.compareDocumentPosition(root) === Node.DOCUMENT_POSITION_FOLLOWING &&
      !it.closest("nav, aside, search") &&
      it.checkVisibility(),
  );
  return squeeze(label?.textContent || root.ariaLabel || heading?.textContent || page.title).slice(0, 80);
}
