import type { ForeignFrame, Outline, OutlinePart } from "../../../shared/protocol/reader";
import { framePath } from "../relay/frame-path";
import type { Line } from "./lines";
import { outlineOf, referencedElement } from "./outline";
import { matching } from "./query";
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

/** A line has only the start of a long value. */
function wholeValueOf(field: HTMLElement | undefined): string[] {
  const value = (field && !isSecret(field) && shownValueOf(field)) || "";
  return value.length > VALUE_LENGTH ? value.split("\n").map((line) => ` ${JSON.stringify(line)}`) : [];
}

export function outline({ ref, query, near }: OutlinePart): Outline | null {
  const root = ref ? referencedElement(ref) : undefined;
  if (ref && !root) return null;
  const all = outlineOf().filter(({ element }) => !root || ancestorsOf(element).includes(root));
  const more = root || query ? "" : moreInPage(document);
  const kept = query ? matching(all, query, near) : undefined;
  const lines = kept ? all.filter((line) => kept.has(line) || foreignFrameOf(line).length) : all;
  return {
    title: document.title.slice(0, 300),
    text: [...(more ? [`(The page scrolls: ${more})`] : []), ...lines.map(indented), ...wholeValueOf(root)].join("\n"),
    frames: lines.flatMap(foreignFrameOf),
  };
}
