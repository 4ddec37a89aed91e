export const MAX_SHEET_ROWS = 50_000;

/** A table from a spreadsheet. Cells are text, and every row has one for each column. */
export interface Sheet {
  columns: string[];
  rows: string[][];
  /** Each row's number as a spreadsheet shows it, since title rows and empty rows are left out. */
  rowNumbers: number[];
}

/** The answers so far. Each is the `value` of one of its question's options. */
export type SheetChoices = Partial<Record<"encoding" | "separator" | "sheet" | "headingRow" | "oddRows", string>>;

/** What the file leaves open. To go on, read it again with `{ ...choices, [about]: option.value }`. */
export interface SheetQuestion {
  about: keyof SheetChoices;
  text: string;
  /** The likeliest first. */
  options: { value: string; label: string; sample: string }[];
}

export type SheetReading = Sheet | { question: SheetQuestion };

const CURES: Record<keyof SheetChoices, string> = {
  encoding: "Save it as UTF-8, or attach it in the chat and choose the encoding there.",
  separator: "Save it as XLSX.",
  sheet: "Save that sheet as a file of its own.",
  headingRow: "Save it with a heading in words above each column, in the first row.",
  oddRows: "Save it without those rows.",
};

/** For where nobody can be asked. */
export function wordQuestion({ about, text, options }: SheetQuestion): string {
  const offered = options
    .slice(0, 5)
    .map(({ label, sample }) => (sample ? `${label}: ${JSON.stringify(sample)}` : label));
  return `${text} Tabwire doesn't guess (${offered.join("; ")}). ${CURES[about]}`;
}
