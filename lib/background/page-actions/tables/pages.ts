import type { TableRow, TableView } from "../../../shared/protocol/tables";

/** What an unticked box, or a button that every row has, reads as. */
const ROW_CONTROL = /^(false|edit|copy|delete|remove|view|details|actions?)$/i;

const textOfRow = ({ cells }: TableRow): string => JSON.stringify(cells);

/** Two pages may have equal rows, and are then told apart by their pager. */
export const signatureOf = ({ rows, pager }: TableView): string => JSON.stringify([pager.position, rows]);

/** "Load more" keeps the rows that it had. A few may have changed, as "2 minutes ago" does. */
function extendsPage({ rows }: TableView, before: TableView): boolean {
  const kept = before.rows.filter((row, index) => {
    const now = rows[index];
    return !!now && textOfRow(now) === textOfRow(row);
  });
  return rows.length > before.rows.length && kept.length > before.rows.length / 2;
}

/** Whether a column has the same control in each row. A link that differs by row may be the only way to its record. */
function hasOnlyControls(rows: TableRow[], key: string): boolean {
  const filled = rows.filter(({ cells, links }) => cells[key] || links[key]);
  const [first, second] = filled;
  if (!first || !ROW_CONTROL.test(first.cells[key] ?? "") || (first.links[key] && !second)) return false;
  return filled.every(({ cells, links }) => cells[key] === first.cells[key] && links[key] === first.links[key]);
}

function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${name} ${count}`;
    taken.add(free);
    return free;
  });
}

/** The pages of a table that have been read so far. */
export class TablePages {
  readonly #pages: TableView[];
  last: TableView;

  constructor(readonly first: TableView) {
    this.#pages = [first];
    this.last = first;
  }

  get count(): number {
    return this.#pages.reduce((sum, { rows }) => sum + rows.length, 0);
  }

  get asides(): string[] {
    return [...new Set(this.#pages.flatMap(({ asides }) => asides))];
  }

  add(page: TableView): void {
    if (extendsPage(page, this.last)) this.#pages.pop();
    this.#pages.push(page);
    this.last = page;
  }

  /** Takes the place of the last page, which scrolling has shown more of. */
  replaceLast(page: TableView): void {
    this.#pages.splice(-1, 1, page);
    this.last = page;
  }

  /** Every column gets a name of its own, and its links a column beside it. */
  toSheet(limit: number): { columns: string[]; rows: string[][] } {
    const rows = this.#pages.flatMap((page) => page.rows).slice(0, limit);
    const headings = new Map(this.#pages.flatMap(({ columns }) => columns.map(({ key, heading }) => [key, heading])));
    const hasHeadings = headings.values().some(Boolean);
    const isControl = (key: string): boolean => hasHeadings && hasOnlyControls(rows, key);
    const isEmpty = (key: string): boolean => rows.every(({ cells, links }) => !cells[key] && !links[key]);
    // One heading may stand over all of a row's controls.
    const controls = [...headings].filter(([key]) => isControl(key));
    const isOverControls = (heading: string): boolean => controls.filter(([, other]) => other === heading).length > 1;
    const kept = [...headings].filter(([key, heading]) =>
      heading ? !(isControl(key) && isOverControls(heading)) : !isControl(key) && !isEmpty(key),
    );
    const names = distinct(kept.map(([, heading], index) => heading || `Column ${index + 1}`));
    const columns = kept.flatMap(([key], index) => [
      { name: names[index] ?? "", of: ({ cells }: TableRow) => cells[key] },
      ...(rows.some(({ links }) => links[key])
        ? [{ name: `${names[index]} URL`, of: ({ links }: TableRow) => links[key] }]
        : []),
    ]);
    return {
      columns: distinct(columns.map(({ name }) => name)),
      rows: rows.map((row) => columns.map(({ of }) => of(row) ?? "")),
    };
  }
}
