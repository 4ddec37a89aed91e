import type { Direction } from "../../../shared/protocol/acting";
import { ancestorsOf, hitTest, rectOf } from "../reader/geometry";
import { moreToScroll, scrollsItself } from "../reader/scrolling";
import { is } from "../reader/tree";
import { listenersIn } from "../reader/uses";

/** A step is less than a screen, so that two views in a row overlap. */
const SCREEN_SHARE = 0.85;

const isVertical = (direction: Direction): boolean => direction === "up" || direction === "down";

export function scrolls(element: HTMLElement, direction: Direction): boolean {
  const vertical = isVertical(direction);
  const room = vertical ? element.scrollHeight - element.clientHeight : element.scrollWidth - element.clientWidth;
  if (!(room > 1)) return false;
  const { overflowX, overflowY } = getComputedStyle(element);
  const overflow = vertical ? overflowY : overflowX;
  const { scrollingElement, body } = element.ownerDocument;
  if (element === scrollingElement) return overflow !== "hidden";
  return /auto|scroll/.test(overflow) && (element !== body || scrollsItself(body));
}

/** The largest box in sight that scrolls, inside `element`. An app often scrolls such a box and never the page. */
function largestInside(element: HTMLElement, direction: Direction): HTMLElement | undefined {
  const area = (box: HTMLElement): number => rectOf(box).width * rectOf(box).height;
  const inside = [...Element.prototype.querySelectorAll.call(element, "*")] as HTMLElement[];
  const underMiddle =
    element === document.body ? ancestorsOf(hitTest({ x: innerWidth / 2, y: innerHeight / 2 })?.hit ?? element) : [];
  return [...inside, ...underMiddle].filter((box) => scrolls(box, direction)).sort((a, b) => area(b) - area(a))[0];
}

/** `isAimed`: the caller named the element. Otherwise it is the body, or the dialog that is over it. */
export function scroll(
  element: HTMLElement,
  direction: Direction,
  isAimed: boolean,
): { moved: boolean; more: string } | null {
  // A map or a virtual list moves by the wheel, and the page around it isn't what is meant.
  const takesWheel = (box: HTMLElement): boolean =>
    isAimed && !box.contains(document.body) && !!listenersIn(box.ownerDocument)?.get(box)?.includes("scroll");
  const nearest = ancestorsOf(element).find((box) => scrolls(box, direction) || takesWheel(box));
  const around = nearest && scrolls(nearest, direction) ? nearest : undefined;
  const isPage = around === around?.ownerDocument.scrollingElement;
  const box = !around || (isAimed && isPage) ? (largestInside(element, direction) ?? around) : around;
  if (!box) return null;
  const vertical = isVertical(direction);
  const position = (): number => (vertical ? box.scrollTop : box.scrollLeft);
  // A snapshot has all of a field's text, so a long step skips nothing there.
  const height = is(box, "textarea") ? innerHeight : Math.min(box.clientHeight, innerHeight);
  const size = vertical ? height : Math.min(box.clientWidth, innerWidth);
  const step = Math.round(size * SCREEN_SHARE) * (direction === "up" || direction === "left" ? -1 : 1);
  const before = position();
  box.scrollBy({ [vertical ? "top" : "left"]: step, behavior: "instant" });
  return { moved: position() !== before, more: moreToScroll(box, { x: !vertical, y: vertical }) };
}
