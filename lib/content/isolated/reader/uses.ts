import { LISTENERS_EVENT, USES, type Use } from "../../../shared/protocol/reader";
import { drawnStyle, isShape, membersOf, words } from "./tree";

/** What a person can do with an element that has no role to say so. */
export interface Usable {
  role: "clickable" | "draggable" | "droppable" | "hoverable" | "shape";
  /** The evidence, strongest first: a mouse cursor, a listener (which may serve its children), or only its markup. */
  sign: "cursor" | "listener" | "hint";
}

/** What an element inherits from its ancestors, as far as it bears on how the element can be used. */
export interface Inherited {
  cursor: string;
  /** The control that this is a part of. */
  control?: HTMLElement;
  /** Something above listens for clicks, or shows a cursor for them. */
  isDelegated: boolean;
  /** How each child can be used, where the parent handles its children's events. */
  target?: Usable;
}

const DRAGGED = "[draggable=true], .ui-draggable, .ui-sortable-handle, .cdk-drag";
const DROPPED_ON = "[ondrop], .ui-droppable, .ui-sortable, .cdk-drop-list";
const CLICKED =
  "[onclick], [ondblclick], [onmousedown], [data-toggle], [data-bs-toggle], [data-bs-dismiss], .ui-selectee";
const HINTED = "[tabindex]:not([tabindex^='-']), a:not([name]), [role=gridcell][aria-selected]";
/** What a listener further up is likely to read from the element that was clicked. */
const DELEGATION_TARGETS = "[data-action], [data-id], [data-key], [data-index], [data-value], td[tabindex]";
const ANY_SIGN = [DRAGGED, DROPPED_ON, CLICKED, HINTED, DELEGATION_TARGETS, "[onmouseover], [onmouseenter]"].join();
const DRAG_CURSOR = /^(grab|grabbing|move|all-scroll|.*-resize)$/;
const CLICK_CURSOR = /^(pointer|zoom-in|zoom-out|crosshair|cell)$/;
const SMALLEST_TARGET = 8;
const LARGEST_ICON = 48;
const MOST_SHAPES = 200;
const FEW_SHAPES = 30;
const FIGURES = words("circle ellipse rect polygon line text");

/** For each document, the uses that its listeners told of. A page can forge these, as it can add listeners. */
const reports = new WeakMap<Document, Map<EventTarget, Use[]>>();

function onListener(event: Event): void {
  const target = (event as FocusEvent).relatedTarget as Node | null;
  const use = USES.find((use) => event.type.endsWith(`:${use}`));
  if (target?.nodeType === Node.DOCUMENT_NODE) reports.set(target as Document, new Map());
  if (!target || !use) return;
  const report = reports.get(membersOf(target).ownerDocument as Document);
  report?.set(target, [...(report.get(target) ?? []), use]);
}

/** Safe to repeat, which is needed after `document.open()`. */
export function receiveListeners(): void {
  for (const type of [LISTENERS_EVENT, ...USES.map((use) => `${LISTENERS_EVENT}:${use}`)])
    addEventListener(type, onListener);
}

export const listenersIn = (page: Document): Map<EventTarget, Use[]> | undefined => reports.get(page);

/** `cursor` is empty where it is only the parent's. `isDelegated` says that something above listens for clicks. */
function ownUse(element: HTMLElement, uses: Use[], cursor: string, isDelegated: boolean): Usable | undefined {
  const hasSign = element.hasAttributes() ? element.matches(ANY_SIGN) : element.localName === "a";
  if (!hasSign && !uses.length && !cursor) return undefined;
  const has = (selector: string): boolean => hasSign && element.matches(selector);
  if (DRAG_CURSOR.test(cursor) || has(DRAGGED)) return { role: "draggable", sign: "cursor" };
  if (CLICK_CURSOR.test(cursor)) return { role: "clickable", sign: "cursor" };
  if (uses.includes("drop") || has(DROPPED_ON)) return { role: "droppable", sign: "listener" };
  if (uses.includes("click") || has(CLICKED)) return { role: "clickable", sign: "listener" };
  if (uses.includes("drag")) return { role: "draggable", sign: "listener" };
  if (has(HINTED) || (isDelegated && has(DELEGATION_TARGETS))) return { role: "clickable", sign: "hint" };
  // A table's rows and cells listen for the mouse only to highlight themselves.
  const isHovered =
    (uses.includes("hover") || has("[onmouseover], [onmouseenter]")) && !/^t[rd]$/.test(element.localName);
  if (isHovered) return { role: "hoverable", sign: "hint" };
  return undefined;
}

