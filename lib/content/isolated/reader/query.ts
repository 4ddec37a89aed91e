import { wordFilter } from "../../../shared/search/words";
import { nearest } from "./find";
import type { Line } from "./lines";
import { withoutRef } from "./lines";

/** A longer dialog is given whole only where its name or its heading matches. */
const SHORT_DIALOG = 60;

const levelOf = ({ text }: Line): number => Number(/ level=(\d+)[^"]*$/.exec(text)?.[1]);

function matchingDialogs(lines: Line[], matches: Set<Line>): Line[] {
  return lines.flatMap((dialog, start) => {
    if (!/dialog$/.test(dialog.role)) return [];
    const end = lines.findIndex(({ depth }, index) => index > start && depth <= dialog.depth);
    const whole = lines.slice(start, end < 0 ? undefined : end);
    const title = whole.find(({ role }) => role === "heading") ?? dialog;
    const telling = whole.length > SHORT_DIALOG ? [dialog, title] : whole;
    return telling.some((line) => matches.has(line)) ? whole : [];
  });
}

/** The lines that hold the query's words, each with its whole row or dialog, and the headings above it. */
export function matching(lines: Line[], query: string, near?: string): Set<Line> {
  const isMatch = wordFilter(query);
  const rows = [...Map.groupBy(lines, (line) => line.row ?? line).values()];
  let found = rows.filter((row) => isMatch(row.map(withoutRef).join(" ")));
  if (near) {
    const close = new Set(nearest(found.flat(), lines, near));
    found = found.filter((row) => row.some((line) => close.has(line)));
  }
  const matches = new Set(found.flat());
  const kept = new Set([...matches, ...matchingDialogs(lines, matches)]);
  let headings: Line[] = [];
  for (const line of lines) {
    if (line.role === "heading") headings = [...headings.filter((above) => levelOf(above) < levelOf(line)), line];
    if (matches.has(line)) for (const heading of headings) kept.add(heading);
  }
  return kept;
}
