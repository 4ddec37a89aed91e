import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight, Download } from "lucide-react";
import { type ReactNode, useDeferredValue, useMemo, useState } from "react";
import { downloadTable } from "../../lib/screens/sheets/export";
import {
  cellOf,
  columnsOf,
  createFilter,
  type GivenColumn,
  type Row,
  type Sort,
  sortedIndexes,
  textOf,
} from "../../lib/screens/table/rows";
import { countOf, shorten } from "../../lib/shared/util/format";
import { IconButton } from "../ui/Button";
import { SearchInput } from "../ui/fields";
import { TableRow } from "./TableRow";

const PAGE_SIZE = 25;
/** The others are in each row's details and in the download. */
const SHOWN_COLUMNS = 30;

interface DataTableProps {
  rows: Row[];
  columns?: GivenColumn[];
  label: string;
  /** Of its download, if not the label. */
  name?: string;
  /** Lets the person choose a row. */
  onChoose?(index: number): void;
}

export function DataTable({ rows, columns: given, label, name: savedAs, onChoose }: DataTableProps): ReactNode {
  const [query, setQuery] = useState("");
  const [sort, setSort] = useState<Sort>();
  const [chosen, setChosen] = useState<Row>();
  const [wantedPage, setPage] = useState(0);
  const columns = useMemo(() => columnsOf(rows, given), [rows, given]);
  const shownColumns = useMemo(() => columns.slice(0, SHOWN_COLUMNS), [columns]);
  const sorted = useMemo(
    () => sortedIndexes(rows, sort && columns[sort.column], sort?.descending),
    [rows, columns, sort],
  );
  const filter = useMemo(() => createFilter(rows), [rows]);
  const settledQuery = useDeferredValue(query);
  const matches = useMemo(() => filter(sorted, settledQuery), [filter, sorted, settledQuery]);
  const lastPage = Math.max(0, Math.ceil(matches.length / PAGE_SIZE) - 1);
  const page = Math.min(wantedPage, lastPage);

  function sortBy(column: number): void {
    setPage(0);
    if (sort?.column !== column) setSort({ column, descending: false });
    else setSort(sort.descending ? undefined : { column, descending: true });
  }
  function choose(index: number): void {
    setChosen(rows[index]);
    onChoose?.(index);
  }
  function save(): void {
    const cells = matches.map((index) => columns.map((column) => textOf(cellOf(rows[index] as Row, column))));
    const headings = columns.map((column) => column.label);
    void downloadTable(savedAs || label, headings, cells, "csv");
  }
  const direction = sort?.descending ? "descending" : "ascending";
  const count = countOf(rows.length, "row");

  return (
    <div className="flex min-w-0 flex-col gap-1.5">
      <div className="flex items-center gap-1">
        <SearchInput
          label="Filter rows"
          value={query}
          onChange={({ target }) => {
            setQuery(target.value);
            setPage(0);
          }}
        />
        <IconButton icon={Download} label="Download CSV" onClick={save} />
      </div>
      <div className="@container relative overflow-x-auto rounded-lg border">
        <table aria-label={label} className="w-full">
          <thead className="bg-raised">
            <tr>
              <th className="w-0">
                <span className="sr-only">Details</span>
              </th>
              {shownColumns.map(({ index, label: name, isNumeric }) => {
                const order = sort?.column === index ? direction : undefined;
                const Arrow = order === "descending" ? ArrowDown : ArrowUp;
                return (
                  <th key={index} scope="col" aria-sort={order} className="p-0">
                    <button
                      type="button"
                      onClick={() => sortBy(index)}
                      className={`flex min-h-8 w-full items-center gap-1 px-2 text-left font-medium wrap-normal -outline-offset-2 hover:bg-hover ${isNumeric ? "justify-end" : ""}`}
                    >
                      {shorten(name.trim(), 40) || "(no name)"}
                      {order && <Arrow className="size-3" />}
                    </button>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {matches.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map((index) => (
              <TableRow
                key={index}
                number={index + 1}
                row={rows[index] as Row}
                columns={shownColumns}
                isChosen={rows[index] === chosen}
                onChoose={onChoose && (() => choose(index))}
              />
            ))}
          </tbody>
        </table>
        {!matches.length && (
          <p className="p-3 text-center text-muted">{rows.length ? "No row matches. Try fewer words." : "No rows."}</p>
        )}
      </div>
      <div className="flex min-h-5 items-center gap-1 text-muted text-xs">
        <span aria-live="polite" className="mr-auto">
          {matches.length === rows.length ? count : `${matches.length.toLocaleString("en")} of ${count}`}
        </span>
        {lastPage > 0 && (
          <>
            <IconButton icon={ChevronLeft} label="Previous page" disabled={!page} onClick={() => setPage(page - 1)} />
            <span aria-live="polite">
              Page {page + 1} of {(lastPage + 1).toLocaleString("en")}
            </span>
            <IconButton
              icon={ChevronRight}
              label="Next page"
              disabled={page === lastPage}
              onClick={() => setPage(page + 1)}
            />
          </>
        )}
      </div>
    </div>
  );
}