/** A part of a control counts only if it does something else, as the cross on a tab does. */
function actsByItself(part: HTMLElement, control: HTMLElement, { role, sign }: Usable, uses: Use[]): boolean {
  const isListened = uses.includes("click") || (sign === "listener" && role === "clickable");
  return isListened && part.textContent.trim() !== membersOf(control).textContent.trim();
}

/** A colour swatch, or a shape in a small SVG drawing that has no label. */
function isFigure(element: HTMLElement): boolean {
  if (!FIGURES.has(element.localName))
    return !element.firstChild && element.hasAttribute("style") && !!element.style?.backgroundColor;
  const drawing = element.closest("svg:not([role=img], [aria-label])");
  return !!drawing && drawing.getElementsByTagName("*").length <= FEW_SHAPES && isLargerThan(drawing, LARGEST_ICON);
}

export function usableAs(element: HTMLElement, uses: Use[], cursor: string, above: Inherited): Usable | undefined {
  const own = ownUse(element, uses, cursor === above.cursor ? "" : cursor, above.isDelegated);
  if (above.control) return own && actsByItself(element, above.control, own, uses) ? own : undefined;
  if (!own && above.cursor === "auto" && isFigure(element)) return above.target ?? { role: "shape", sign: "hint" };
  if (own?.sign !== "hint") return own ?? above.target;
  return above.target ?? (own.role === "hoverable" && above.cursor === "pointer" ? undefined : own);
}

export const areAlike = (a: Element, b: Element): boolean =>
  a.localName === b.localName && membersOf(a).classList[0] === membersOf(b).classList[0];

export function isLargerThan(element: Element, size: number): boolean {
  const { width, height } = membersOf(element).getBoundingClientRect();
  return Math.min(width, height) >= size;
}

/** Whether an element is a set of separate things, such as a list, a palette or a drawing, rather than one. */
function holdsSeparateTargets(element: HTMLElement): boolean {
  if (element.localName === "svg")
    return isLargerThan(element, LARGEST_ICON) && element.childElementCount < MOST_SHAPES;
  if ([...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim())) return false;
  if (element.localName === "table") return true;
  const children = [...element.children].filter(drawnStyle);
  const [first] = children;
  if (!first) return false;
  if (children.length === 1)
    return first.localName === "li" || (membersOf(first) === first && holdsSeparateTargets(first as HTMLElement));
  if (children.every(({ localName }) => localName === "li" || localName === "tr")) return true;
  const lengths = children.map((child) => membersOf(child).textContent.trim().length);
  // The cells of a calendar or a board are separate, and those of a record aren't.
  if (element.localName === "tr") return lengths.every((length) => length < 3);
  if (lengths.every((length) => !length)) return children.every((child) => isLargerThan(child, SMALLEST_TARGET));
  if (isShape(element) || lengths.includes(0))
    return children.length > 2 && children.every((child) => areAlike(child, first));
  const isWord = (child: Element): boolean =>
    child.localName === first.localName && getComputedStyle(child).display.startsWith("inline");
  return children.every((child) => areAlike(child, first)) || children.every(isWord);
}

/** How the children of an element that handles their events can be used. `isTarget`: its parent handles its own. */
export function targetsIn(element: HTMLElement, usable: Usable, uses: Use[], isTarget: boolean): Usable | undefined {
  const { role, sign } = usable;
  // A board's rows hold cells, but what is dragged moves as a whole.
  if (isTarget) return role === "clickable" && holdsSeparateTargets(element) ? usable : undefined;
  const isPressed =
    role === "clickable" ? sign !== "hint" : sign === "listener" && (role === "draggable" || uses.includes("click"));
  if (!isPressed || !holdsSeparateTargets(element)) return undefined;
  return { role: role === "clickable" ? "clickable" : "draggable", sign: sign === "cursor" ? "listener" : "hint" };
}
