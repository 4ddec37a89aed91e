import type { Found } from "../../../shared/protocol/reader";
import type { Locator } from "../../../shared/protocol/recording";
import { holdsPart, splitRef } from "../../../shared/recipes/qualifiers";
import { fold, searchWords } from "../../../shared/search/words";
import { shorten } from "../../../shared/util/format";
import { headOf, PLAIN, roleOf } from "./elements";
import type { Line } from "./lines";
import { nameOf } from "./names";
import { outlineOf } from "./outline";
import { lastDescribed, ROWS, referenceTo } from "./references";
import { ancestorsOf, is, isElement, membersOf, squeeze } from "./tree";
import { areAlike } from "./uses";

const LISTED_MATCHES = 10;
const LISTED_SIMILAR = 5;
const NEARBY_LENGTH = 80;

/** What follows the name on a snapshot's line is ignored. A role is empty where only a text is given. */
function parse(description: string): { role: string; name?: string } {
  const [, role = "", quoted] = /^\s*([a-z-]+)?\s*(?:(".*")[^"]*)?$/s.exec(description) ?? [];
  if (!quoted) return role ? { role } : { role, name: squeeze(description) };
  try {
    return {
      role,
      name: squeeze(JSON.parse(/^"(?:[^"\\]|\\.)*"(?=\s+(?:\[ref=|value=)|$)/.exec(quoted)?.[0] ?? quoted)),
    };
  } catch {
    return { role, name: squeeze(quoted.slice(1, -1)) };
  }
}

/** A tooltip often ends in the element's access key, as in "Search [Alt+F]". */
export const withoutAccessKey = (element: HTMLElement, name: string): string =>
  membersOf(element).accessKey ? name.replace(/\s*\[[^\]]*\]$/, "") : name;

/** A text may be a whole line, or a piece of one such as a table's cell. */
function withText(line: Line, name: string): Line[] {
  if (line.name === name) return [line];
  if (!line.nodes || !line.name.includes(name)) return [];
  return line.nodes.flatMap(({ nodeValue, parentElement: element }) =>
    element && (squeeze(nodeValue ?? "") === name || squeeze(element.textContent) === name)
      ? [{ depth: line.depth, role: "text", element, name, text: JSON.stringify(name) }]
      : [],
  );
}

const isNamedButForKey = (line: Line, name: string): boolean =>
  withoutAccessKey(line.element, line.name) === withoutAccessKey(line.element, name);

function linesMatching(lines: Line[], role: string, name?: string): Line[] {
  const found =
    name !== undefined && (!role || role === "text")
      ? lines.flatMap((line) => withText(line, name))
      : lines.filter((line) => line.role === role && (name === undefined || line.name === name));
  if (!found.length && name === undefined) return linesMatching(lines, "", role);
  // A control that shows its label only on hover is otherwise named by its tooltip, which ends in its access key.
  const withKey =
    found.length || !name ? [] : lines.filter((line) => line.role === role && isNamedButForKey(line, name));
  if (withKey.length) return withKey;
  // Roles such as "clickable" and "hoverable" are guessed, and can change on hover, so any of them matches.
  if (!found.length && name && PLAIN.has(role)) return lines.filter((it) => PLAIN.has(it.role) && it.name === name);
  return [...Map.groupBy(found, ({ element }) => element).values()].flatMap((same) => same.slice(0, 1));
}

/** Whether `text` is whole words of a line. `isStrict`: punctuation must set it apart, so "Dune" isn't in "Dune Messiah". */
function containsWords(line: Line, text: string, isStrict: boolean): boolean {
  const wanted = fold(text);
  // A text that was cut to this length can only be a part.
  if (text.length >= NEARBY_LENGTH - 1) return fold(line.name).includes(wanted);
  if (isStrict)
    return fold(line.name)
      .split(/[,;|()·•–—] ?| - /)
      .some((piece) => piece.trim() === wanted);
  const [first = "", ...rest] = fold(`${line.name} ${line.text}`).split(wanted);
  const joins = (left: string, right: string): boolean => /^[a-z\d]{2}$/.test(left.slice(-1) + right.slice(0, 1));
  return rest.some((after, index) => !joins(rest[index - 1] ?? first, wanted) && !joins(wanted, after));
}

/** The candidates that share the closest ancestor with `near`. A whole text counts before a part of a longer one. */
export function nearest(candidates: Line[], lines: Line[], near: string, isStrict = false): Line[] {
  const text = squeeze(near);
  const whole = lines.flatMap((line) => withText(line, text));
  const withNearText = whole.length ? whole : lines.filter((line) => containsWords(line, text, isStrict));
  const boxes = new Set(withNearText.flatMap(({ element }) => ancestorsOf(element)));
  const shared = candidates.map(({ element }) => ancestorsOf(element).filter((box) => boxes.has(box)));
  const outer = new Set(shared.flatMap((chain) => chain.slice(1)));
  const closest = candidates.filter((_, index) => shared[index]?.[0] && !outer.has(shared[index][0]));
  return closest.filter(({ element }) => !isInAnotherRow(element, boxes));
}

/** Whether the text that `boxes` hold is in a neighbouring row of the element's, and so about something else. */
function isInAnotherRow(element: HTMLElement, boxes: Set<Node>): boolean {
  const row = ancestorsOf(element).findLast((node) => !boxes.has(node));
  if (!row || !isElement(row)) return false;
  const own = membersOf(row);
  const others = [...(own.parentElement ? membersOf(own.parentElement).children : [])].filter((other) =>
    boxes.has(other),
  );
  const isRepeatOf = (other: Element): boolean =>
    !!own.className &&
    areAlike(other, row) &&
    membersOf(other).childElementCount === own.childElementCount &&
    membersOf(other).getBoundingClientRect().left === own.getBoundingClientRect().left;
  return others.some((other) => (own.matches(ROWS) && membersOf(other).matches(ROWS)) || isRepeatOf(other));
}

/** The names and texts around a line, from its smallest box outwards. */
export function* textsAround(line: Line, lines: Line[]): Generator<string> {
  const seen = new Set([line]);
  for (const box of ancestorsOf(line.element).filter(isElement))
    for (const other of lines)
      if (
        other.name &&
        other.name !== line.name &&
        !seen.has(other) &&
        Node.prototype.contains.call(box, other.element)
      ) {
        seen.add(other);
        yield other.name.slice(0, NEARBY_LENGTH).toWellFormed();
      }
}

const referenceOf = (line: Line, lines: Line[]): string =>
  line.ref ??
  lines.find(({ element, ref }) => ref && element === line.element)?.ref ??
  referenceTo(line.element, line.role, line.name);

/** The closest text that none of a line's twins has beside it, or else the closest of all. */
function tellingText(line: Line, twins: Line[], lines: Line[]): string | undefined {
  const shared = new Set(twins.flatMap(({ element }) => (element === line.element ? [] : ancestorsOf(element))));
  const own = ancestorsOf(line.element).findLast((box) => !shared.has(box));
  const isOwn = ({ element }: Line): boolean => !!own && Node.prototype.contains.call(own, element);
  const inside = lines.filter(isOwn);
  const outside = new Set(lines.filter((other) => !isOwn(other)).map(({ name }) => name.slice(0, NEARBY_LENGTH)));
  const texts = [...textsAround(line, inside)];
  const heading = lines.slice(0, lines.indexOf(line)).findLast(({ role }) => role === "heading");
  const [closest] = textsAround(line, lines);
  return texts.find((text) => !outside.has(text)) ?? (texts.length ? undefined : heading?.name) ?? closest;
}

function describeMatches(twins: Line[], lines: Line[], most: number): string[] {
  const listed = twins.slice(0, most);
  const texts = listed.map((line) => tellingText(line, twins, lines));
  return listed.map((line, index) => {
    const nearby = texts[index];
    const text = line.ref ? line.text : `${line.text} [ref=${referenceOf(line, lines)}]`;
    const isTold = texts.indexOf(nearby) === texts.lastIndexOf(nearby);
    const order = isTold ? "" : ` (${index + 1} of ${twins.length})`;
    return `${text}${nearby ? ` near ${JSON.stringify(nearby)}` : ""}${order}`;
  });
}

/** The elements whose names begin with `name`. A number is never cut, since "Order 1" isn't "Order 12". */
function beginningWith(lines: Line[], role: string, name: string): Line[] {
  const start = name.replace(/\s*(…|\.{3})$/, "");
  const hasRole = (line: Line): boolean => !role || line.role === role || (PLAIN.has(role) && PLAIN.has(line.role));
  const cutsNumber = (whole: string): boolean => /^\d[.,]?\d/.test(whole.slice(start.length - 1));
  return lines.filter((it) => start && it.ref && hasRole(it) && it.name.startsWith(start) && !cutsNumber(it.name));
}

function similarTo(lines: Line[], role: string, name = ""): string[] {
  const words = searchWords(name);
  const scoreOf = (line: Line): number => {
    const folded = fold(line.name);
    const share = words.filter((word) => folded.includes(word)).length / (words.length || 1);
    return 4 * share + Number(line.role === role) + Number(!!name && folded === fold(name));
  };
  return lines
    .map((line) => ({ line, score: scoreOf(line) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, LISTED_SIMILAR)
    .map(({ line }) => shorten(line.text, 300));
}

/** Each text of the page by itself, so that a table's row is its cells. */
export const piecesOf = (lines: Line[]): Line[] =>
  lines.flatMap((line) => {
    if (!line.nodes) return line.name && !/^(form|region|group|table|navigation)$/.test(line.role) ? [line] : [];
    const elements = new Set(line.nodes.flatMap(({ parentElement }) => parentElement ?? []));
    return [...elements].map((element) => {
      const own = line.nodes?.filter(({ parentElement }) => parentElement === element) ?? [];
      const name = squeeze(own.map(({ nodeValue }) => nodeValue).join(" "));
      return { depth: line.depth, role: "text", element, name, text: JSON.stringify(name), row: line.row };
    });
  });

function holdingName(lines: Line[], role: string, name: string, mayCut: boolean): Line[] {
  const isText = !role || role === "text" || PLAIN.has(role);
  const ofRole = isText ? piecesOf(lines) : lines.filter((line) => line.role === role);
  const holding = ofRole.filter((line) => holdsPart(line.name, name, mayCut));
  const whole = holding.filter((line) => fold(line.name) === fold(name));
  return whole.length ? whole : holding;
}

function textAfter(lines: Line[], label: string, count: number): Line[] {
  const pieces = piecesOf(lines);
  return pieces.flatMap(({ name }, index) => (name === squeeze(label) && pieces[index + count]) || []);
}

/** All that tells what a link does. A script may work out what a row's link does from its row. */
function purposeOf({ element, row }: Line): string | undefined {
  const hasAddress = is(element, "a") && /^(?!#|javascript:)./i.test(element.getAttribute("href") ?? "");
  if (!hasAddress || element.closest(ROWS)) return undefined;
  const beside = squeeze(membersOf(row ?? element.parentElement ?? element).textContent);
  return JSON.stringify([element.href, element.getAttribute("onclick"), element.dataset, beside]);
}

/** Whether two links are one, shown twice, as in Redmine's toolbars above and below an issue. */
export const isSameLink = (one: Line, other: Line): boolean => !!purposeOf(one) && purposeOf(one) === purposeOf(other);

/** The lines that a locator names, and the `candidates` among which `near` and its place chose. */
export function lookUp(lines: Line[], { ref, near }: Locator, isStrict = false): { found: Line[]; candidates: Line[] } {
  const { head, field, place, part, after } = splitRef(ref);
  if (after) return { found: textAfter(lines, near ?? "", after), candidates: [] };
  const { role, name } = parse(head);
  const named =
    part?.startsWith("in") && name
      ? holdingName(lines, role, name, part === "in short")
      : linesMatching(lines, role, name);
  const candidates = field ? named.filter(({ element }) => membersOf(element).getAttribute("name") === field) : named;
  const close = near ? nearest(candidates, lines, near, isStrict && part !== "near in part") : candidates;
  // Controls come first, since a heading or an instruction often repeats a control's name.
  const found = close.some((line) => line.ref) ? close.filter((line) => line.ref) : close;
  const [first] = found;
  if (near && !place && first && found.every((line) => isSameLink(first, line))) return { found: [first], candidates };
  if (!place) return { found, candidates };
  return { found: found.length === place.count ? found.slice(place.index, place.index + 1) : [], candidates };
}

export function find(description: string, near?: string, isStrict?: boolean): Found {
  const lines = outlineOf();
  const wanted = parse(splitRef(description).head);
  const { found, candidates } = lookUp(lines, { ref: description, near }, isStrict);
  const list = (some: Line[], most: number): string[] => describeMatches(some, lines, most);
  if (found.length > 1) return { matches: list(found, LISTED_MATCHES), refs: found.flatMap(({ ref }) => ref ?? []) };
  if (found[0]) return { ref: referenceOf(found[0], lines) };
  if (candidates.length) return { similar: list(candidates, LISTED_SIMILAR) };
  const name = wanted.name ?? wanted.role;
  const begun = isStrict ? [] : beginningWith(lines, wanted.name === undefined ? "" : wanted.role, name);
  const beginning = (near ? nearest(begun, lines, near) : begun).flatMap(({ ref }) => ref ?? []);
  return { similar: similarTo(lines, wanted.role, name), beginning: beginning.slice(0, 2) };
}

export function hasText(text: string): boolean {
  const shown = outlineOf().map(({ name }) => name);
  return fold(squeeze(shown.join(" "))).includes(fold(squeeze(text)));
}

/** Any element's role and name, even of one that has no line. */
export function describeElement(element: Element): { head: string; role: string; name: string } {
  const line = lastDescribed(element);
  const role = line?.role ?? (roleOf(element as HTMLElement) || membersOf(element).localName);
  const name = line?.name || shorten(nameOf(element as HTMLElement, line ? role : "text"), NEARBY_LENGTH);
  return { head: headOf(role, name), role, name };
}

/** The nearest element, at or above this one, that a snapshot gives a reference. */
export function actingAncestor(element: Element, lines = outlineOf()): HTMLElement | undefined {
  const acting = new Set<Node>(lines.flatMap((line) => (line.ref ? [line.element] : [])));
  return ancestorsOf(element).find((node): node is HTMLElement => acting.has(node));
}
