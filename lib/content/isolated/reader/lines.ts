import { shorten } from "../../../shared/util/format";
import { headOf } from "./elements";
import { fallbackNameOf, labelOf, NAME_LENGTH } from "./names";
import { referenceTo } from "./references";
import { statesOf } from "./states";
import { words } from "./tree";
import { isLargerThan, type Usable } from "./uses";

export interface Line {
  depth: number;
  text: string;
  /** "text" for a run of the page's text. */
  role: string;
  name: string;
  element: HTMLElement;
  ref?: string;
  /** The table's row, the list's item or the small block that it stands in. */
  row?: Element;
  /** The nodes of the text that it shows. */
  nodes?: Node[];
}

/** An element with more lines than this is taken to handle its children's clicks, and not to be a control itself. */
export const SMALL_BLOCK = 12;
const MOST_PARTS = 5;
const FIRST_WORDS = 60;
const TEXT_ROLES = words("text img heading");

export function lineOf(element: HTMLElement, role: string, name: string, depth: number, hasRef: boolean): Line {
  const ref = hasRef ? referenceTo(element, role, name) : undefined;
  let text = ref ? `${headOf(role, name)} [ref=${ref}]` : headOf(role, name);
  for (const state of statesOf(element, role)) text += ` ${state}`;
  return { depth, text, role, name, element, ref };
}

export const withoutRef = ({ text, ref }: Line): string => (ref ? text.replace(` [ref=${ref}]`, "") : text);

const hasSize = (element: HTMLElement): boolean => element.localName === "line" || isLargerThan(element, 1);

/**
 * The lines of an element that can be used but has no role to say so, given those of its content.
 * A short text becomes its name. It gets no line where its content has all the references that are needed.
 */
export function plainLines(element: HTMLElement, { role, sign }: Usable, inner: Line[], depth: number): Line[] {
  const textLines = inner.filter((line) => !line.ref && TEXT_ROLES.has(line.role) && line.name && line.depth === depth);
  const refs = inner.filter(({ ref }) => ref).length;
  const holdsRefs = refs > 0;
  const isArea = role === "droppable" || (element.localName === "svg" && holdsRefs);
  const isForContent =
    (holdsRefs &&
      (role === "draggable" ? sign === "listener" && !textLines.length : sign === "hint" || !textLines.length)) ||
    ((inner.length > SMALL_BLOCK || refs > MOST_PARTS) && sign !== "cursor");
  if ((isForContent && !isArea) || (!inner.length && !hasSize(element))) return inner;

  const start = inner.indexOf(textLines[0] as Line);
  const text = isArea && holdsRefs ? "" : textLines.map(({ name }) => name).join(" ");
  const isOneRun = textLines.every((line, index) => line === inner[start + index] && line.role !== "heading");
  const label = labelOf(element, role);
  const isTextTheName =
    !!text &&
    isOneRun &&
    text.length <= NAME_LENGTH &&
    (!label || label === text || label.split(/[\s,]+/).includes(text));
  const name =
    label || (isTextTheName ? text : text && shorten(textLines[0]?.name ?? "", FIRST_WORDS)) || fallbackNameOf(element);
  const ownRole = /^(row|gridcell|columnheader)$/.test(element.role ?? "") ? element.role : undefined;
  const line = lineOf(element, ownRole ?? role, shorten(name, NAME_LENGTH), depth, true);
  if (isTextTheName) line.nodes = textLines.flatMap(({ nodes }) => nodes ?? []);
  const kept = isTextTheName ? inner.toSpliced(start, textLines.length) : inner;
  for (const child of kept) child.depth++;
  return [line, ...kept];
}
