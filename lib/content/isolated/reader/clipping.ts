import type { Use } from "../../../shared/protocol/reader";
import { rectOf } from "./geometry";
import { ancestorsOf, is, isElement } from "./tree";

/** The area outside of which a person sees nothing, however they scroll. */
export interface Clip {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** What cuts its content off. Without one, it is the edge of the page. */
  box?: HTMLElement;
}

export function clipOfPage({ scrollingElement: page }: Document): Clip | undefined {
  if (!page) return undefined;
  const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth } = page;
  const left = (getComputedStyle(page).direction === "rtl" ? clientWidth - scrollWidth : 0) - scrollLeft;
  return { left, right: left + scrollWidth, top: -scrollTop, bottom: scrollHeight - scrollTop };
}

/** For the content of a box whose overflow isn't visible. Scrolling brings everything in a scrolling box into sight. */
export function clipInside(box: HTMLElement, { overflow }: CSSStyleDeclaration, uses: Use[]): Clip | undefined {
  if (/auto|scroll|visible/.test(overflow) || uses.includes("scroll") || is(box, "body")) return undefined;
  const { left, right, top, bottom } = rectOf(box);
  return { left, right, top, bottom, box };
}

/** A positioned element is cut off only by what it is positioned in. */
function escapes(element: HTMLElement, box: HTMLElement): boolean {
  const ancestors = ancestorsOf(element).filter(isElement);
  const positions = ancestors.slice(0, ancestors.indexOf(box) + 1).map((it) => getComputedStyle(it).position);
  const outermost = positions.findLast((position) => position !== "static");
  return positions.slice(0, -1).includes("fixed") || (outermost === "absolute" && positions.at(-1) === "static");
}

/** "clipped" or "offscreen", for an element of which nothing can be seen. */
export function outOfSight(element: HTMLElement, clip: Clip | undefined): string | undefined {
  if (!clip) return undefined;
  const { left, right, top, bottom, width, height } = rectOf(element);
  const isOutside = right <= clip.left || left >= clip.right || bottom <= clip.top || top >= clip.bottom;
  // Editors and custom lists keep their own input tiny and out of sight.
  if (!isOutside || Math.min(width, height) <= 2) return undefined;
  if (!clip.box) return "offscreen";
  return escapes(element, clip.box) ? undefined : "clipped";
}
