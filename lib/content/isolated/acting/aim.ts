import type { Obstacle, Point } from "../../../shared/protocol/acting";
import { codeEditorOf } from "../reader/editors";
import { describeElement } from "../reader/find";
import { ancestorsOf, boxOf, hitTest, inThisWindow, isFrame, nextFrame, outOfFrame, rectOf } from "../reader/geometry";
import { labelsOf } from "../reader/names";
import { lastDescribed } from "../reader/references";
import { is, isShape } from "../reader/tree";
import { areAlike, listenersIn } from "../reader/uses";

/** How long a cover or a moving element gets to clear. */
const PATIENCE_MS = 1200;
/** Shares of a box's width and height, from the middle outwards. */
const SHARES = [0.5, 0.3, 0.7, 0.1, 0.9];
/** A sticky header or footer may cover one of these places, and not the next. */
const SCROLLS: ScrollLogicalPosition[] = ["center", "end", "start"];
const RECENT_MS = 300;
const PAST_PX = 2;
const TINY_PX = 5;
const WIDGET_HEIGHT_PX = 80;

/** As of the outline that was taken just before the action. A fresh one for each point would be slow. */
const actingAncestor = (hit: HTMLElement): HTMLElement | undefined => ancestorsOf(hit).find((it) => lastDescribed(it));

function isClipped(element: HTMLElement): boolean {
  const { clip, clipPath } = getComputedStyle(element);
  return clip !== "auto" || clipPath.startsWith("inset");
}

/** Libraries draw their own box, or their own text, over such a control. */
function isCustomDrawn(element: HTMLElement): boolean {
  const { width, height } = rectOf(element);
  const { opacity, pointerEvents } = getComputedStyle(element);
  const isCombobox = element.role === "combobox" || !!element.ariaAutoComplete;
  const isUnseen = opacity === "0" || isClipped(element);
  return isCombobox || isUnseen || pointerEvents === "none" || Math.min(width, height) < TINY_PX;
}

/** The elements that a person would take for this one: itself, its labels, and the small box that is drawn around it. */
function surfacesOf(element: HTMLElement): HTMLElement[] {
  if (is(element, "form")) return [element];
  const editor = codeEditorOf(element);
  if (editor) return [editor];
  const isClippedByParent = is(element, "input") && !!element.parentElement && isClipped(element.parentElement);
  const wrappers = isCustomDrawn(element) || isClippedByParent ? ancestorsOf(element).slice(1, 4) : [];
  const widget = wrappers.filter((wrapper) => !is(wrapper, "body") && rectOf(wrapper).height <= WIDGET_HEIGHT_PX);
  return [element, ...labelsOf(element), ...widget];
}

/** The mouse passes through such a shape, as through a box that things are dragged into, and its drawing listens. */
const isOutline = (element: HTMLElement): boolean =>
  isShape(element) && getComputedStyle(element).fill === "none" && !listenersIn(element.ownerDocument)?.has(element);

/** Whether a press on `hit` is one on `element`, and not on a control of its own such as a row's Delete. */
export function reaches(hit: HTMLElement, element: HTMLElement, allowsInner = false): boolean {
  if (isFrame(hit) && hit !== element) return false;
  if (isOutline(element) && hit === element.closest<Element>("svg")) return true;
  const path = ancestorsOf(hit);
  const surface = surfacesOf(element).find((candidate) => path.includes(candidate));
  if (!surface) return false;
  const inner = actingAncestor(hit);
  if (!inner || inner === element || path.indexOf(inner) >= path.indexOf(surface)) return true;
  // A tab or a menu item often has its handler on a link that fills it.
  if (surface === element && (allowsInner || describeElement(inner).name === describeElement(element).name))
    return true;
  return describeElement(inner).role === "clickable" && surface !== element;
}

function pointsIn(surface: HTMLElement): Point[] {
  const rects = [...Element.prototype.getClientRects.call(surface)].slice(0, 5);
  const view = surface.ownerDocument.defaultView ?? window;
  return rects.flatMap((rect) => {
    const left = Math.max(rect.left, 0);
    const top = Math.max(rect.top, 0);
    const width = Math.min(rect.right, view.innerWidth) - left;
    const height = Math.min(rect.bottom, view.innerHeight) - top;
    if (width < 1 || height < 1) return [];
    return SHARES.flatMap((down) =>
      SHARES.map((across) => inThisWindow(surface, { x: left + width * across, y: top + height * down })),
    );
  });
}

