import { gfm } from "@joplin/turndown-plugin-gfm";
import { Readability } from "@mozilla/readability";
import TurndownService from "turndown";
import type { ReaderHost, TextPage } from "../../../shared/protocol/reader";
import { splitIntoPages } from "../../../shared/util/pages";
import { drawnChildren, drawnStyle, is, isElement, membersOf } from "./tree";

const LEFT_OUT = new Set(["input", "textarea", "select", "svg", "canvas", "video", "audio", "object"]);
const KEPT_ATTRIBUTES = ["class", "id", "role", "alt", "colspan", "start"];
/** Where less of the text than this is in paragraphs, or is kept by Readability, the page is an app or a list rather than an article. */
const ARTICLE_SHARE = 0.5;
const SHORTEST_PARAGRAPH = 60;
const LARGEST_ICON = 48;
const PLACE = "data-place";

/** Copies what is drawn, and only that, into a document that loads and runs nothing. */
function copyDrawn(given: Node, parent: Element, isVisible = true): void {
  const node = membersOf(given);
  if (node.nodeType === Node.TEXT_NODE && isVisible) parent.append(node.nodeValue ?? "");
  if (!isElement(node)) return;
  // The space keeps the labels on either side of a field apart.
  if (LEFT_OUT.has(node.localName)) {
    parent.append(" ");
    return;
  }
  const style = drawnStyle(given as Element);
  if (!style || node.ariaHidden === "true") return;
  const isPlain =
    /^[a-z][a-z\d]*$/.test(node.localName) &&
    !["iframe", "frame", "frameset", "body", "form", "button"].includes(node.localName);
  const copy = parent.ownerDocument.createElement(
    isPlain ? node.localName : style.display.startsWith("inline") ? "span" : "div",
  );
  for (const name of KEPT_ATTRIBUTES)
    if (node.hasAttribute(name)) copy.setAttribute(name, node.getAttribute(name) ?? "");
  if (is(node, "a") && /^(https?|mailto|tel):/.test(node.href)) copy.setAttribute("href", node.href);
  if (is(node, "img") && node.alt && /^https?:/.test(node.src) && Math.max(node.width, node.height) > LARGEST_ICON)
    copy.setAttribute("src", node.src);
  parent.append(copy);
  // Only their borders set neighbouring buttons apart.
  if (node.localName === "button") parent.append(" ");
  for (const child of drawnChildren(node)) copyDrawn(child, copy, style.visibility === "visible");
}

const lengthOf = (node: Node): number => node.textContent?.replace(/\s+/g, "").length ?? 0;

/** An icon, and a picture that was there before, are given by their words alone. */
function replaceIcons(root: HTMLElement): void {
  const seen = new Set([""]);
  for (const image of root.querySelectorAll("img")) {
    const source = image.getAttribute("src") ?? "";
    if (seen.has(source)) image.replaceWith(` ${image.alt} `);
    seen.add(source);
  }
}

/** Markdown has no table inside a table, so Turndown would keep the outer one as HTML. */
function flattenLayoutTables(root: HTMLElement): void {
  for (const table of root.querySelectorAll<HTMLTableElement>("table:has(table)")) {
    const blocks = [...table.rows]
      .flatMap((row) => [...row.cells])
      .map((cell) => {
        const block = root.ownerDocument.createElement("div");
        block.append(...cell.childNodes);
        return block;
      });
    table.replaceWith(...(table.caption?.childNodes ?? []), ...blocks);
  }
}

function isProse(main: HTMLElement): boolean {
  const lengths = [...main.querySelectorAll("p, pre")].map(lengthOf).filter((length) => length >= SHORTEST_PARAGRAPH);
  return lengths.reduce((sum, length) => sum + length, 0) > ARTICLE_SHARE * lengthOf(main);
}

/** Readability drops what is short or mostly links, such as titles and totals. So it only says which box to read. */
function articleIn(main: HTMLElement): HTMLElement | undefined {
  const page = main.ownerDocument;
  const elements = [...main.querySelectorAll<HTMLElement>("*")];
  for (const [index, element] of elements.entries()) element.setAttribute(PLACE, String(index));
  const options = { serializer: (node: Node) => node as HTMLElement, charThreshold: 1 };
  const article = new Readability(page.cloneNode(true) as Document, options).parse()?.content;
  if (!article || lengthOf(article) <= ARTICLE_SHARE * lengthOf(main)) return undefined;
  const kept = [...article.querySelectorAll(`[${PLACE}]`)].flatMap(
    (it) => elements[Number(it.getAttribute(PLACE))] ?? [],
  );
  let box: HTMLElement | null | undefined = kept[0];
  for (const element of kept) while (box && !box.contains(element)) box = box.parentElement;
  return box ?? undefined;
}

function mainContent(): HTMLElement {
  const copy = document.implementation.createHTMLDocument(document.title);
  copyDrawn(document.body ?? document.documentElement, copy.body);
  for (const aside of copy.querySelectorAll("nav, [role=navigation]")) aside.remove();
  const main = copy.querySelector<HTMLElement>("main, [role=main]") ?? copy.body;
  const article = isProse(main) ? articleIn(main) : undefined;
  // What an app shows beside a long text, such as its totals, is part of its main content.
  const content =
    article && (main === copy.body || article.closest("article")) ? (article.closest("article") ?? article) : main;
  replaceIcons(content);
  flattenLayoutTables(content);
  return content;
}

/** Turndown's own rule searches the list for each item, to find its number. */
function numberedItems(): TurndownService.Rule {
  const counts = new WeakMap<Node, number>();
  return {
    filter: (node) => node.localName === "li" && node.parentElement?.localName === "ol",
    replacement(content, item) {
      const list = item.parentElement as HTMLOListElement;
      const number = counts.get(list) ?? list.start;
      counts.set(list, number + 1);
      const marker = `${number}.  `;
      const lines = content.replace(/^\n+/, "").trimEnd().split("\n");
      return `${marker}${lines.join(`\n${" ".repeat(marker.length)}`)}\n`;
    },
  };
}

function toMarkdown(): string {
  const turndown = new TurndownService({ headingStyle: "atx", codeBlockStyle: "fenced", bulletListMarker: "-" });
  return turndown.use(gfm).addRule("numberedItems", numberedItems()).turndown(mainContent());
}

function pageOf(text: string, page: number): TextPage {
  const pages = splitIntoPages(text);
  const mayShowPdf =
    document.contentType === "application/pdf" || !!document.querySelector("embed, object, iframe, frame");
  return { title: document.title.slice(0, 300), text: pages[page - 1] ?? "", pages: pages.length || 1, mayShowPdf };
}

export function installArticleReader(): void {
  const host: ReaderHost = globalThis;
  host.tabwireReader = { ...host.tabwireReader, article: (page) => pageOf(toMarkdown(), page) };
}
