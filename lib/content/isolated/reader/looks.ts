import { shorten } from "../../../shared/util/format";
import { headOf } from "./elements";
import { describeElement } from "./find";
import type { Line } from "./lines";
import { ancestorsOf, drawnStyle, isElement, membersOf, squeeze, words } from "./tree";

const WATCH_MS = 60_000;
const MOST_WATCHED = 200;
const MOST_NOTES = 3;
const COLORS = ["background-color", "color", "border-top-color", "fill"];
const PAINT = /color|^(background-image|fill|stroke|opacity|filter|box-shadow|font-weight|text-decoration-line)$/;
/** These follow the mouse and the focus, whether or not the click did anything. */
const PASSING_CLASS = /hover|focus|ripple/i;

/** For each element, what its attributes were before they first changed. */
let attributesBefore = new Map<HTMLElement, Map<string, string>>();
let acted: { element: HTMLElement; colors: string[] } | undefined;
let observer: MutationObserver | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function colorsOf(element: HTMLElement): string[] {
  const style = getComputedStyle(element);
  return COLORS.map((property) => style.getPropertyValue(property));
}

function note(records: MutationRecord[]): void {
  for (const { target, attributeName, oldValue } of records) {
    if (!isElement(target) || !attributeName) continue;
    if (attributesBefore.size >= MOST_WATCHED && target !== acted?.element) continue;
    const before = attributesBefore.get(target) ?? new Map<string, string>();
    if (!before.has(attributeName)) before.set(attributeName, oldValue ?? "");
    attributesBefore.set(target, before);
  }
}

/** Starts to watch for changes that no snapshot's line shows, before an action on `element`. */
export function watchLooks(element: HTMLElement | undefined): void {
  observer?.disconnect();
  clearTimeout(timer);
  attributesBefore = new Map();
  acted = element && { element, colors: colorsOf(element) };
  observer = new MutationObserver(note);
  for (const root of [document, element ? membersOf(element).getRootNode() : document])
    observer.observe(root, { subtree: true, attributeOldValue: true });
  timer = setTimeout(() => observer?.disconnect(), WATCH_MS);
}

const quote = (text: string): string => JSON.stringify(shorten(text, 60));

function classChanges(before: string, now: string): string[] {
  const only = (own: string, other: string): string =>
    [...words(squeeze(own)).difference(words(squeeze(other)))].filter((name) => !PASSING_CLASS.test(name)).join(" ");
  const [gained, lost] = [only(now, before), only(before, now)];
  return [gained && `gained the class ${quote(gained)}`, lost && `lost the class ${quote(lost)}`].filter(Boolean);
}

function styleChanges(before: string, element: HTMLElement): string[] {
  const { style: old } = document.createElement("span");
  old.cssText = before;
  const { style } = membersOf(element);
  return [...new Set([...old, ...style])]
    .filter((name) => /^[a-z-]+$/.test(name) && (PAINT.test(name) || name.startsWith("--")))
    .filter((name) => old.getPropertyValue(name) !== style.getPropertyValue(name))
    .slice(0, 2)
    .map((name) => `${name} is now ${quote(style.getPropertyValue(name) || "the default")}`);
}

function changesOf(element: HTMLElement): string[] {
  return [...(attributesBefore.get(element) ?? [])].flatMap(([name, before]) => {
    const now = membersOf(element).getAttribute(name) ?? "";
    if (name === "class") return classChanges(before, now);
    if (name === "style") return styleChanges(before, element);
    // Other attributes may mirror what a field holds.
    const isState = /^data-(\w+-)?(state|theme|active|selected|checked|on|color|status)$/.test(name);
    return isState && now !== before ? [`${name} is now ${quote(now)}`] : [];
  });
}

/** The mouse alone changes colours too, so they count only where the page has changed an attribute that bears on them. */
function colorChanges(element: HTMLElement): string[] {
  const isCause = (box: HTMLElement): boolean =>
    changesOf(box).length > 0 ||
    [...(attributesBefore.get(box)?.keys() ?? [])].some((name) => name.startsWith("data-"));
  if (element !== acted?.element || !ancestorsOf(element).filter(isElement).some(isCause)) return [];
  const now = colorsOf(element);
  const index = now.findIndex((color, at) => color !== acted?.colors[at]);
  return index < 0 ? [] : [`${COLORS[index]} went from ${acted.colors[index]} to ${now[index]}`];
}

/** How elements look otherwise than at `watchLooks`. Where `changed` has lines, only the action's own element is told of. */
export function lookNotes(changed: Line[]): string[] {
  note(observer?.takeRecords() ?? []);
  const own = acted && !changed.some(({ element }) => element === acted?.element) ? [acted.element] : [];
  const notes: string[] = [];
  for (const element of new Set([...own, ...(changed.length ? [] : attributesBefore.keys())])) {
    if (notes.length === MOST_NOTES) break;
    if (!membersOf(element).checkVisibility() || !drawnStyle(element)) continue;
    const how = [...changesOf(element), ...colorChanges(element)];
    if (!how.length) continue;
    const { role, name } = describeElement(element);
    const head = /^(html|body)$/.test(role) ? "page" : headOf(role, shorten(name, 60));
    notes.push(`(The look of the ${head} changed: ${how.join(", ")})`);
  }
  return notes;
}
