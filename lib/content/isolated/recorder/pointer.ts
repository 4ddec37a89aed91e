import type { Pointed, PointerHost } from "../../../shared/protocol/recording";
import { piecesOf } from "../reader/find";
import { lineAt, nameLine, nameValue } from "../reader/locator";
import { outlineOf } from "../reader/outline";
import { isSecret } from "../reader/secrets";
import { is, membersOf, squeeze } from "../reader/tree";
import { listenToPerson } from "./listening";

const HELD_BACK = ["pointerdown", "mousedown", "pointerup", "mouseup", "dblclick", "auxclick"] as const;
const OVERLAY = "all: initial; position: fixed; pointer-events: none; box-sizing: border-box; border-radius: 6px;";
const BANNER = `${OVERLAY} inset: 8px 0 auto; margin: auto; width: fit-content; max-width: 90vw; padding: 8px 14px; background: #3b5bdb; color: #fff; font: 14px system-ui;`;

/** As a popover it is above a modal dialog too. The reader skips an element of this name. */
function overlay(page: Document, style: string, signal: AbortSignal): HTMLElement {
  const element = page.createElement("tabwire-marks");
  element.popover = "manual";
  element.style.cssText = style;
  page.documentElement.append(element);
  element.showPopover();
  signal.addEventListener("abort", () => element.remove());
  return element;
}

function pointedAt(target: HTMLElement, isValue: boolean, values: string[]): Pointed | undefined {
  const lines = outlineOf();
  const text = isValue ? piecesOf(lines).find(({ element }) => element === target) : undefined;
  const line = text ?? lineAt(target, lines);
  if (!line || (isValue && isSecret(line.element))) return undefined;
  const named = isValue ? nameValue(line, lines, values) : nameLine(line, lines);
  const { element, name } = line;
  const shown = is(element, "input") || is(element, "textarea") ? element.value : element.innerText;
  return named && { ...named, text: isValue ? squeeze(shown ?? name) : name };
}

function point(
  signal: AbortSignal,
  prompt: string,
  name: (target: HTMLElement) => Pointed | undefined,
): Promise<Pointed | null> {
  const { promise, resolve } = Promise.withResolvers<Pointed | null>();
  signal.addEventListener("abort", () => resolve(null));
  addEventListener("pagehide", () => resolve(null), { signal });
  const banner = window === top ? overlay(document, BANNER, signal) : document.createElement("p");
  banner.textContent = `${prompt} Esc cancels.`;
  const on = listenToPerson(signal);
  let frame: HTMLElement | undefined;
  on("pointerover", (_event, target) => {
    frame?.remove();
    const { x, y, width, height } = membersOf(target).getBoundingClientRect();
    const place = `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px;`;
    frame = overlay(membersOf(target).ownerDocument, `${OVERLAY} ${place} outline: 2px solid #3b5bdb;`, signal);
  });
  function choose(target: HTMLElement): void {
    const pointed = name(target);
    if (pointed) resolve(pointed);
    else banner.textContent = "Tabwire couldn't find that again. Point at something else, or press Esc.";
  }
  function holdBack(event: Event): void {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  // A choice removes all these listeners before the next would run, so this one holds the click back itself.
  on("click", (event, target) => {
    holdBack(event);
    choose(target);
  });
  for (const type of HELD_BACK) on(type, holdBack);
  on("keydown", (event, target) => {
    if (event.key !== "Escape" && event.key !== "Enter") return;
    holdBack(event);
    if (event.key === "Enter") choose(target);
    else resolve(null);
  });
  return promise;
}

/** Lets the person point at an element. The page doesn't get that click. */
export function installPointer(): void {
  const host: PointerHost = globalThis;
  // A frame of its parent's origin is heard from there.
  if (frameElement) return;
  host.tabwirePointer ??= {
    point(prompt, isValue, values) {
      this.pointing?.abort();
      const pointing = new AbortController();
      this.pointing = pointing;
      const name = (target: HTMLElement): Pointed | undefined => pointedAt(target, isValue, values);
      return point(pointing.signal, prompt, name).finally(() => pointing.abort());
    },
  };
}
