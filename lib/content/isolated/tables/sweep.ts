import type { TableColumn, TableRow } from "../../../shared/protocol/tables";
import { MAX_TABLE_ROWS } from "../../../shared/protocol/tables";
import { pause } from "../../../shared/util/time";
import { scrolls } from "../acting/scroll";
import { ancestorsOf, nextFrame, rectOf } from "../reader/geometry";
import { readDrawn } from "./choose";
import type { Drawn, DrawnRow } from "./grid";

/** How long a list gets to draw the rows after its last, before the rest of its box is scrolled past. */
const DRAWING_MS = 400;
const VIRTUAL_DRAWING_MS = 2000;

interface SeenRow extends DrawnRow {
  /** From the top of the scrolled content. */
  offset: number;
  text: string;
}

const boxAround = (row: HTMLElement, direction: "down" | "right"): HTMLElement | undefined =>
  ancestorsOf(row)
    .slice(1)
    .find((box) => scrolls(box, direction));

export const canScrollSideways = ({ rows: [row] }: Drawn): boolean => !!row && !!boxAround(row.element, "right");

/** A virtual list keeps empty room for the rows that it hasn't drawn. */
export function hasRoomForMore(root: HTMLElement, { rows, asides }: Drawn): boolean {
  const [first, last] = [rows[0]?.element, rows.at(-1)?.element];
  const scroller = first && boxAround(first, "down");
  if (!first || !last || !scroller) return false;
  const others = asides.reduce((sum, { element }) => sum + rectOf(element).height, 0);
  const drawn = rectOf(last).bottom - rectOf(first).top + others;
  const boxes = ancestorsOf(first).slice(1, ancestorsOf(first).indexOf(scroller) + 1);
  const { length } = root.textContent;
  return boxes.some(
    (box) =>
      box.scrollHeight > Math.max(drawn + 300, scroller.clientHeight * 1.3) &&
      box !== box.ownerDocument.scrollingElement &&
      box.textContent.length <= length + 20,
  );
}

/** Scrolls through a table, and keeps each row once. */
export class Sweep {
  readonly asides = new Set<string>();
  grewAt = Date.now();
  movedAt = Date.now();
  drawn: Drawn;
  readonly #columns = new Map<string, TableColumn>();
  readonly #indexed = new Map<number, TableRow>();
  #rows: SeenRow[] = [];
  #lastLook: SeenRow[] = [];
  #hasJumped = false;
  /** How far down it was when it was last scrolled from side to side. */
  #crossedAt?: number;
  #hasBounced = false;

  constructor(public root: HTMLElement) {
    this.drawn = readDrawn(root, MAX_TABLE_ROWS);
  }

  get count(): number {
    return this.#indexed.size + this.#rows.length;
  }

