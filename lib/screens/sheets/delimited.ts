import Papa from "papaparse";
import type { SheetQuestion } from "../../shared/sheets/sheet";
import type { SheetRow } from "./headings";
import { sampleOf, tooManyRows } from "./headings";

const SEPARATORS = { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Vertical bar" };
const SAMPLE_ROWS = 100;
/** Excel may save all of its rows, though they are empty. */
const SPREADSHEET_ROWS = 2 ** 20 + 2;
/** Excel's own way to name the separator, on a first line that it doesn't show. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;]*\n/i;
/** What a chat puts around a table. */
const CODE_FENCE = /^```\w*\n(.*)\n```\s*$/s;

/** Someone who types a space after each separator, in the headings too, doesn't mean it as part of a cell. */
function withoutPadding(text: string, separator: string): string {
  const headings = text
    .slice(0, 10_000)
    .split("\n")
    .find((line) => line.includes(separator));
  const isPadded =
    /[,;|]/.test(separator) && headings?.split(separator).every((cell, index) => !index || cell[0] === " ");
  return isPadded ? text.replace(new RegExp(`("[^"]*")|([${separator}]) +`, "g"), "$1$2") : text;
}

function parse(text: string, delimiter: string, preview: number): Papa.ParseResult<string[]> {
  const parsed = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview });
  // Between tabs, most programs write a cell that starts with a quote as it is.
  if (delimiter !== "\t" || !parsed.errors.length) return parsed;
  return Papa.parse<string[]>(text, { delimiter, newline: "\n", preview, fastMode: true });
}

/** How many of the first rows this separator splits alike. Papa Parse's own guess is misled by titles and by 1,5. */
function evenRows(text: string, separator: string): number {
  const { data, errors } = parse(text, separator, SAMPLE_ROWS);
  // A quote that is left inside a cell shows that the cell began at another separator.
  const split = data.filter((cells) => cells.length > 1 && !cells.some((cell) => /[,;|\t]"|"[,;|]/.test(cell)));
  const widths = Map.groupBy(split.length ? split : data.filter((cells) => cells.length > 1), (cells) => cells.length);
  const even = Math.max(0, ...[...widths.values()].map((rows) => rows.length));
  return errors.length || !split.length ? even / 2 : even;
}

function separatorsOf(text: string): string[] {
  const scores = Object.keys(SEPARATORS).map((separator) => ({ separator, score: evenRows(text, separator) }));
  const best = Math.max(...scores.map(({ score }) => score));
  // A separator that few of the rows have is part of the text of a single column.
  const lines = parse(text, ",", SAMPLE_ROWS).data.filter((cells) => cells.join("").trim()).length;
  if (best * 4 < lines || !best) return [","];
  return scores.filter(({ score }) => score === best).map(({ separator }) => separator);
}

/** The rows of a CSV or of pasted cells, whose line ends are `\n`. */
export function readDelimited(written: string, name: string, chosen?: string): SheetRow[] | SheetQuestion {
  const named = SEPARATOR_LINE.exec(written)?.[1];
  const text = written.replace(SEPARATOR_LINE, "").replace(CODE_FENCE, "$1");
  const given = chosen ?? named;
  const [separator = ",", ...others] = given ? [given] : separatorsOf(text);
  if (others.length) {
    const options = Object.entries(SEPARATORS)
      .filter(([value]) => value === separator || others.includes(value))
      .map(([value, label]) => ({ value, label, sample: parse(text, value, 3).data.map(sampleOf).join("\n") }));
    return { about: "separator", text: `What separates the columns of ${name}?`, options };
  }
  const { data, errors, meta } = parse(withoutPadding(text, separator), separator, SPREADSHEET_ROWS);
  if (errors[0])
    throw new Error(`Row ${(errors[0].row ?? 0) + 1} of ${name} has a quote that isn't closed. Mend it and try again.`);
  if (meta.truncated) throw tooManyRows(name);
  // Exports write ="00123" so that Excel keeps the zeros.
  return data.map((cells, index) => ({
    number: index + 1,
    cells: cells.map((cell) => cell.replace(/^="(\d+)"$/, "$1")),
  }));
}
