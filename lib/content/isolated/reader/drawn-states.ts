import { isWithinReach } from "./elements";
import { is, membersOf } from "./tree";
import { areAlike } from "./uses";

const STATE_CLASS = /(?:^|\s|(?<!not|in|un)[_-])(selected|checked|active|disabled|chosen|ticked)(?:\s|$)/;
const SWITCH_CLASS = /(?:^|\s|(?:is|switch|toggle)[_-]+)(on|off)(?:\s|$)/;
/** Radix, Headless UI and React Aria keep an element's state in these. */
const STATE_ATTRIBUTES = ["checked", "selected", "active"];
const LOOKED_INTO = 4;
const MOST_SWATCHES = 24;

function ownState(given: Element): string | undefined {
  const element = membersOf(given);
  if (!element.hasAttributes()) return undefined;
  const classes = element.getAttribute("class") ?? "";
  return (
    (STATE_CLASS.exec(classes) ?? SWITCH_CLASS.exec(classes))?.[1] ??
    /^(checked|unchecked|selected|active|on|off)$/.exec(element.getAttribute("data-state") ?? "")?.[1] ??
    STATE_ATTRIBUTES.find((state) => /^(true)?$/.test(element.getAttribute(`data-${state}`) ?? "false"))
  );
}

/** The state that a class or a data attribute tells, on the element or on the box without text that is drawn in it. */
export function markedState(element: HTMLElement): string | false {
  let state = ownState(element);
  if (state || !element.firstElementChild || element.childElementCount > LOOKED_INTO) return state ?? false;
  for (const part of element.children) if (!membersOf(part).textContent.trim()) state ??= ownState(part);
  return state !== "disabled" && (state ?? false);
}

/** The hidden checkbox or radio button that a style sheet draws as the element after it. */
export function toggleBefore({ previousElementSibling: input }: HTMLElement): HTMLElement | undefined {
  return input && is(input, "input") && /^(checkbox|radio)$/.test(input.type) && !isWithinReach(input)
    ? input
    : undefined;
}

function frameOf(swatch: Element): string {
  const { borderTopWidth, borderTopColor, outlineStyle, boxShadow } = getComputedStyle(swatch);
  const outline = outlineStyle === "auto" ? "none" : outlineStyle;
  return `${borderTopWidth} ${borderTopWidth === "0px" ? "" : borderTopColor} ${outline} ${boxShadow}`;
}

/** Whether a swatch is the only one of its set with another border, outline or shadow. */
export function isHighlighted(swatch: HTMLElement): boolean {
  const set = swatch.parentElement && membersOf(swatch.parentElement);
  if (swatch.firstChild || !set || set.childElementCount > MOST_SWATCHES) return false;
  const [first, ...others] = [...set.children].filter((other) => other !== swatch && areAlike(other, swatch));
  if (!first || !others.length) return false;
  const usual = frameOf(first);
  return frameOf(swatch) !== usual && others.every((other) => frameOf(other) === usual);
}
