import { boxOf, nextFrame } from "../reader/geometry";

const ACCENT = "#3b5bdb";
const FOLLOW_MS = 200;
const LAYER = `all: initial; position: fixed; inset: 0; pointer-events: none; z-index: 2147483647`;
const EDGE = `position: absolute; inset: 0; box-shadow: inset 0 0 0 3px ${ACCENT}`;
const NOTE = `position: absolute; bottom: 0; left: 50%; translate: -50%; padding: 3px 12px; border-radius: 8px 8px 0 0;
  background: ${ACCENT}; color: white; font: 12px/1.5 system-ui, sans-serif; white-space: nowrap`;
const OUTLINE = `position: absolute; border-radius: 3px; outline: 3px solid ${ACCENT}; outline-offset: 2px;
  box-shadow: 0 0 0 2px white`;

let removeShown: (() => void) | undefined;

function add(parent: ParentNode, name: string, style: string): HTMLElement {
  const element = document.createElement(name);
  // Unlike a style attribute or element, this is open under any content security policy.
  element.style.cssText = style;
  parent.append(element);
  return element;
}

/** Shows the person where Tabwire works. The marks go by themselves, since the worker may stop at any moment. */
export function mark(element: HTMLElement | undefined, ms: number): void {
  removeShown?.();
  if (!(document.documentElement instanceof HTMLElement)) return;
  const layer = add(document.documentElement, "tabwire-marks", LAYER);
  layer.ariaHidden = "true";
  const root = layer.attachShadow({ mode: "closed" });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("@media print { :host { display: none !important } }");
  root.adoptedStyleSheets = [sheet];
  if (window === top) {
    add(root, "div", EDGE);
    add(root, "div", NOTE).textContent = "Tabwire is working in this tab";
  }
  // A popover is drawn above the page's modal dialogs too.
  layer.popover = "manual";
  layer.showPopover();
  const outline = element && add(root, "div", OUTLINE);
  const follow = (): void => {
    if (!element || !outline) return;
    const { x, y, width, height } = boxOf(element);
    const display = width ? "block" : "none";
    Object.assign(outline.style, {
      display,
      left: `${x}px`,
      top: `${y}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
  };
  follow();
  const following = setInterval(follow, FOLLOW_MS);
  const ending = setTimeout(() => removeShown?.(), ms);
  removeShown = () => {
    clearInterval(following);
    clearTimeout(ending);
    layer.remove();
    removeShown = undefined;
  };
}

/** Resolves once the page has been drawn without the marks. */
export async function unmark(): Promise<void> {
  if (!removeShown) return;
  removeShown();
  await nextFrame();
  await nextFrame();
}
