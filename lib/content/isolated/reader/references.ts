import { ACTING, headOf } from "./elements";
import { forgetLabels, nameOf } from "./names";
import { ancestorsOf, drawnStyle, isElement, membersOf, topLayer } from "./tree";

interface Referenced {
  element: WeakRef<HTMLElement>;
  role: string;
  name: string;
  /** The element's name, its link and its row's text. When these change, the reference goes stale. */
  identity: string;
  /** Its link and its row. An action may relabel its own element ("Like" to "Liked"), but must leave these the same. */
  position: string;
}

export const ROWS = "li, tr, [role=row], [role=listitem]";
/** Differs in each document, so that a reference from an earlier one matches nothing. */
const PREFIX = String.fromCharCode(...crypto.getRandomValues(new Uint8Array(4)).map((byte) => 97 + (byte % 26)));
const CONTEXT_LENGTH = 40;

const referenced = new Map<string, Referenced>();
const references = new WeakMap<HTMLElement, string>();
let count = 0;
let lastResolved: string | undefined;
let lastElement: WeakRef<HTMLElement> | undefined;
/** The reference whose element was just acted on, and so may have changed by that. */
let actedOn: string | undefined;
let rowTexts = new WeakMap<Element, { text: string; position: string }>();
let rowCounts = new WeakMap<Node, number>();

/** Forgets the rows and labels that were read before, since the page may have changed. */
export function clearPageCaches(isAfterAction = false): void {
  actedOn = isAfterAction ? lastResolved : undefined;
  rowTexts = new WeakMap();
  rowCounts = new WeakMap();
  forgetLabels();
}

function readRow(row: Element): { text: string; position: string } {
  const known = rowTexts.get(row);
  if (known) return known;
  const list = row.parentNode ?? row;
  if (!rowCounts.has(list)) rowCounts.set(list, membersOf(list).childElementCount);
  const text = row.textContent.trim().slice(0, CONTEXT_LENGTH);
  // A click on "+" changes a row's figures but not its first text. A click on "Delete" changes the number of rows.
  const read = { text, position: `${rowCounts.get(list)} ${firstTextIn(row)}` };
  rowTexts.set(row, read);
  return read;
}

export function firstTextIn(row: Element): string {
  const texts = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) if (texts.currentNode.nodeValue?.trim()) return texts.currentNode.nodeValue;
  return "";
}

/** Frameworks reuse a row's elements for other data, and its "Delete" then deletes something else. */
function identityOf(given: HTMLElement, role: string, name?: string): Pick<Referenced, "identity" | "position"> {
  const element = membersOf(given);
  const isNamed = ACTING.has(role) || element.localName === "input";
  // A container keeps its reference when its content changes, as by a scroll or a drop.
  const isBox = !isNamed && !/^(clickable|draggable|hoverable|shape|text|heading|row|gridcell)$/.test(role);
  if (isBox) return { identity: "", position: "" };
  const label = isNamed ? (name ?? nameOf(given, role)) : `${element.ariaLabel} ${element.textContent.slice(0, 200)}`;
  const row = /box$/.test(role) && role !== "checkbox" ? undefined : element.closest(ROWS);
  const { text = "", position = "" } = row ? readRow(row) : {};
  const href = element.getAttribute("href");
  return { identity: `${label}\n${href}\n${text}`, position: `${href}\n${position}` };
}

/** An element keeps its reference for as long as it stands for the same thing. */
export function referenceTo(element: HTMLElement, role: string, name: string): string {
  const { identity, position } = identityOf(element, role, name);
  const known = references.get(element) ?? "";
  const before = referenced.get(known);
  if (before && (before.identity === identity || (known === actedOn && before.position === position))) {
    Object.assign(before, { role, name, identity, position });
    return known;
  }
  referenced.delete(known);
  const ref = PREFIX + ++count;
  referenced.set(ref, { element: new WeakRef(element), role, name, identity, position });
  references.set(element, ref);
  return ref;
}

/** The role and name that the last snapshot gave an element. */
export const lastDescribed = (element: Element): Pick<Referenced, "role" | "name"> | undefined =>
  referenced.get(references.get(element as HTMLElement) ?? "");

export const owns = (ref: string): boolean => ref.startsWith(PREFIX) && /^\d+$/.test(ref.slice(PREFIX.length));

/** Lets `old` stand for the element of `fresh`, which no client has been told of yet. */
export function passOn(old: string, fresh: string): boolean {
  const entry = referenced.get(fresh);
  const element = entry?.element.deref();
  if (!entry || !element || !referenced.has(old)) return false;
  referenced.delete(fresh);
  referenced.set(old, entry);
  references.set(element, old);
  return true;
}

export function isRemoved(ref: string): boolean {
  const found = referenced.get(ref);
  return !!found && !found.element.deref()?.isConnected;
}

/** The element that a call was last aimed at. */
export const lastTarget = (): HTMLElement | undefined => lastElement?.deref();

export function forgetRemoved(): void {
  for (const [ref, { element }] of referenced) if (!element.deref()?.isConnected) referenced.delete(ref);
}

function isInReach(element: HTMLElement): boolean {
  const ancestors = ancestorsOf(element);
  const layer = ancestors.indexOf(topLayer());
  const isHidden = (node: Node): boolean => isElement(node) && (!drawnStyle(node) || membersOf(node).inert);
  return (
    layer >= 0 && !ancestors.slice(0, layer + 1).some(isHidden) && getComputedStyle(element).visibility === "visible"
  );
}

/** Undefined once the element is gone or hidden, or stands for something else than the snapshot said. */
export function resolve(ref: string): { element: HTMLElement; head: string } | undefined {
  const found = referenced.get(ref);
  const element = found?.element.deref();
  if (!found || !element || !isInReach(element)) return undefined;
  clearPageCaches();
  if (identityOf(element, found.role).identity !== found.identity) return undefined;
  lastResolved = ref;
  lastElement = found.element;
  return { element, head: headOf(found.role, found.name) };
}
