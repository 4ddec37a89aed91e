import { diffArrays } from "diff";

const MAX_EDITS = 2000;

export interface ChangedLine {
  isAdded: boolean;
  text: string;
}

/** The lines, or a table's rows, that only one of two results has. */
export function changedLines(before: string, latest: string): ChangedLine[] {
  const [from = [], to = []] = [before, latest].map((text) => text.split(/\r?\n/).filter((line) => line.trim()));
  const parts = diffArrays(from, to, { maxEditLength: MAX_EDITS }) ?? [
    { value: from, added: false, removed: true },
    { value: to, added: true, removed: false },
  ];
  return parts.flatMap(({ value, added, removed }) =>
    added || removed ? value.map((text) => ({ isAdded: added, text })) : [],
  );
}
