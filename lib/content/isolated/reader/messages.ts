import type { MessageFacts } from "../../../shared/calls/message-kind";
import { kindOfMessage } from "../../../shared/calls/message-kind";
import type { PageMessage } from "../../../shared/protocol/acting";
import { allRoots } from "../relay/roots";
import { describeElement } from "./find";
import { rectOf } from "./geometry";
import { is, squeeze } from "./tree";

const MOST_MESSAGES = 30;
/** A longer text is a part of the page, such as an `error-boundary`. */
const LONGEST_MESSAGE = 600;
const LIVE = "[role=alert], [role=alertdialog], [role=status], [aria-live=assertive], [aria-live=polite], output";
const NAMES =
  "error danger invalid failure negative critical success notice alert flash toast snackbar message text-red";
const BOXES = `${LIVE}, [id*=error i], ${NAMES.split(" ").map((name) => `[class*=${name} i]`)}`;
/** `message` and `notice` are also what mail and chat apps call their content. */
const SURE_NAME = /error|danger|invalid|failure|negative|critical|success|alert|flash|toast|snackbar|notice-|text-red/i;
const FIELDS = "input:not([type=hidden]), select, textarea, [contenteditable=true]";
const CONTROLS = "button, a, label, [role=button], [role=menuitem], option, body, html, main, tr, table";
/** Rails wraps a field in `field_with_errors`, Django in `errors` and Bootstrap 3 in `has-error`. */
const INVALID =
  "[aria-invalid=true], :is(input, select, textarea):is(.is-invalid, .error, .invalid, .field_with_errors *, .has-error *)";

/** A message that is drawn again has new text nodes, which tells it from one that has only stayed. */
const nodeIds = new WeakMap<Node, number>();

function idOf(element: Element): number {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (texts.nextNode() && !texts.currentNode.nodeValue?.trim());
  if (!nodeIds.has(texts.currentNode)) nodeIds.set(texts.currentNode, Math.random());
  return nodeIds.get(texts.currentNode) as number;
}

function findAll(selector: string, page = document): HTMLElement[] {
  return allRoots(page, true).flatMap((root) => [
    ...root.querySelectorAll<HTMLElement>(selector),
    ...[...root.querySelectorAll("iframe")].flatMap(({ contentDocument: inner }) =>
      inner ? findAll(selector, inner) : [],
    ),
  ]);
}

/** Next.js and Gatsby announce each page's title in an alert of one pixel. */
const isInSight = (element: HTMLElement): boolean =>
  element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) && rectOf(element).width > 2;

function isMessageBox(box: HTMLElement): boolean {
  if (is(box, "form") || box.matches(CONTROLS) || box.querySelector(FIELDS) || box.closest("button")) return false;
  const isLive = box.matches(LIVE);
  if (!isLive && !SURE_NAME.test(namesOf(box)) && !box.matches("#message, p.message, div.message:not(.message ~ *)"))
    return false;
  // A status in a list, such as a red "Failed", is data.
  const row = box.closest("tr, [role=row]");
  if (row && !isLive && !row.querySelector("input[type=text], input:not([type]), select, textarea")) return false;
  if (!isInSight(box)) return false;
  const text = squeeze(box.innerText ?? "");
  return /\p{L}/u.test(text) && text.length <= LONGEST_MESSAGE;
}

const namesOf = (box: Element): string => `${box.getAttribute("class") ?? ""} ${box.getAttribute("id") ?? ""}`;

function boxesAmong(found: HTMLElement[]): HTMLElement[] {
  const boxes = found.filter(isMessageBox);
  // Toasts share one live region, and each has its own kind.
  const isList = (box: HTMLElement): boolean =>
    [...box.children].filter((child) => boxes.some((inner) => child.contains(inner))).length > 1 &&
    !box.matches("[role=alert]");
  const single = boxes.filter((box) => !isList(box));
  return single.filter((box) => !single.some((outer) => outer !== box && outer.contains(box))).slice(-MOST_MESSAGES);
}

/** The errors and notices that the page shows. */
export const messageBoxes = (): HTMLElement[] => boxesAmong(findAll(BOXES).slice(0, 500));

function tintOf(box: HTMLElement): MessageFacts["tint"] {
  const { color, backgroundColor } = getComputedStyle(box);
  for (const paint of [color, backgroundColor]) {
    const [red = 0, green = 0, blue = 0] = paint.startsWith("rgb") ? (paint.match(/\d+/g) ?? []).map(Number) : [];
    if (red > 1.8 * Math.max(green, blue) + 20) return "red";
    if (green > 1.3 * red + 20 && green > blue) return "green";
  }
  return undefined;
}

function messageIn(box: HTMLElement): PageMessage {
  const buttons = [...box.querySelectorAll("button")].map(({ innerText }) => innerText);
  const text = squeeze(buttons.reduce((words, button) => words.replace(button, ""), box.innerText));
  const names = [box, ...box.querySelectorAll(`:is(${BOXES}):not(${CONTROLS})`)].map(namesOf).join(" ");
  const isAlert = !!box.closest("[role=alert]") || !!box.querySelector("[role=alert]");
  const role = isAlert ? "alert" : box.closest(LIVE) ? "status" : undefined;
  const isInForm = !!box.closest("form");
  // Tailwind marks an error only by its colour, as it does a price.
  const tint = /text-red/.test(names) ? (isInForm ? "red" : undefined) : role && tintOf(box);
  const isVague = !role && !SURE_NAME.test(names);
  const kind = kindOfMessage({ text, role, names, tint });
  return { text, kind: isVague && kind === "error" ? "notice" : kind, isInForm, id: idOf(box) };
}

export const labelOfField = (field: Element): string =>
  describeElement(field).name.replace(/[\s:*]+$/, "") || "A field";

/** What the page says of an invalid field, or else its name. */
function faultOf(field: HTMLElement): PageMessage {
  const root = field.getRootNode() as Document;
  const textsOf = (attribute: string): string =>
    (field.getAttribute(attribute) ?? "")
      .split(" ")
      .flatMap((id) => root.getElementById(id) ?? [])
      .filter(isInSight)
      .map(({ innerText }) => squeeze(innerText))
      .join(" ");
  const said = textsOf("aria-errormessage");
  const mark = `${labelOfField(field)} is marked as invalid. ${textsOf("aria-describedby")}`.trim();
  return { text: said || mark, kind: "error", isInForm: true, isFieldMark: !said || undefined, id: idOf(field) };
}

export function messages(): PageMessage[] {
  const found = findAll(`${BOXES}, ${INVALID}`).slice(0, 500);
  const invalid = found.filter((element) => !is(element, "form") && element.matches(INVALID));
  const boxes = boxesAmong(found.filter((element) => !invalid.includes(element) && !is(element, "form")));
  return [...boxes.map(messageIn), ...invalid.filter(isInSight).slice(0, MOST_MESSAGES).map(faultOf)];
}
