import type { Use } from "../../../shared/protocol/reader";
import type { Clip } from "./clipping";
import { clipInside, clipOfPage, outOfSight } from "./clipping";
import { soleInputOf } from "./editors";
import { ACTING, isEditingHost, isReplacedList, isWithinReach, roleOf } from "./elements";
import { type Line, lineOf, plainLines, SMALL_BLOCK } from "./lines";
import { labelOf, labelsOf, NAMED_BY_TEXT, nameOf } from "./names";
import { keepRedrawnReferences } from "./redraws";
import { clearPageCaches, forgetRemoved, isRemoved, resolve } from "./references";
import { isFoldedAway, moreInBox, moreInPage } from "./scrolling";
import { drawnChildren, drawnStyle, is, isElement, isFrame, membersOf, squeeze, topLayer, words } from "./tree";
import { areAlike, type Inherited, listenersIn, receiveListeners, targetsIn, usableAs } from "./uses";

const GROUPING = words(
  "main navigation search form region dialog alertdialog alert status table grid treegrid group radiogroup tablist tabpanel menu menubar tree article tooltip progressbar",
);
const ONLY_IF_NAMED = words("img region group form");
const CELLS = words("cell gridcell columnheader rowheader");
const EDITED = words("textbox spinbutton");
const NO_USES: Use[] = [];
const LONGEST_ROW = 40;

interface Around extends Inherited {
  depth: number;
  /** The text here is already in a name. */
  isNamed: boolean;
  isVisible: boolean;
  clip: Clip | undefined;
  listeners?: Map<EventTarget, Use[]>;
}

/** The label that is drawn in place of a checkbox or a radio button. */
function standInFor(control: HTMLElement | null): HTMLElement | undefined {
  if (!control || !is(control, "input") || (control.type !== "checkbox" && control.type !== "radio")) return undefined;
  const label = labelsOf(control).find((label) => label.checkVisibility() && label.offsetWidth > 2);
  return label && !isWithinReach(control) ? label : undefined;
}

class Outline {
  readonly lines: Line[] = [];
  #text = "";
  #nodes: Node[] = [];
  /** How many lines there were at the end of the last table's row or list's item. */
  #rowEnd = 0;

