import type { Pager } from "../../../shared/protocol/tables";
import { headOf, isDisabled, roleOf } from "../reader/elements";
import { ancestorsOf, boxOf } from "../reader/geometry";
import { nameOf } from "../reader/names";
import { drawnChildren, is, isElement, membersOf, squeeze, topLayer } from "../reader/tree";
import { linkOf, walk } from "./cells";
import type { Drawn } from "./grid";

/** How far from its table a pager may be, in pixels. */
const NEAR_PX = 200;
const NEXT =
  /^\W*((go to )?next( page| \d+)?|older( \w+)?|(load|show|view|see) (\d+ )?more\b.*|more( results| rows)?|weiter|nächste( seite)?|mehr (laden|anzeigen)|(page )?suivante?|siguiente|successiv[ao]|próxim[ao]|volgende|далее|次へ|次のページ|下一页)\W*$|^[›»>→❯]$/i;
const BACK =
  /^\W*((go to )?prev(ious)?( page)?|newer( \w+)?|vorherige( seite)?|précédente?|anterior|前へ|上一页)\W*$|^[‹«<←❮]$/i;
const PAGE_NUMBER = /^(?:(?:go to )?page )?(\d{1,5})$/i;
const OF = "(?:of|von|sur|de|di|van|/)";
const COUNT = String.raw`(\d+(?:[,.\u00a0\u202f]\d{3})*)`;
const RANGE = new RegExp(String.raw`(?<![\d/-])${COUNT} ?(?:[-–—]|to|bis|à) ?${COUNT} ${OF} ${COUNT}`, "i");
const PAGE_OF = new RegExp(`(?:page|seite|p[aá]gina) ${COUNT} ?${OF} ?${COUNT}`, "i");
const SOME_OF = new RegExp(`(?:showing|displaying|loaded) (?:the )?(?:first )?${COUNT} (?:out )?${OF} ${COUNT}`, "i");
const LOADING = /^(loading|processing|please wait|wird geladen|chargement|cargando)( more)?( \w+)?\W*$/i;
const BUSY = "[aria-busy=true], [role=progressbar]:not([aria-valuenow]), .ag-row-loading, .MuiSkeleton-root";
const CURRENT = '[aria-current]:not([aria-current="false"]), .active, .current, .selected, .this-page';

const isControl = (element: HTMLElement): boolean =>
  membersOf(element).matches(
    "a, button, input[type=submit], input[type=button], [role=button], [role=link], [onclick]",
  );

/** Many pagers switch a control off by a class, on it or on its list item. */
export const isSwitchedOff = (control: HTMLElement): boolean =>
  ancestorsOf(control)
    .slice(0, 2)
    .some((it) => isDisabled(it) || [...it.classList].some((name) => /(^|[-_])disabled$/i.test(name))) ||
  getComputedStyle(control).pointerEvents === "none";

/** In pixels, from the part of a table that the boxes around it let show. */
export function distanceFrom(root: HTMLElement): (element: HTMLElement) => number {
  const clips = (box: HTMLElement): boolean =>
    !is(box, "body") && !is(box, "html") && box.scrollHeight > box.clientHeight + 1;
  const boxes = [root, ...ancestorsOf(root).filter(clips).slice(0, 1)].map(boxOf);
  const holder = boxes[1];
  // A pane that holds much more than the table says nothing of what is near the table.
  if (holder && holder.height > (boxes[0]?.height ?? 0)) boxes.pop();
  return (element) => {
    const { x, y, width, height } = boxOf(element);
    return Math.min(
      ...boxes.map(
        (box) => Math.max(0, box.y - y - height, y - box.y - box.height) + (x + width < box.x ? NEAR_PX / 2 : 0),
      ),
    );
  };
}

/** The controls and texts around a table's rows, but for those that are closer to another table. */
function surroundingsOf(root: HTMLElement, { rows }: Drawn, others: HTMLElement[]): HTMLElement[] {
  const skipped = new Set([...others, ...rows.map(({ element }) => element)]);
  const [distance, toOthers] = [distanceFrom(root), others.map(distanceFrom)];
  const found: HTMLElement[] = [];
  walk(topLayer(), (element, { visibility, display }) => {
    if (skipped.has(element) || element.role === "columnheader" || is(element, "th")) return false;
    const hasText = drawnChildren(element).some((node) => !isElement(node) && node.nodeValue?.trim());
    const isTelling = isControl(element) || hasText || membersOf(element).matches(`${BUSY}, select`);
    if (isTelling && visibility === "visible" && display !== "contents") {
      const own = distance(element);
      const isOwn = toOthers.every((other) => other(element) >= own);
      if (isOwn && (own <= NEAR_PX || membersOf(element).matches("[rel=next]"))) found.push(element);
    }
    return !isControl(element) || membersOf(element).childElementCount > 3;
  });
  return found;
}

