import { rectOf } from "../reader/geometry";
import { isSecret } from "../reader/secrets";
import { chosenIn, isChecked } from "../reader/states";
import { drawnChildren, drawnStyle, is, isElement, membersOf, squeeze } from "../reader/tree";

export interface Cell {
  text: string;
  link?: string;
}

/** Icon fonts draw a word, such as "edit", as a picture. */
const ICON_FONT = /material.?(icons|symbols)/i;

/** Text for screen readers is clipped to a pixel, and WordPress keeps a row's actions far to the left. */
function isOutOfSight(element: HTMLElement, { position, left }: CSSStyleDeclaration): boolean {
  if (position === "static") return false;
  if (Number.parseFloat(left) < -5000) return true;
  return position === "absolute" && rectOf(element).width <= 1 && !!membersOf(element).textContent.trim();
}

/** Visits the drawn elements inside one. `visit` says whether to go into each. */
export function walk(parent: HTMLElement, visit: (element: HTMLElement, style: CSSStyleDeclaration) => boolean): void {
  for (const child of drawnChildren(parent)) {
    if (!isElement(child)) continue;
    const style = drawnStyle(child);
    if (style && !isOutOfSight(child, style) && visit(child, style)) walk(child, visit);
  }
}

export function linkOf(element: Element): string | undefined {
  if (!is(element, "a") || /^(#!?)?$/.test(element.getAttribute("href") ?? "")) return undefined;
  return /^(https?|mailto|tel):/.test(element.href) ? element.href : undefined;
}

export const isField = (element: Element): boolean => /^(input|select|textarea)$/.test(element.localName);

/** Gathers what a cell shows. */
class CellReader {
  text = "";
  /** What stands for a cell without text: a checkbox's state, or an icon's name. */
  standIn = "";
  /** The label of a radio button that is chosen. The cell shows the others too, but they aren't its value. */
  choice = "";
  readonly links = new Set<string>();

  constructor(private readonly isHeading: boolean) {}

  read(element: HTMLElement, style: CSSStyleDeclaration): void {
    const isVisible = style.visibility === "visible";
    if (isField(element)) {
      if (isVisible && !this.isHeading) this.#readField(element as HTMLInputElement);
      return;
    }
    if (isVisible) this.#noteMarks(element);
    for (const child of drawnChildren(element)) {
      if (isElement(child)) this.#readChild(child);
      else if (isVisible && child.nodeType === Node.TEXT_NODE) this.#add(child.nodeValue ?? "", style);
    }
  }

  #add(text: string, style: CSSStyleDeclaration): void {
    const isKept = /\s\s|[\n\t]/.test(text) && style.whiteSpaceCollapse !== "collapse";
    const shown = isKept ? text : text.replace(/[ \t\r\n]+/g, " ");
    this.text += !isKept && /[ \n]$/.test(this.text) ? shown.replace(/^ /, "") : shown;
  }

  #breakLine(): void {
    this.text = this.text.replace(/[ \n]?$/, "\n");
  }

  #readChild(child: HTMLElement): void {
    const style = drawnStyle(child);
    if (!style || isOutOfSight(child, style) || ICON_FONT.test(membersOf(child).getAttribute("class") ?? "")) return;
    const isBlock = is(child, "br") || !/^(inline|contents|ruby|math)/.test(style.display);
    if (isBlock) this.#breakLine();
    this.read(child, style);
    if (isBlock) this.#breakLine();
    else if (is(child, "button")) this.#add(" ", style);
  }

  #noteMarks(given: HTMLElement): void {
    const element = membersOf(given);
    const link = linkOf(element);
    if (link) this.links.add(link);
    if (is(element, "img")) this.standIn ||= element.alt;
    else if (element.role === "img") this.standIn ||= element.ariaLabel ?? "";
    else if (element.ariaChecked && !this.isHeading) this.standIn = element.ariaChecked;
  }

  #readField(field: HTMLInputElement): void {
    const { type, labels, value } = field;
    if (type === "checkbox" || type === "radio") {
      this.standIn = String(isChecked(field));
      if (type === "radio" && field.checked) this.choice = squeeze(labels?.[0]?.textContent ?? "");
    } else if (field.ariaHidden !== "true" && type !== "file" && !isSecret(field)) {
      const element: HTMLElement = field;
      this.text += is(element, "select") ? chosenIn(element) : value;
    }
  }
}

/** A heading leaves out its filter's field and its arrows for sorting. */
export function readCell(element: HTMLElement, style: CSSStyleDeclaration, isHeading = false): Cell {
  const reader = new CellReader(isHeading);
  reader.read(element, style);
  const text = reader.choice || reader.text.trim() || reader.standIn;
  if (isHeading) return { text: squeeze(text.replace(/[▲▼△▽▴▾↑↓↕⇅\p{Co}]/gu, "")) };
  return { text, link: reader.links.size === 1 ? [...reader.links][0] : undefined };
}
