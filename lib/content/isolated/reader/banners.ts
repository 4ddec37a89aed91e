import type { InBanner } from "../../../shared/protocol/reader";
import { describeElement } from "./find";
import type { Line } from "./lines";
import { nameLine } from "./locator";
import { outlineOf, referencedElement } from "./outline";
import { ancestorsOf, is, isElement, membersOf } from "./tree";

const DIALOGS = "dialog, [role=dialog], [role=alertdialog], [aria-modal=true], .modal";
const CONSENT = /cookie|consent|gdpr|クッキー|куки/i;
const ONE_TIME = /welcome|what.s new|\btour\b|newsletter|getting started/i;
const DISMISSES = /^(close|dismiss|got it|no,? thanks|not now|skip|maybe later|remind me)\b|^[×✕x]$/i;
const LONGEST_BANNER = 3000;

/** The cookie banner or one-time dialog that a control is in, which may not be there the next time. */
export function bannerOf(
  { element, name }: Pick<Line, "element" | "name">,
  hasActed: boolean,
): HTMLElement | undefined {
  return ancestorsOf(element)
    .filter(isElement)
    .find((node) => {
      const box = membersOf(node);
      const isDialog = box.matches(DIALOGS);
      const isOverlay = /fixed|sticky/.test(getComputedStyle(node).position) || (is(box, "body") && window !== top);
      const isNamedSo = !box.matches("body, html, main") && CONSENT.test(`${box.id} ${box.className}`);
      if (node === element || !(isDialog || isOverlay || isNamedSo)) return false;
      const text = box.innerText ?? "";
      // "Delete Cookie dough?" is no banner, so a dialog that an action opened needs more than the word.
      if (text.length > LONGEST_BANNER || box.querySelector("nav, input:is([type=text], :not([type]))")) return false;
      if (isNamedSo || (CONSENT.test(text) && (!hasActed || /\bcookies\b/.test(text)))) return true;
      return isDialog && (DISMISSES.test(name) || (!hasActed && (ONE_TIME.test(text) || !/\?/.test(text))));
    });
}

export function inBanner(reference: string): InBanner | null {
  const element = referencedElement(reference);
  const banner = element && bannerOf({ element, name: describeElement(element).name }, false);
  // Most clicks end here, before the page is outlined.
  if (!banner) return null;
  const lines = outlineOf();
  const line = lines.find((one) => one.element === element);
  const locator = line && nameLine(line, lines, [], banner);
  return locator ? { locator, onlyAtFirst: !bannerOf(line, true) } : null;
}