  get rows(): TableRow[] {
    const indexed = [...this.#indexed].sort(([one], [other]) => one - other).map(([, row]) => row);
    return [...indexed, ...this.#rows];
  }

  get columns(): TableColumn[] {
    return [...this.#columns.values()].sort((one, other) => Number(one.key) - Number(other.key) || 0);
  }

  /** Whether rows went by unseen, or without some of their columns. */
  get hasGaps(): boolean {
    const indexes = [...this.#indexed.keys()].sort((one, other) => one - other);
    const missing = (indexes.at(-1) ?? 0) - (indexes[0] ?? 1) + 1 - indexes.length;
    return (
      this.#hasJumped || missing > this.asides.size || (this.#crossedAt !== undefined && this.rows.some(this.#isShort))
    );
  }

  get hasAll(): boolean {
    const { total = 0 } = this.drawn;
    return total > 0 && this.count >= total && !this.hasGaps;
  }

  readonly #isShort = ({ cells }: TableRow): boolean => Object.keys(cells).length < this.#columns.size;

  get #drawsShortRow(): boolean {
    return this.drawn.rows.some((row) => this.#isShort(this.#indexed.get(row.index ?? 0) ?? row));
  }

  #box(direction: "down" | "right"): HTMLElement | undefined {
    return boxAround(this.drawn.rows[0]?.element ?? this.root, direction);
  }

  async #scroll(box: HTMLElement | undefined, to: ScrollToOptions): Promise<void> {
    box?.scrollTo({ ...to, behavior: "instant" });
    await nextFrame();
    await nextFrame();
  }

  async start(): Promise<void> {
    const box = this.#box("down");
    if (!box?.scrollTop) return;
    await this.#scroll(box, { top: 0 });
    // The rows from further down stay until the list has drawn its first ones.
    await pause(DRAWING_MS);
  }

  #offsetIn(box: HTMLElement | undefined, row: HTMLElement): number {
    const isPage = !box || box === box.ownerDocument.scrollingElement;
    const frame = ancestorsOf(row).find((it) => it.ownerDocument === box?.ownerDocument && it.contains(row) === false);
    const top = rectOf(row).top + (frame ? rectOf(frame).top : 0);
    return top - (isPage ? 0 : rectOf(box).top) + (box?.scrollTop ?? 0);
  }

  /** Rows without an index are known again by their text and place, since two equal rows are two rows. */
  #keepUnindexed(rows: DrawnRow[]): void {
    const box = this.#box("down");
    const look = rows.map((row) => ({
      ...row,
      offset: this.#offsetIn(box, row.element),
      text: JSON.stringify(row.cells),
    }));
    const [first, top] = [this.#rows[0], look[0]];
    if (!top) return;
    if (
      !first ||
      (top.element === first.element && Math.abs(top.offset - first.offset) < 5 && look.length >= this.#rows.length)
    ) {
      this.#rows = look;
    } else {
      const before = Map.groupBy(this.#lastLook, ({ text }) => text);
      const isKnown = ({ text, offset, element }: SeenRow): boolean => {
        const equals = before.get(text) ?? [];
        const isOnly = equals.length === 1 && look.filter((other) => other.text === text).length === 1;
        return equals.some((old) => Math.abs(old.offset - offset) < 5 || (isOnly && old.element === element));
      };
      const lastKnown = look.findLastIndex(isKnown);
      const end = this.#rows.at(-1) ?? first;
      if (lastKnown < 0 && top.offset > end.offset + 1.5 * rectOf(top.element).height) this.#hasJumped = true;
      const fresh = look.slice(lastKnown + 1);
      if (!fresh.length) return;
      this.#rows.push(...fresh);
    }
    this.#lastLook = look;
  }

  #look(): void {
    this.drawn = readDrawn(this.root, MAX_TABLE_ROWS);
    const { columns, rows, asides } = this.drawn;
    for (const column of columns) if (!this.#columns.get(column.key)?.heading) this.#columns.set(column.key, column);
    for (const { text } of asides) this.asides.add(text);
    for (const { index, cells, links } of rows) {
      if (index === undefined) continue;
      const known = this.#indexed.get(index);
      this.#indexed.set(index, { cells: { ...known?.cells, ...cells }, links: { ...known?.links, ...links } });
    }
    this.#keepUnindexed(rows.filter(({ index }) => index === undefined));
  }

  /** A wide grid draws only the columns in sight. More rows may be drawn meanwhile, and need another pass. */
  async #lookAcross(): Promise<void> {
    const box = this.drawn.lacksColumns ? this.#box("right") : undefined;
    const top = this.#box("down")?.scrollTop ?? 0;
    if (!box || (this.#crossedAt !== undefined && (top === this.#crossedAt || !this.#drawsShortRow))) return;
    this.#crossedAt = top;
    const way = getComputedStyle(box).direction === "rtl" ? -1 : 1;
    const step = Math.max(100, box.clientWidth * 0.7);
    for (let pass = 0; pass < 3; pass++) {
      for (let stop = Math.ceil((box.scrollWidth - box.clientWidth) / step); stop >= 0; stop--) {
        await this.#scroll(box, { left: way * stop * step });
        if (pass) await pause(pass * 50);
        this.#look();
      }
      if (!this.#drawsShortRow) return;
    }
  }

  /** The last row before any gap. A grid keeps the row that has the focus drawn, however far away it is. */
  #frontier(): HTMLElement | undefined {
    const { rows, asides } = this.drawn;
    const isBeforeGap = ({ index }: DrawnRow, place: number): boolean =>
      index !== undefined && !!rows[place + 1] && !this.#indexed.has(index + 1) && !asides.length;
    return (rows.find(isBeforeGap) ?? rows.at(-1))?.element;
  }

  /** Reads what is drawn, and brings its last row to the top, so that two looks always overlap. */
  async step(isLoading: () => boolean): Promise<void> {
    const before = this.count;
    this.#look();
    await this.#lookAcross();
    if (this.count > before) {
      this.grewAt = Date.now();
      this.#hasBounced = false;
    }
    const [box, frontier] = [this.#box("down"), this.#frontier()];
    if (!box) return pause(50);
    const from = box.scrollTop;
    const isVirtual = this.count > this.drawn.rows.length || hasRoomForMore(this.root, this.drawn);
    const isIdle = Date.now() - this.grewAt > (isVirtual ? VIRTUAL_DRAWING_MS : DRAWING_MS);
    let top = frontier ? Math.max(from, this.#offsetIn(box, frontier) - box.clientHeight / 5) : from;
    // What loads more may lie below the table. A virtual list would be scrolled past rows that are yet to come.
    if (isIdle && !(isVirtual && isLoading())) top = Math.max(top, from + box.clientHeight * 0.7);
    await this.#scroll(box, { top });
    if (box.scrollTop > from + 1) this.movedAt = Date.now();
    else if (isIdle && !isVirtual && !this.#hasBounced) {
      // A page that loads more when its end comes into view doesn't notice an end that has stayed there.
      this.#hasBounced = true;
      await this.#scroll(box, { top: from - 2 * box.clientHeight });
    }
  }
}