  /** Ends the run of text so far. */
  flush(depth: number): void {
    if (!this.#text) return;
    const nodes = this.#nodes;
    const element = nodes[0]?.parentElement ?? ((nodes[0]?.parentNode as ShadowRoot)?.host as HTMLElement);
    if (element) {
      const name = squeeze(this.#text).replace(/^\| | \|$/g, "");
      // Quoted, so that a page's words can't pass for an element's line.
      this.lines.push({ depth, text: JSON.stringify(name), role: "text", name, element, nodes });
      this.#nodes = [];
    }
    this.#text = "";
  }

  visit(node: Node, around: Around): void {
    if (isElement(node)) this.#visitElement(node, around);
    else if (node.nodeType === Node.TEXT_NODE && around.isVisible && !around.isNamed) {
      const text = node.nodeValue ?? "";
      this.#text += text;
      if (/[^\s\u200b]/.test(text)) this.#nodes.push(node);
    }
  }

  #visitElement(node: HTMLElement, around: Around): void {
    const element = membersOf(node);
    const style = element.inert ? undefined : drawnStyle(node);
    if (!style) return;
    const { display, cursor } = style;
    const isVisible = style.visibility === "visible";
    const inside: Around = { ...around, isVisible, cursor, target: undefined };
    const uses = around.listeners?.get(node) ?? NO_USES;
    const { localName } = element;
    const isInput = localName === "input";
    const control = localName === "label" ? (node as HTMLLabelElement).control : null;
    const isStandIn = !!control && standInFor(control) === node;
    const role = isVisible ? roleOf(isStandIn ? control : node) : "";
    const isActing = ACTING.has(role) || (!!role && isInput);
    const isLabel = !isStandIn && !!control?.checkVisibility();
    const canBePlain = isVisible && !isActing && !isLabel && element === node && localName !== "body";
    let usable = canBePlain ? usableAs(node, uses, cursor, around) : undefined;
    // Icons are hidden from screen readers even where they take clicks.
    const takesClicks = isActing ? uses.includes("click") && !isInput : usable && usable.sign !== "hint";
    if (element.ariaHidden === "true" && !takesClicks) return;
    const canClip = display !== "inline" && !display.startsWith("table") && !isInput && style.overflow !== "visible";
    if (canClip && isFoldedAway(node, style)) return;
    if (isActing && (standInFor(node) || isReplacedList(node))) return;
    const frame = isFrame(node) ? node : undefined;
    if (frame && !(isVisible && frame.clientWidth > 1 && frame.clientHeight > 1)) return;

    const unseen = isActing || usable || canClip ? outOfSight(node, around.clip) : undefined;
    if (canClip && !unseen) inside.clip = clipInside(node, style, uses);
    // Measuring is slow, and a table has many controls that are on the page wherever the table is.
    else if (display === "table" && !around.clip?.box && !outOfSight(node, around.clip)) inside.clip = undefined;
    if (isActing || isLabel) inside.control = node;
    inside.isNamed ||= isLabel;
    if (usable && !around.control && role !== "heading") {
      inside.isDelegated ||= usable.sign !== "hint";
      inside.target = targetsIn(node, usable, uses, usable === around.target);
      // A container of separate targets gets no line, unless something can be dropped or drawn on it.
      if (inside.target && usable.role !== "droppable" && localName !== "svg") usable = undefined;
    }

    const isCell = CELLS.has(role);
    const isInline = display.startsWith("inline") || display === "contents";
    const isBlock = !isInline && !isCell;
    if (isCell) this.#text += " | ";
    else if (localName === "br") this.#text += " ";
    if (isBlock || usable) this.flush(around.depth);
    const start = this.lines.length;

    const more = frame
      ? frame.contentDocument && moreInPage(frame.contentDocument)
      : isVisible && canClip && moreInBox(node, style, uses);
    const line = this.#addLine(node, role, isActing || (!!usable && role === "heading"), more || "", around, inside);
    if (frame?.contentDocument) Object.assign(inside, surroundingsOf(frame.contentDocument, inside.depth));
    const isField = localName === "select" || localName === "textarea" || (EDITED.has(role) && isEditingHost(element));
    const codeInput = canClip && soleInputOf(node);
    if (codeInput) this.visit(codeInput, inside);
    else if (!isField) for (const child of drawnChildren(node)) this.visit(child, inside);
    if (isBlock || line || usable) this.flush(inside.depth);
    // Forms keep an empty alert ready under each field.
    if (line && !line.name && !line.ref && this.lines.at(-1) === line && /^(alert|status)$/.test(role))
      this.lines.pop();
    if (usable && !line?.ref && (!line || role === "img" || role === "article"))
      for (const plain of plainLines(node, usable, this.lines.splice(start), around.depth)) this.lines.push(plain);
    const own = unseen && this.lines.slice(start).find((it) => it.ref && it.element === node);
    if (own && role !== "frame") own.text += ` ${unseen}`;
    if (isBlock) this.#markRow(node, role, start);
  }

  #addLine(
    element: HTMLElement,
    given: string,
    isActing: boolean,
    more: string,
    around: Around,
    inside: Around,
  ): Line | undefined {
    const isPicture = given === "img" && !around.isNamed && !around.control;
    const hasLine = isActing || isPicture || given === "heading" || GROUPING.has(given);
    if (!hasLine && !more) return undefined;
    const role = hasLine ? given : "scrollable";
    const name = hasLine ? nameOf(element, role) : labelOf(element, role);
    if (!name && !more && ONLY_IF_NAMED.has(role)) return undefined;
    this.flush(around.depth);
    const line = lineOf(element, role, name, around.depth, isActing || !!more);
    if (more) line.text += ` (${more})`;
    this.lines.push(line);
    inside.depth++;
    const saysAll = NAMED_BY_TEXT.has(role) && !name.endsWith("…") && !element.hasAttribute("aria-label");
    inside.isNamed ||= saysAll || (isPicture && element.localName !== "svg");
    return line;
  }

  /** A line's row is its innermost table row or list item, or else a small block that has siblings like it. */
  #markRow(block: HTMLElement, role: string, start: number): void {
    const count = this.lines.length - start;
    const isRow = role === "row" || role === "listitem";
    if (!count || count > (isRow ? LONGEST_ROW : SMALL_BLOCK) || (!isRow && this.#rowEnd > start)) return;
    const { previousElementSibling, nextElementSibling } = membersOf(block);
    if (!isRow && ![previousElementSibling, nextElementSibling].some((other) => other && areAlike(other, block)))
      return;
    const hasInnerRows = this.#rowEnd > start;
    for (const line of this.lines.slice(start)) if (!hasInnerRows || !line.row) line.row = block;
    if (isRow) this.#rowEnd = this.lines.length;
  }
}

const surroundingsOf = (page: Document, depth: number): Around => ({
  depth,
  isNamed: false,
  isVisible: true,
  clip: clipOfPage(page),
  cursor: "auto",
  control: undefined,
  isDelegated: false,
  target: undefined,
  listeners: listenersIn(page),
});

/** The page's roles, names and text, an element to a line. After an action, its element keeps its reference. */
export function outlineOf(isAfterAction = false): Line[] {
  receiveListeners();
  clearPageCaches(isAfterAction);
  const outline = new Outline();
  const root = topLayer();
  if (root) outline.visit(root, surroundingsOf(document, 0));
  outline.flush(0);
  keepRedrawnReferences(outline.lines);
  forgetRemoved();
  return outline.lines;
}

/** The element that a reference stands for, which may be one that the page has drawn anew since the last outline. */
export function referencedElement(ref: string): HTMLElement | undefined {
  if (isRemoved(ref)) outlineOf();
  return resolve(ref)?.element;
}