const ownTextOf = (element: HTMLElement): string =>
  isControl(element) || !membersOf(element).querySelector("table, div, ul, p")
    ? membersOf(element).textContent
    : drawnChildren(element)
        .map((node) => (isElement(node) ? " " : node.nodeValue))
        .join("");

function countsIn(text: string, pattern: RegExp): number[] {
  return (
    pattern
      .exec(text)
      ?.slice(1)
      .map((count) => Number(count.replace(/\D/g, ""))) ?? []
  );
}

/** Such as "1–25 of 230" and "Page 2 of 5". */
function statedIn(text: string): Pager {
  const [from, to, total] = countsIn(text, RANGE);
  if (from && to && total) return { position: `${from}-${to}`, total, isFirst: from === 1, isLast: to >= total };
  const [page, pages] = countsIn(text, PAGE_OF);
  if (page && pages) return { position: String(page), isFirst: page === 1, isLast: page >= pages };
  const [shown, all] = countsIn(text, SOME_OF);
  return shown && all ? { total: all, isLast: shown >= all } : {};
}

const labelOf = (element: HTMLElement): string =>
  isControl(element) ? nameOf(element, roleOf(element) || "button") : squeeze(ownTextOf(element));

const describe = (control: HTMLElement): string => headOf(roleOf(control) || "clickable", labelOf(control));

/** A row of page numbers, as Django's admin has with no Next. */
function numberedIn(around: HTMLElement[]): Pager {
  const numbers = around.flatMap((element) => {
    const number = Number(PAGE_NUMBER.exec(labelOf(element))?.[1]);
    return number ? { element, number } : [];
  });
  const pages = numbers.filter(({ number }) => numbers.some((other) => Math.abs(other.number - number) === 1));
  if (!pages.some(({ element }) => isControl(element))) return {};
  const current =
    pages.find(({ element }) => element.matches(CURRENT) || element.parentElement?.matches(CURRENT)) ??
    pages.find(({ element }) => !isControl(element) || isSwitchedOff(element));
  const following = numbers.find(({ number, element }) => number === (current?.number ?? 1) + 1 && isControl(element));
  const next = following && describe(following.element);
  if (!current) return { next };
  const isLast = pages.every(({ number }) => number <= current.number);
  return { position: String(current.number), isFirst: current.number <= 1, isLast, next };
}

/** A drop-down of page numbers, as phpMyAdmin has. One of months counts from 1 too, so the buttons must agree with it. */
function listedIn(lists: HTMLSelectElement[], hasBack: boolean, hasNext: boolean): Pager {
  for (const { options, selectedIndex } of lists) {
    const [isFirst, isLast] = [selectedIndex === 0, selectedIndex === options.length - 1];
    const countsPages = options.length > 1 && [...options].every(({ label }, index) => label === String(index + 1));
    if (countsPages && isFirst !== hasBack && isLast !== hasNext)
      return { position: String(selectedIndex + 1), isFirst, isLast };
  }
  return {};
}

/** What the page says of rows beyond those that are drawn. */
export function readPager(
  root: HTMLElement,
  drawn: Drawn,
  others: HTMLElement[],
): { pager: Pager; isLoading: boolean } {
  const near = surroundingsOf(root, drawn, others);
  const lists = near.filter((element) => is(element, "select"));
  const around = near.filter((element) => !is(element, "select"));
  const texts = around.map((element) => squeeze(ownTextOf(element)));
  const controls = around.filter((element) => isControl(element) && !isSwitchedOff(element));
  const named = (pattern: RegExp, rel: string): HTMLElement | undefined =>
    controls.find((it) => it.getAttribute("rel") === rel) ?? controls.find((it) => pattern.test(labelOf(it)));
  const [next, back] = [named(NEXT, "next"), named(BACK, "prev")];
  const stated = statedIn(texts.join(" "));
  const counted = { ...listedIn(lists, !!back, !!next), ...numberedIn(around), ...stated };
  const pager = { ...counted, isSurelyLast: stated.isLast, back: back && describe(back) };
  if (next) pager.next = describe(next);
  if (pager.isSurelyLast) pager.next = undefined;
  if (back && (linkOf(back) ?? back.baseURI) !== back.baseURI) pager.isFirst ??= false;
  const isBusy = [root, ...around].some((element) => membersOf(element).matches(BUSY)) || !!root.querySelector(BUSY);
  return { pager, isLoading: isBusy || texts.some((text) => LOADING.test(text)) };
}

export const isLoadingRow = (text: string): boolean => LOADING.test(text);
