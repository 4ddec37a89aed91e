import type { TableColumn } from "../../../shared/protocol/tables";
import { rectOf } from "../reader/geometry";
import { drawnChildren, is, isElement, membersOf, squeeze } from "../reader/tree";
import { isField, linkOf, readCell, walk } from "./cells";
import { type Drawn, type DrawnRow, indexOfRow } from "./grid";

/** Classes that say how something looks, or that a build made up, rather than what it is. */
const SAYS_NOTHING = /\d|^(text|font|bg|flex|grid|css|sc|is|has|col|row|d|[mp][trblxy]?)(-|$)|^Mui|^.{1,2}$/;

const firstClassOf = (element: Element): string => membersOf(element).classList[0] ?? "";

export const kindOfCard = (card: Element): string =>
  `${card.localName}.${firstClassOf(card).replace(/\d+|^(odd|even)$/g, "")}`;

/** The children of one kind that a list has most of. A card with one class more, or another first, is still one. */
export function cardsIn(list: HTMLElement): HTMLElement[] {
  const children: HTMLElement[] = [];
  walk(list, (child) => {
    if (membersOf(child).textContent.trim() || child.shadowRoot) children.push(child);
    return false;
  });
  const [most = []] = [...Map.groupBy(children, kindOfCard).values()].sort((one, other) => other.length - one.length);
  const [model] = most;
  if (!model) return [];
  const isLike = (child: HTMLElement): boolean =>
    child.localName === model.localName &&
    (is(child, "li") || kindOfCard(child) === kindOfCard(model) || child.classList.contains(firstClassOf(model)));
  return children.filter(isLike);
}

function nameOfPart(part: HTMLElement, card: HTMLElement): string {
  const given = part.getAttribute("itemprop") ?? part.dataset.label ?? part.dataset.field;
  const telling = part === card ? undefined : [...part.classList].find((name) => !SAYS_NOTHING.test(name));
  const name = given ?? telling?.replace(/^.*__|^card-/, "").replace(/[-_]+/g, " ");
  if (name) return name.charAt(0).toUpperCase() + name.slice(1);
  if (/^h\d$/.test(part.localName)) return "Title";
  const { parentElement: around } = part;
  return around && around !== card && part !== card && around.childElementCount === 1 ? nameOfPart(around, card) : "";
}

const hasOwnText = (element: HTMLElement): boolean =>
  drawnChildren(element).some((node) => !isElement(node) && node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim());

/** The parts of a card that hold text. */
export function partsOf(card: HTMLElement): HTMLElement[] {
  const parts: HTMLElement[] = [];
  const isPart = (element: HTMLElement): boolean => isField(element) || is(element, "dd") || hasOwnText(element);
  walk(card, (element) => !(isPart(element) && parts.push(element)));
  return hasOwnText(card) ? [card] : parts;
}

function readCard(card: HTMLElement, columns: Map<string, TableColumn>): DrawnRow {
  const row: DrawnRow = { element: card, index: indexOfRow(card), cells: {}, links: {} };
  let label: string | undefined;
  for (const part of partsOf(card)) {
    const cell = readCell(part, getComputedStyle(part));
    if (part.localName === "dt" || /^[^\n:]{1,40}:$/.test(cell.text)) {
      label = squeeze(cell.text).replace(/:$/, "");
      continue;
    }
    // As in <b>Price:</b> 12.
    const lead = squeeze(part.firstElementChild?.textContent ?? "");
    const isLabelled = lead.endsWith(":") && cell.text.startsWith(lead);
    const heading = isLabelled ? lead.slice(0, -1) : (label ?? nameOfPart(part, card));
    label = undefined;
    let key = `:${heading || kindOfCard(part)}`;
    while (key in row.cells) key += "+";
    row.cells[key] = isLabelled ? cell.text.slice(lead.length).trim() : cell.text;
    const around = part.closest("a");
    const link = cell.link ?? (around && linkOf(around));
    if (link && !Object.values(row.links).includes(link)) row.links[key] = link;
    if (!columns.has(key)) columns.set(key, { key, heading });
  }
  return row;
}

/** Each card is a row, and the parts that cards share by label or class are the columns. */
export function readCards(list: HTMLElement, limit: number): Drawn {
  const columns = new Map<string, TableColumn>();
  const cards = cardsIn(list).slice(0, limit + 1);
  const [first] = cards;
  if (first && getComputedStyle(first).position === "absolute") cards.sort((a, b) => rectOf(a).top - rectOf(b).top);
  const rows = cards.map((card) => readCard(card, columns));
  return { columns: [...columns.values()], rows, asides: [], total: Number(first?.ariaSetSize) || undefined };
}
