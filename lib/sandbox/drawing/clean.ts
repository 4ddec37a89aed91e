import DOMPurify from "dompurify";
import type { Draw } from "../../shared/protocol/drawing";

const IS_LOCAL = /^\s*(#|data:image\/)/i;
/** An escape could spell any of the others. */
const REMOTE_CSS = /@import|image-set|\\|url\((?!\s*["']?\s*(#|data:))/gi;

DOMPurify.addHook("uponSanitizeAttribute", (_node, attribute) => {
  if (/(href|src)$/.test(attribute.attrName)) attribute.keepAttr = IS_LOCAL.test(attribute.attrValue);
  else attribute.attrValue = attribute.attrValue.replace(REMOTE_CSS, "x(");
});

/**
 * SVG without scripts, links or anything remote. This page's policy stops those already,
 * but an exported file is opened without it.
 */
export function cleanSvg(source: string): SVGSVGElement {
  const cleaned = DOMPurify.sanitize(source, {
    USE_PROFILES: { svg: true, svgFilters: true },
    ADD_TAGS: ["use"],
    ADD_ATTR: ["dominant-baseline"],
    RETURN_DOM_FRAGMENT: true,
  });
  const svg = cleaned?.querySelector("svg");
  if (!svg) throw new Error("It holds no <svg> element.");
  for (const style of svg.querySelectorAll("style")) style.textContent = style.textContent.replace(REMOTE_CSS, "x(");
  return svg;
}

/** A file of its own, with a size and a ground, as it can't take them from a page. */
export function toSvgFile(svg: SVGSVGElement, width: number, height: number, ground: string): string {
  const copy = cleanSvg(svg.outerHTML);
  copy.setAttribute("width", String(Math.ceil(width)));
  copy.setAttribute("height", String(Math.ceil(height)));
  copy.style.backgroundColor ||= ground;
  copy.style.removeProperty("max-width");
  copy.style.removeProperty("min-width");
  return new XMLSerializer().serializeToString(copy);
}

export function sizeOf(svg: SVGSVGElement): { width: number; height: number } {
  const given = (name: "width" | "height"): number => Number(svg.getAttribute(name)?.replace(/px$/, ""));
  const width = given("width") || svg.viewBox.baseVal.width || 300;
  return { width, height: given("height") || (width * svg.viewBox.baseVal.height) / svg.viewBox.baseVal.width || 150 };
}

/** Shows SVG, shrunk to fit as far as `minScale`. */
export function placeSvg(source: string, into: HTMLElement, ground: string, minScale = 0): Awaited<ReturnType<Draw>> {
  const svg = cleanSvg(source);
  const { width, height } = sizeOf(svg);
  if (!svg.hasAttribute("viewBox")) svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("width", String(width));
  svg.setAttribute("height", String(height));
  svg.style.removeProperty("max-width");
  svg.style.backgroundColor ||= ground;
  svg.style.minWidth = `${width * minScale}px`;
  svg.classList.add("fitted");
  into.replaceChildren(svg);
  return { toSvg: async () => toSvgFile(svg, width, height, ground) };
}
