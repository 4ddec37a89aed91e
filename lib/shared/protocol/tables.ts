/** What the script behind `read_table` leaves in a page. */

export const MAX_TABLE_ROWS = 50_000;
/** As `next`, in place of a control. */
export const SCROLL = "scroll";

/** Its texts, and the address of each cell's one link, by the column's key. */
export interface TableRow {
  cells: Record<string, string>;
  links: Record<string, string>;
}

export interface TableColumn {
  key: string;
  heading: string;
}

/** What finds a table again on a later page: its kind and headings, and which of those that share them it is. */
export interface TableIdentity {
  shape: string;
  place: number;
}

/** What the pager beside a table shows. */
export interface Pager {
  /** The page's number or range of rows. It tells apart two pages with equal rows. */
  position?: string;
  /** How many rows all pages have. */
  total?: number;
  /** Undefined where nothing says. */
  isFirst?: boolean;
  isLast?: boolean;
  /** It says so in words. A row of numbers may just end before the pages do. */
  isSurelyLast?: boolean;
  /** The control that shows the page before, as a snapshot writes it. */
  back?: string;
  /** The control that shows more, as a snapshot writes it. */
  next?: string;
}

/** A table as it is drawn now, or as scrolling has shown it. */
export interface TableView {
  name: string;
  identity: TableIdentity;
  columns: TableColumn[];
  rows: TableRow[];
  /** The rows that are no data, such as totals. */
  asides: string[];
  pager: Pager;
  /** How many rows of data it says that it has. */
  total?: number;
  /** It has rows or columns that only scrolling draws. */
  hasUndrawn: boolean;
  isLoading: boolean;
}

export interface TableReader {
  /** How much the document's main table holds. */
  tableSize(): number;
  /** Gives at most one row more than `limit`. The other methods work on the table that this found last. */
  table(wanted: { ref?: string; like?: TableIdentity }, limit: number): TableView | null;
  /** Scrolls on for a moment, or starts from the top. `idleMs` is how long the end has shown nothing new. */
  scrollTable(
    isStart: boolean,
    isFetching: boolean,
  ): Promise<{ count: number; idleMs: number; isLoading: boolean; hasAll: boolean }>;
  scrolledTable(limit: number): TableView;
  /** Of the elements that a `ref` fits, the closest to the table. */
  nextControl(ref: string): { ref: string; isDisabled: boolean } | null;
}
