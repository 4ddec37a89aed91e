const UNSEEN = new Set(["script", "style", "template", "noscript", "head", "datalist", "tabwire-marks"]);
/** These only define what other parts of an SVG draw. */
const UNSEEN_IN_SVG = new Set(["title", "desc", "defs", "symbol", "clipPath", "mask", "marker", "pattern", "metadata"]);

const FRAMES = new Set(["iframe", "frame"]);

export const words = (list: string): Set<string> => new Set(list.split(" "));

export const squeeze = (text: string): string => text.replace(/\s+/g, " ").trim();

/**
 * A form's controls hide its members of the same name, so its members are read through this.
 * What it gives for a form is for reading only: it can't be compared, or passed to the DOM.
 */
export function membersOf<Kind extends Node>(node: Kind): Kind {
  if (Reflect.get(node, Symbol.toStringTag) !== "HTMLFormElement") return node;
  return new Proxy(node, {
    get(form, key) {
      const member = typeof key === "string" ? Reflect.get(HTMLFormElement.prototype, key, form) : undefined;
      return typeof member === "function" ? member.bind(form) : member;
    },
  });
}

/** Elements of a framed document are no instances of this window's classes, so these go by node type and name. */
export const isElement = (node: Node): node is HTMLElement => membersOf(node).nodeType === Node.ELEMENT_NODE;

export const is = <Name extends keyof HTMLElementTagNameMap>(
  element: Element,
  name: Name,
): element is HTMLElementTagNameMap[Name] => element.localName === name;

export const isFrame = (element: Element): element is HTMLIFrameElement => FRAMES.has(element.localName);

/** A part of an SVG drawing, but not the drawing itself. */
export const isShape = (element: Element): boolean => !!(membersOf(element) as SVGElement).ownerSVGElement;

/** Open or closed. Chrome takes only HTML elements. */
export const shadowRootOf = (element: Element): ShadowRoot | null =>
  "accessKey" in element ? chrome.dom.openOrClosedShadowRoot(element as HTMLElement) : null;

/** For a walk over a whole page. Only custom elements are asked for a closed root, since asking is slow. */
export const quickShadowRootOf = (element: Element): ShadowRoot | null =>
  element.shadowRoot ?? (element.localName.includes("-") ? shadowRootOf(element) : null);

/** An element's children as they are drawn: through shadow roots, slots and frames of the same origin. */
export function drawnChildren(parent: HTMLElement): Node[] {
  const element = membersOf(parent);
  const { localName } = element;
  if (isFrame(element)) return element.contentDocument?.body ? [topLayer(element.contentDocument)] : [];
  if (localName === "slot" && is(element, "slot") && element.assignedNodes().length) return element.assignedNodes();
  if (localName === "details" && !element.hasAttribute("open"))
    return [...element.querySelectorAll(":scope > summary")];
  const children: Node[] = [];
  // Several times as fast as iterating `childNodes`.
  for (let child = (quickShadowRootOf(element) ?? element).firstChild; child; child = membersOf(child).nextSibling)
    children.push(child);
  return children;
}

function drawnParent(child: Node): Node | null {
  const node = membersOf(child);
  return (
    (node as Element).assignedSlot ??
    node.parentNode ??
    (node.nodeType === Node.DOCUMENT_FRAGMENT_NODE ? (node as ShadowRoot).host : undefined) ??
    (node as Document).defaultView?.frameElement ??
    null
  );
}

/** The node and all that it is drawn in, from the inside out. */
export function ancestorsOf(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let at: Node | null = node; at; at = drawnParent(at)) ancestors.push(at);
  return ancestors;
}

/** Undefined where neither the element nor anything in it is drawn. */
export function drawnStyle(element: Element): CSSStyleDeclaration | undefined {
  const { localName } = membersOf(element);
  if (UNSEEN.has(localName) || UNSEEN_IN_SVG.has(localName)) return undefined;
  const style = getComputedStyle(element);
  return style.display === "none" || style.contentVisibility === "hidden" ? undefined : style;
}

/** All outside a modal dialog is out of the person's reach. */
export const topLayer = (page = document): HTMLElement =>
  [...page.querySelectorAll<HTMLElement>("dialog:modal")].at(-1) ?? page.body ?? page.documentElement;

export const matches = (element: Element, selector: string): boolean => membersOf(element).matches(selector);
