import type { FocusState, KeyKind } from "../../../shared/protocol/acting";
import { ancestorsOf, focusedElement, isFrame } from "../reader/geometry";
import { is, membersOf } from "../reader/tree";
import { allRoots } from "../relay/roots";

/** Should the worker stop between two keys, the person's own keys must work again. */
const LONGEST_KEY_MS = 10_000;
const CODE_BOX_PX = 80;
const BOX = "input:read-write, textarea:read-write, [contenteditable]:read-write, [role=spinbutton]";

const isBox = (element: HTMLElement | undefined): element is HTMLElement =>
  !!element && membersOf(element).matches(BOX);

function isNextBox(from: HTMLElement, to: HTMLElement): boolean {
  const boxes = [...allRoots(from.ownerDocument)]
    .flatMap((root) => [...root.querySelectorAll<HTMLElement>(BOX)])
    .filter((box) => box === from || box.checkVisibility());
  return boxes[boxes.indexOf(from) + 1] === to;
}

const isFull = (box: HTMLElement): boolean =>
  is(box, "input")
    ? box.maxLength > 0
      ? box.value.length >= box.maxLength
      : !!box.value && box.offsetWidth < CODE_BOX_PX
    : box.role === "spinbutton";

/** Follows the keyboard's focus while keys are sent, and tells a move that the keys caused from any other. */
export class FocusWatch {
  /** Whether the key that was last announced has come. */
  hasArrived = false;
  #field?: HTMLElement;
  #lastKind?: KeyKind;
  #isAwaited = false;
  #wasHeldBack = false;
  #hasPersonPressed = false;
  #hasHandlerMoved = false;
  #listening?: AbortController;
  #expiry?: ReturnType<typeof setTimeout>;

  /** The keys are for `element`, or for what has the focus inside it. */
  constructor(element: HTMLElement) {
    const focused = focusedElement();
    this.#field = focused && ancestorsOf(focused).includes(element) ? focused : element;
  }

  #mayFollow(to: HTMLElement): boolean {
    const from = this.#field;
    if (to === from) return true;
    if (this.#hasPersonPressed || !this.#lastKind) return false;
    if (this.#lastKind === "command") return true;
    // The body has the focus while that is on its way into another site's frame, or has left the page.
    if (this.#lastKind === "tab") return !is(to, "body") || to.isContentEditable;
    if (!isBox(to)) return false;
    // A grid opens its editor at the first key and goes on at Enter, and a redraw replaces a field.
    if (!isBox(from) || !from.isConnected || this.#lastKind === "enter") return true;
    return (this.#hasHandlerMoved || isFull(from)) && isNextBox(from, to);
  }

  /** Whether the next key may be sent. If so, it is held back should the focus leave before it comes. */
  expect(kind: KeyKind): FocusState {
    const focused = focusedElement() ?? document.body;
    if (isFrame(focused)) return "foreign";
    if (this.#wasHeldBack || !this.#mayFollow(focused)) return "moved";
    this.#field = focused;
    this.#lastKind = kind;
    this.#isAwaited = true;
    this.hasArrived = this.#hasHandlerMoved = this.#hasPersonPressed = false;
    this.#listen(focused);
    return "kept";
  }

  #listen(field: HTMLElement): void {
    this.end();
    this.#listening = new AbortController();
    this.#expiry = setTimeout(() => this.end(), LONGEST_KEY_MS);
    const { signal } = this.#listening;
    for (const view of new Set([window, field.ownerDocument.defaultView ?? window])) {
      const on = (type: string, capture: boolean, listener: (event: Event) => void): void =>
        view.addEventListener(type, listener, { capture, signal });
      on("pointerdown", true, ({ isTrusted }) => {
        this.#hasPersonPressed ||= isTrusted;
      });
      for (const type of ["keydown", "beforeinput"]) on(type, true, (event) => this.#receive(event));
      for (const type of ["keydown", "input", "keyup"])
        on(type, false, (event) => {
          this.#hasHandlerMoved ||=
            event.composedPath().includes(field) && type !== "keyup" && focusedElement() !== field;
        });
    }
  }

  #receive(event: Event): void {
    if (!this.#isAwaited || /^(Alt|Control|Meta|Shift)$/.test((event as KeyboardEvent).key)) return;
    this.#isAwaited = false;
    const focused = focusedElement() ?? document.body;
    this.hasArrived = this.#mayFollow(focused) && (focused === this.#field || this.#lastKind !== "tab");
    if (this.hasArrived) return;
    this.#wasHeldBack = true;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  get wasHeldBack(): boolean {
    return this.#wasHeldBack;
  }

  end(): void {
    this.#listening?.abort();
    clearTimeout(this.#expiry);
  }
}