function findPoint(element: HTMLElement): Point | undefined {
  const points = surfacesOf(element).flatMap(pointsIn);
  const find = (allowsInner: boolean): Point | undefined =>
    points.find((point) => {
      const found = hitTest(point);
      return !!found && reaches(found.hit, element, allowsInner);
    });
  return find(false) ?? find(true);
}

export function coveredBy(hit: HTMLElement | undefined): Obstacle {
  if (!hit) return { obstacle: "It is outside the part of the page that can be scrolled to." };
  const named = ancestorsOf(hit).find((element) => /dialog|alert/.test(element.role ?? element.localName));
  const { head, name } = describeElement(actingAncestor(hit) ?? named ?? hit);
  return {
    obstacle: `It is covered by the ${head}.`,
    plainly: `It is covered by ${name ? `“${name}”` : "another part of the page"}.`,
    advice: "Deal with that first. Escape closes most pop-ups.",
  };
}

/** Where an element was before a frame was drawn. */
let drawnAt: { element: HTMLElement; box: string; time: number } | undefined;

/** Takes the first look for `standStill` while the call is still being prepared, which saves it a frame. */
export function watchForMovement(element: HTMLElement): void {
  const seen = { element, box: JSON.stringify(boxOf(element)), time: Date.now() };
  // An animation that has just begun moves nothing in its first frame.
  requestAnimationFrame(() =>
    requestAnimationFrame(() => {
      drawnAt = seen;
    }),
  );
}

/** Waits until the element has stopped moving, since a press that is aimed at a sliding menu hits its neighbour. */
async function standStill(element: HTMLElement, deadline: number): Promise<void> {
  let before = drawnAt?.element === element && Date.now() - drawnAt.time < RECENT_MS ? drawnAt.box : "";
  drawnAt = undefined;
  for (let now = JSON.stringify(boxOf(element)); now !== before && Date.now() < deadline; ) {
    before = now;
    await nextFrame();
    now = JSON.stringify(boxOf(element));
  }
}

/** Scrolls only if it must, since that closes some menus. Another site's frame may itself be out of sight. */
export async function pointOn(element: HTMLElement): Promise<Point | Obstacle> {
  const deadline = Date.now() + PATIENCE_MS;
  const shown = surfacesOf(element).find((surface) => rectOf(surface).width >= 1) ?? element;
  const scroll = (block: ScrollLogicalPosition): void =>
    Element.prototype.scrollIntoView.call(shown, { block, inline: "nearest", behavior: "instant" });
  if (window !== top) scroll("nearest");
  for (let round = 0; ; round++) {
    await standStill(shown, deadline);
    const point = findPoint(element);
    if (point) return point;
    if (!element.isConnected) return { obstacle: "The page removed it just now." };
    if (Date.now() > deadline && round >= SCROLLS.length) break;
    if (round <= SCROLLS.length) scroll(SCROLLS[round] ?? "center");
  }
  const [middle] = pointsIn(shown);
  const hit = middle && hitTest(middle)?.hit;
  const isPassedThrough = hit && ancestorsOf(element).includes(hit);
  return isPassedThrough ? { obstacle: "The page hides it, or keeps the mouse from it, for now." } : coveredBy(hit);
}

/** A sortable list makes room only once the mouse has passed the middle of the item that is to give way. */
export function pastMiddle(point: Point, dragged: HTMLElement, target: HTMLElement): Point {
  if (!ancestorsOf(dragged).some((item) => item.parentNode === target.parentNode && areAlike(item, target)))
    return point;
  const [from, to] = [rectOf(dragged), rectOf(target)];
  return { x: point.x + Math.sign(to.x - from.x) * PAST_PX, y: point.y + Math.sign(to.y - from.y) * PAST_PX };
}

export async function pointThrough(frame: HTMLElement, inner: Point): Promise<Point | Obstacle> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    await standStill(frame, deadline);
    const point = inThisWindow(frame, outOfFrame(frame, inner));
    const hit = hitTest(point)?.hit;
    if (hit === frame) return point;
    if (Date.now() > deadline) return coveredBy(hit);
    frame.scrollIntoView({ block: hit ? "center" : "nearest", behavior: "instant" });
  }
}
