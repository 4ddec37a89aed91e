import type { Box, Obstacle, Point, Spot } from "../../../shared/protocol/acting";
import { actingAncestor } from "../reader/find";
import { boxOf, focusedElement, hitTest, intoFrame, isFrame } from "../reader/geometry";
import { forgetLabels } from "../reader/names";
import { referencedElement } from "../reader/outline";
import { isSecret } from "../reader/secrets";
import { foreignFrames } from "../reader/snapshot";
import { topLayer } from "../reader/tree";
import { allRoots } from "../relay/roots";

/** Stands for the page as a whole. */
export const PAGE = "@page";
const KEPT_HANDLES = 300;

/** References for elements that no snapshot named: one at a point, or the one with the focus. */
const handles = new Map<string, WeakRef<HTMLElement>>();
let count = 0;

function handleFor(element: HTMLElement): string {
  handles.delete(`@${count - KEPT_HANDLES}`);
  handles.set(`@${++count}`, new WeakRef(element));
  return `@${count}`;
}

export function elementOf(ref: string): HTMLElement | undefined {
  if (ref === PAGE) return topLayer();
  const element = ref.startsWith("@") ? handles.get(ref)?.deref() : referencedElement(ref);
  return element?.isConnected ? element : undefined;
}

const isForeign = (element: HTMLElement): boolean => isFrame(element) && !element.contentDocument;

/** Empty for a frame that no snapshot shows, such as an invisible one. */
const frameRefOf = (frame: HTMLElement): string =>
  foreignFrames().find(({ ref }) => elementOf(ref) === frame)?.ref ?? "";

export function spotAt(point: Point): Spot | Obstacle {
  const found = hitTest(point);
  if (!found) return { obstacle: `That point is off the page, which shows ${innerWidth} by ${innerHeight} pixels.` };
  const { hit } = found;
  if (isForeign(hit)) return { frame: frameRefOf(hit), point: intoFrame(hit, found.point) };
  return { ref: handleFor(actingAncestor(hit) ?? hit) };
}

export function focusedSpot(): Spot {
  const focused = focusedElement();
  if (!focused) return { ref: PAGE };
  return isForeign(focused) ? { frame: frameRefOf(focused) } : { ref: handleFor(focused) };
}

/** The boxes of the fields that show a secret as plain text, and of all other sites' frames. */
export function privateBoxes(): { secrets: Box[]; frames: Record<string, Box> } {
  const secrets: Box[] = [];
  const frames: Record<string, Box> = {};
  const refs = new Map(foreignFrames().map(({ ref }) => [elementOf(ref), ref]));
  const search = (top: Document): void => {
    for (const root of allRoots(top))
      for (const element of root.querySelectorAll<HTMLInputElement & HTMLIFrameElement>(
        "input, textarea, iframe, frame, object, embed",
      )) {
        if (element.contentDocument) search(element.contentDocument);
        else if (isFrame(element as Element)) frames[refs.get(element) ?? handleFor(element)] = boxOf(element);
        else if (element.value && element.type !== "password" && isSecret(element)) secrets.push(boxOf(element));
      }
  };
  forgetLabels();
  search(document);
  return { secrets, frames };
}
