import { diffArrays } from "diff";
import Papa from "papaparse";
import { csvLine, toCsv } from "../../shared/sheets/csv";

const MAX_EDITS = 2000;

export interface ChangedLine {
  isAdded: boolean;
  text: string;
}

function differing(from: string[], to: string[]): ChangedLine[] {
  const parts = diffArrays(from, to, { maxEditLength: MAX_EDITS }) ?? [
    { value: from, added: false, removed: true },
    { value: to, added: true, removed: false },
  ];
  return parts.flatMap(({ value, added, removed }) =>
    added || removed ? value.map((text) => ({ isAdded: added, text })) : [],
  );
}

/** The cells of a table that `toCsv` wrote, headings first. Undefined for any other text. */
function cellsOf(text: string): string[][] | undefined {
  const [headings = [], ...rows] = Papa.parse<string[]>(text, { delimiter: ",", skipEmptyLines: true }).data;
  const isTable = headings.length > 1 && toCsv(headings, rows) === text;
  return isTable ? [headings, ...rows] : undefined;
}

/** A row that was changed is given by its first cell and those that differ. One that came or went is given whole. */
function changedRows(headings: string[], from: string[][], to: string[][]): ChangedLine[] {
  const asText = (rows: string[][]): string[] => rows.map((cells) => JSON.stringify(cells));
  const changed = differing(asText(from), asText(to)).map(({ isAdded, text }) => ({
    isAdded,
    cells: JSON.parse(text) as string[],
  }));
  const byKey = Map.groupBy(changed, ({ cells }) => cells[0]);
  return changed.map(({ isAdded, cells }) => {
    const [one, other, third] = byKey.get(cells[0]) ?? [];
    const isPair = !third && other && one?.isAdded !== other.isAdded;
    const different = headings.flatMap((_, at) => (isPair && one?.cells[at] !== other.cells[at] ? at : []));
    const filled = headings.flatMap((heading, at) => (cells[at] && !heading.endsWith(" URL") ? at : []));
    const shown = different.length ? [0, ...different] : filled;
    return { isAdded, text: shown.map((at) => `${headings[at]}: ${cells[at] || "(empty)"}`).join("\n") };
  });
}

/** The lines, or a table's rows, that only one of two results has. */
export function changedLines(before: string, latest: string): ChangedLine[] {
  const [[headings, ...from] = [], [headingsNow, ...to] = []] = [before, latest].map(cellsOf);
  if (headings && headingsNow && csvLine(headings) === csvLine(headingsNow)) return changedRows(headings, from, to);
  const linesOf = (text: string): string[] => text.split(/\r?\n/).filter((line) => line.trim());
  return differing(linesOf(before), linesOf(latest));
}
