import type { ForeignFrame, Outline } from "../../../shared/protocol/reader";
import { wordFilter } from "../../../shared/search/words";
import { framePath } from "../relay/frame-path";
import type { Line } from "./lines";
import { outlineOf } from "./outline";
import { resolve } from "./references";
import { moreInPage } from "./scrolling";
import { isSecret } from "./secrets";
import { shownValueOf, VALUE_LENGTH } from "./states";
import { ancestorsOf } from "./tree";

const DEEPEST_INDENT = 8;

export const indented = ({ depth, text }: Line): string => " ".repeat(Math.min(depth, DEEPEST_INDENT)) + text;

function foreignFrameOf({ role, ref, element }: Line): ForeignFrame[] {
  if (role !== "frame" || !ref) return [];
  const { contentDocument, contentWindow, clientWidth: width, clientHeight: height } = element as HTMLIFrameElement;
  return contentWindow && !contentDocument ? [{ ref, path: framePath(contentWindow), width, height }] : [];
}

export const foreignFrames = (): ForeignFrame[] => outlineOf().flatMap(foreignFrameOf);

const levelOf = ({ text }: Line): number => Number(/ level=(\d+)[^"]*$/.exec(text)?.[1]);

/** The lines that hold the query's words, each with its whole row and the headings above it. */
function matching(lines: Line[], query: string): Line[] {
  const isMatch = wordFilter(query);
  const textOf = ({ text, ref }: Line): string => (ref ? text.replace(` [ref=${ref}]`, "") : text);
  const rows = Map.groupBy(lines, (line) => line.row ?? line);
  const kept = new Set([...rows.values()].filter((row) => isMatch(row.map(textOf).join(" "))).flat());
  let headings: Line[] = [];
  for (const line of lines) {
    if (line.role === "heading") headings = [...headings.filter((above) => levelOf(above) < levelOf(line)), line];
    if (kept.has(line)) for (const heading of headings) kept.add(heading);
  }
  return lines.filter((line) => kept.has(line) || foreignFrameOf(line).length);
}

/** A line has only the start of a long value. */
function wholeValueOf(field: HTMLElement | undefined): string[] {
  const value = (field && !isSecret(field) && shownValueOf(field)) || "";
  return value.length > VALUE_LENGTH ? value.split("\n").map((line) => ` ${JSON.stringify(line)}`) : [];
}

export function outline({ ref, query }: { ref?: string; query?: string }): Outline | null {
  const root = ref ? resolve(ref)?.element : undefined;
  if (ref && !root) return null;
  const all = outlineOf().filter(({ element }) => !root || ancestorsOf(element).includes(root));
  const more = root || query ? "" : moreInPage(document);
  const lines = query ? matching(all, query) : all;
  return {
    title: document.title.slice(0, 300),
    text: [...(more ? [`(The page scrolls: ${more})`] : []), ...lines.map(indented), ...wholeValueOf(root)].join("\n"),
    frames: lines.flatMap(foreignFrameOf),
  };
}
