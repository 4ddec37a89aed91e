import { gfm } from "@joplin/turndown-plugin-gfm";
import { Readability } from "@mozilla/readability";
import TurndownService from "turndown";
import type { ReaderHost, TextPage } from "../../../shared/protocol/reader";
import { splitIntoPages } from "../../../shared/util/pages";
import { drawnChildren, drawnStyle, is, isElement, membersOf } from "./tree";

const LEFT_OUT = new Set(["input", "textarea", "select", "svg", "canvas", "video", "audio", "object"]);
const KEPT_ATTRIBUTES = ["class", "id", "role", "alt", "colspan", "start"];
/** Where Readability keeps less of the text than this, the page is an app or a list rather than an article. */
const ARTICLE_SHARE = 0.5;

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
  if (is(node, "img") && node.alt && /^https?:/.test(node.src)) copy.setAttribute("src", node.src);
  parent.append(copy);
  // Only their borders set neighbouring buttons apart.
  if (node.localName === "button") parent.append(" ");
  for (const child of drawnChildren(node)) copyDrawn(child, copy, style.visibility === "visible");
}

const lengthOf = (node: Node): number => node.textContent?.replace(/\s+/g, "").length ?? 0;

function mainContent(): HTMLElement {
  const copy = document.implementation.createHTMLDocument(document.title);
  copyDrawn(document.body ?? document.documentElement, copy.body);
  for (const aside of copy.querySelectorAll("nav, [role=navigation]")) aside.remove();
  const main = copy.querySelector<HTMLElement>("main, [role=main]") ?? copy.body;
  const options = { serializer: (node: Node) => node as HTMLElement, keepClasses: true, charThreshold: 1 };
  const article = new Readability(copy.cloneNode(true) as Document, options).parse()?.content;
  return article && lengthOf(article) > ARTICLE_SHARE * lengthOf(main) ? article : main;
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
  return { title: document.title.slice(0, 300), text: pages[page - 1] ?? "", pages: pages.length || 1 };
}

export function installArticleReader(): void {
  const host: ReaderHost = globalThis;
  host.tabwireReader = { ...host.tabwireReader, article: (page) => pageOf(toMarkdown(), page) };
}
