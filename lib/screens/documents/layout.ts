/** A stretch of text on a page, in points from the top left. `y` is its baseline. */
export interface TextRun {
  text: string;
  x: number;
  y: number;
  width: number;
  size: number;
  isRightToLeft?: boolean;
}

/** In ems. A gap from the first up is a space, and from the second up it parts two columns. */
const WORD_GAP = 0.12;
const COLUMN_GAP = 0.9;
const POINTS_PER_CHARACTER = 5;
const WIDEST_LINE = 300;
const SHORTEST_PROSE_LINE = 20;

const isOnLine = (a: TextRun, b: TextRun): boolean => Math.abs(a.y - b.y) < Math.max(a.size, b.size) / 2;
const gapBetween = (left: TextRun, right: TextRun): number => (right.x - left.x - left.width) / right.size;

/** Cuts a list wherever `isBreak` holds for two neighbours. */
function splitWhere<Item>(items: Item[], isBreak: (before: Item, item: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (!index || isBreak(items[index - 1] as Item, item)) groups.push([]);
    groups.at(-1)?.push(item);
  }
  return groups;
}

/** Each line from the top, as its cells from the left, each of which is its runs. */
function linesOf(runs: TextRun[]): TextRun[][][] {
  const lines = splitWhere(
    runs.toSorted((a, b) => a.y - b.y),
    (a, b) => !isOnLine(a, b),
  );
  return lines.map((line) =>
    splitWhere(
      line.sort((a, b) => a.x - b.x),
      (a, b) => gapBetween(a, b) > COLUMN_GAP,
    ),
  );
}

function cellText(runs: TextRun[]): string {
  const words = splitWhere(runs, (a, b) => gapBetween(a, b) > WORD_GAP);
  const isRightToLeft = runs.filter((run) => run.isRightToLeft).length * 2 > runs.length;
  const inOrder = <Item>(items: Item[]): Item[] => (isRightToLeft ? items.toReversed() : items);
  return inOrder(words.map((word) => inOrder(word.map(({ text }) => text)).join(""))).join(" ");
}

function isProse(runs: TextRun[]): boolean {
  const lines = linesOf(runs);
  const full = lines.filter(([cell = [], other]) => !other && cellText(cell).length >= SHORTEST_PROSE_LINE);
  return full.length > 1 && full.length * 2 > lines.length;
}

/** Spaces put each cell about where it is on the page, so that an empty cell shifts no other. */
function blockText(runs: TextRun[]): string {
  const left = runs.reduce((least, { x }) => Math.min(least, x), Infinity);
  const addCell = (line: string, cell: TextRun[]): string => {
    const place = Math.min(WIDEST_LINE, Math.round(((cell[0]?.x ?? left) - left) / POINTS_PER_CHARACTER));
    return (line && `${line}   `).padEnd(place) + cellText(cell);
  };
  return linesOf(runs)
    .map((cells) => cells.reduce(addCell, ""))
    .join("\n");
}

/**
 * A page's text, from its runs in the order that they are drawn. What is side by side stays on one line, as in a table.
 * But where the page goes back up from one passage of prose to another, those are columns, and are read in turn.
 */
export function layOut(runs: TextRun[]): string {
  const passages = splitWhere(runs, (a, b) => b.y < a.y && !isOnLine(a, b));
  const blocks = splitWhere(passages, (a, b) => isProse(a) && isProse(b));
  return blocks.map((block) => blockText(block.flat())).join("\n\n");
}
