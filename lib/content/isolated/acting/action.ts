import type { ActionRecord, Obstacle } from "../../../shared/protocol/acting";
import { PRINTING_PORT } from "../../../shared/protocol/acting";
import { pause } from "../../../shared/util/time";
import { changes } from "../reader/changes";
import { hitTest, inThisWindow, nextFrame } from "../reader/geometry";
import { is } from "../reader/tree";
import { coveredBy, reaches } from "./aim";
import { holdBackOthers } from "./destinations";
import { noteDownloads } from "./downloads";
import { SubmissionWatch } from "./submission";

/** Should the worker stop before it ends an action, the person's own clicks must work again. */
const LONGEST_ACTION_MS = 15_000;
const QUIET_MS = 100;
const LONGEST_SETTLING_MS = 1200;
const LONGEST_ANIMATION_MS = 400;
const PRESS_EVENTS = [
  "pointerdown",
  "mousedown",
  "pointerup",
  "mouseup",
  "click",
  "auxclick",
  "dblclick",
  "contextmenu",
];
const CHANGES = { subtree: true, childList: true, attributes: true, characterData: true };

function opensNewTab(link: HTMLAnchorElement, event: MouseEvent): boolean {
  const target =
    link.getAttribute("target") || link.ownerDocument.querySelector("base[target]")?.getAttribute("target");
  return target?.toLowerCase() === "_blank" || event.ctrlKey || event.metaKey || event.shiftKey;
}

const isAnimating = (): boolean =>
  document
    .getAnimations()
    .some((it) => it.playState === "running" && Number.isFinite(it.effect?.getComputedTiming().endTime));

const isOfMarks = ({ target, addedNodes, removedNodes }: MutationRecord): boolean =>
  [target, addedNodes[0], removedNodes[0]].some((node) => node?.nodeName === "TABWIRE-MARKS");

/** Chrome's print dialog stops the page's scripts, and the debugger has no event for it. */
function tellOfPrinting(): void {
  const port = chrome.runtime.connect({ name: PRINTING_PORT });
  addEventListener("afterprint", () => port.disconnect(), { once: true });
}

/** One action on one element, and what the page does meanwhile. */
export class PageAction {
  readonly record: ActionRecord = {};
  readonly #stop = new AbortController();
  readonly #submission: SubmissionWatch;
  #lapse?: ReturnType<typeof setTimeout>;
  /** When the mouse's button was released, until the first wait after that. */
  #releasedAt?: number;
  #changedAt = 0;
  #hasNewContent = false;
  #mouse?: { x: number; y: number };
  #press?: true | Obstacle;
  #part?: HTMLElement;

  constructor(
    readonly element: HTMLElement,
    origins: string[] | null,
  ) {
    const { signal } = this.#stop;
    this.prolong();
    if (origins) holdBackOthers(element, origins, signal, (held) => Object.assign(this.record, { held }));
    this.#submission = new SubmissionWatch(element, signal);
    noteDownloads(element, this.record);
    addEventListener("beforeprint", tellOfPrinting, { signal });
    const observer = new MutationObserver((all) => {
      const records = all.filter((record) => !isOfMarks(record));
      if (!records.length) return;
      this.#changedAt = Date.now();
      this.#hasNewContent ||= records.some(({ type }) => type !== "attributes");
    });
    for (const root of [document, element.getRootNode()]) observer.observe(root, CHANGES);
    signal.addEventListener("abort", () => observer.disconnect());

    this.#on("pointermove", true, ({ clientX: x, clientY: y }) => {
      this.#mouse = inThisWindow(element, { x, y });
    });
    this.#on("click", true, () => {
      this.#releasedAt = Date.now();
    });
    this.#on("click", false, (event) => this.#holdBackNewTab(event));
    // Chrome's own menu would open over whatever the person is doing.
    this.#on("contextmenu", false, (event) => event.preventDefault());
  }

  /** The worker is still at it, as during long typing. */
  prolong(): void {
    clearTimeout(this.#lapse);
    this.#lapse = setTimeout(() => this.end(), LONGEST_ACTION_MS);
  }

  #on(type: string, capture: boolean, listener: (event: MouseEvent) => void): void {
    const { signal } = this.#stop;
    this.element.ownerDocument.defaultView?.addEventListener(type, listener as EventListener, { capture, signal });
  }

  #holdBackNewTab(event: MouseEvent): void {
    const path = event.composedPath().filter((node): node is HTMLElement => "localName" in node);
    const link = path.find(
      (node): node is HTMLAnchorElement =>
        is(node, "a") && /^https?:/.test(node.href) && !node.hasAttribute("download"),
    );
    if (!link || event.defaultPrevented || !opensNewTab(link, event)) return;
    event.preventDefault();
    this.record.opens = link.href;
  }

  /** What the mouse is aimed at: the element, or a part of its widget such as an option. */
  get target(): HTMLElement {
    return this.#part ?? this.element;
  }

  aimAt(part: HTMLElement): void {
    this.#part = part;
    this.#press = undefined;
  }

  /** The mouse's arrival may itself have moved the element, or put something over it. */
  expectPress(): boolean {
    const hitNow = (): HTMLElement | undefined => this.#mouse && hitTest(this.#mouse)?.hit;
    const hit = hitNow();
    if (!hit || !reaches(hit, this.target, true)) return false;
    const judge = (event: MouseEvent): void => {
      if (!event.isTrusted) return;
      // Only the first event is judged: what a press opens may well be under the mouse at the release.
      if (!this.#press) {
        const pressed = hitNow();
        this.#press = pressed && reaches(pressed, this.target, true) ? true : coveredBy(pressed);
      }
      if (this.#press === true) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    for (const type of PRESS_EVENTS) this.#on(type, true, judge);
    return true;
  }

  checkPress(): true | Obstacle | null {
    return this.#press ?? null;
  }

  async settle(patienceMs: number): Promise<void> {
    const start = Date.now();
    const inputAt = start - (this.#releasedAt ?? 0) < QUIET_MS / 2 ? (this.#releasedAt as number) : start;
    this.#releasedAt = undefined;
    for (let waited = 0; waited < LONGEST_SETTLING_MS; waited = Date.now() - start) {
      const isQuiet = Date.now() - Math.max(inputAt, this.#changedAt) >= QUIET_MS;
      const hasWaited = waited >= patienceMs || this.#changedAt > 0;
      if (isQuiet && hasWaited && (waited > LONGEST_ANIMATION_MS || !isAnimating())) {
        if (waited >= patienceMs || this.#hasNewContent || changes()) return;
        // An element that only lights up may yet open its menu.
        this.forgetChanges();
      }
      await (isQuiet ? nextFrame() : pause(Math.max(inputAt, this.#changedAt) + QUIET_MS - Date.now()));
    }
  }

  /** What typing changes at once is no sign that the suggestions have come. */
  forgetChanges(): void {
    this.#changedAt = 0;
    this.#hasNewContent = false;
  }

  end(): ActionRecord {
    this.#stop.abort();
    return {
      ...this.record,
      submission: this.#submission.report(),
      hasNewContent: this.#hasNewContent,
      changedAt: this.#changedAt,
    };
  }
}
