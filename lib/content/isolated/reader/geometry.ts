import type { Box, Point } from "../../../shared/protocol/acting";
import { ancestorsOf as drawnAncestors, isElement, shadowRootOf } from "./tree";

/** Chrome gives an offscreen frame no animation frames (https://github.com/WICG/interventions/issues/8). */
export const nextFrame = (): Promise<unknown> =>
  new Promise((resolve) => {
    requestAnimationFrame(resolve);
    setTimeout(resolve, 50);
  });

/** The element and all that it is drawn inside of, through shadow roots and frames. */
export const ancestorsOf = (element: Element): HTMLElement[] => drawnAncestors(element).filter(isElement);

/** A form's controls hide its members of the same name. */
export const rectOf = (element: Element): DOMRect => Element.prototype.getBoundingClientRect.call(element);

export const isFrame = (element: Element): element is HTMLIFrameElement =>
  ["iframe", "frame", "object", "embed"].includes(element.localName);

/** Where a frame's content starts in its parent, and how much a transform has scaled it. */
function placementOf(frame: HTMLElement): Point & { scale: number } {
  const { x, y, width } = rectOf(frame);
  const scale = frame.offsetWidth ? width / frame.offsetWidth : 1;
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  return {
    x: x + (frame.clientLeft + Number.parseFloat(paddingLeft)) * scale,
    y: y + (frame.clientTop + Number.parseFloat(paddingTop)) * scale,
    scale,
  };
}

export function outOfFrame(frame: HTMLElement, point: Point): Point {
  const { x, y, scale } = placementOf(frame);
  return { x: x + point.x * scale, y: y + point.y * scale };
}

export function intoFrame(frame: HTMLElement, point: Point): Point {
  const { x, y, scale } = placementOf(frame);
  return { x: (point.x - x) / scale, y: (point.y - y) / scale };
}

/** A point of the element's own document, in this one. */
export const inThisWindow = (element: Element, point: Point): Point =>
  ancestorsOf(element)
    .slice(1)
    .filter(isFrame)
    .reduce((lifted, frame) => outOfFrame(frame, lifted), point);

export function boxOf(element: Element): Box {
  const { left, top, right, bottom } = rectOf(element);
  const start = inThisWindow(element, { x: left, y: top });
  const end = inThisWindow(element, { x: right, y: bottom });
  return { ...start, width: end.x - start.x, height: end.y - start.y };
}

/** What the mouse would meet at a point, through shadow roots and frames of this origin. */
export function hitTest(
  point: Point,
  root: Document | ShadowRoot = document,
): { hit: HTMLElement; point: Point } | undefined {
  const hit = root.elementFromPoint(point.x, point.y) as HTMLElement | null;
  if (!hit) return undefined;
  const shadow = shadowRootOf(hit);
  if (shadow && shadow !== root) return hitTest(point, shadow) ?? { hit, point };
  const inner = isFrame(hit) && hit.contentDocument;
  return (inner && hitTest(intoFrame(hit, point), inner)) || { hit, point };
}

/** The element that keys would go to, through shadow roots and frames of this origin. */
export function focusedElement(root: Document | ShadowRoot = document): HTMLElement | undefined {
  const active = root.activeElement as HTMLElement | null;
  const inner = active && (isFrame(active) ? active.contentDocument : shadowRootOf(active));
  return (inner && focusedElement(inner)) || active || undefined;
}
