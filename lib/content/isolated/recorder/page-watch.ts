import type { PageMessage } from "../../../shared/protocol/acting";
import type { Recorded, Shown } from "../../../shared/protocol/recording";
import type { Line } from "../reader/lines";
import { lineAt } from "../reader/locator";
import { messages } from "../reader/messages";
import { NAME_LENGTH } from "../reader/names";
import { outlineOf } from "../reader/outline";
import { ancestorsOf, isElement, membersOf } from "../reader/tree";

const LEAST_GAP_MS = 200;
/** The watch takes at most one part in so many of the page's time. */
const GAP_FACTOR = 8;
const HOVER_MS = 2000;
const MENU_DEPTH = 4;
const MOST_TEXTS = 400;
const MOST_BEFORE = 200_000;

const isInSight = ({ text }: Line): boolean => !/ (offscreen|clipped)$/.test(text);

function kindOf(line: Line): Shown["texts"][number]["kind"] {
  const element = membersOf(line.element);
  if (line.role === "heading") return "heading";
  if (element.closest("tr, [role=row]") || !line.ref) return "text";
  return line.role === "link" && !element.closest("nav, [role=navigation]") ? "link" : "control";
}

/** Whether pointing at `trigger` may be what brought `element` into sight. */
function mayOpen(trigger: HTMLElement, element: HTMLElement): boolean {
  const boxes = ancestorsOf(trigger).filter(isElement).slice(0, MENU_DEPTH);
  const isInSameBox = boxes.some(
    (box) => !membersOf(box).matches("body, html, main, form") && membersOf(box).contains(element),
  );
  // Libraries draw a menu at the end of the page.
  return (
    isInSameBox || membersOf(trigger).matches("[aria-haspopup]") || !!element.closest("[role=menu], [role=tooltip]")
  );
}

/** Keeps looking at the page, to know what each action, and the mouse alone, brought into sight. */
export class PageWatch {
  /** The last outline, with the names that its elements had before the mouse came onto them. */
  lines: Line[] = [];
  /** Whether the person has done something in this document, other than to put a banner away. */
  hasActed = false;
  #came = new WeakMap<Element, { lateMs: number; actedAt: number; trigger?: HTMLElement }>();
  #trail: { element: HTMLElement; time: number }[] = [];
  #actedAt = performance.now();
  #actedOn?: Element;
  #before?: string;
  /** A toast may have gone by the end of the recording. */
  #messages = new Map<string, PageMessage["kind"]>();
  #reported = "";

  constructor(
    private readonly send: (event: Recorded) => void,
    signal: AbortSignal,
  ) {
    const keepLooking = (): void => {
      if (signal.aborted) return;
      const start = performance.now();
      this.report();
      setTimeout(keepLooking, Math.max(LEAST_GAP_MS, GAP_FACTOR * (performance.now() - start)));
    };
    setTimeout(keepLooking);
  }

  pointedAt(element: HTMLElement): void {
    if (this.#trail.at(-1)?.element !== element)
      this.#trail = [...this.#trail.slice(-20), { element, time: performance.now() }];
  }

  look(): Line[] {
    const now = performance.now();
    const earlier = this.lines.filter(isInSight);
    const known = new Map(earlier.toReversed().map((line) => [line.element, line]));
    const hovered = new Set(this.#trail.slice(-1).flatMap(({ element }) => ancestorsOf(element)));
    this.lines = outlineOf().map((line) => {
      // A tooltip's script takes the title away, by which an icon is named.
      const old = line.element !== this.#actedOn && hovered.has(line.element) ? known.get(line.element) : undefined;
      return old?.ref && line.ref ? { ...line, name: old.name } : line;
    });
    const fresh = earlier.length ? this.lines.filter((line) => isInSight(line) && !known.has(line.element)) : [];
    const triggers = (fresh.length ? this.#trail : [])
      .filter(({ time }) => now - time < HOVER_MS)
      .flatMap(
        ({ element }) =>
          (lineAt(element, earlier) ?? earlier.find((it) => membersOf(element).contains(it.element)))?.element ?? [],
      )
      .filter((trigger) => trigger !== this.#actedOn);
    for (const { element } of fresh) {
      const trigger = triggers.findLast((one) => mayOpen(one, element));
      this.#came.set(element, { lateMs: now - this.#actedAt, actedAt: this.#actedAt, trigger });
    }
    return this.lines;
  }

  /** What the mouse must be put on, in order, to bring an element into sight. */
  triggersOf(element: HTMLElement, depth = MENU_DEPTH): HTMLElement[] {
    const trigger = this.#came.get(element)?.trigger;
    return trigger && depth ? [...this.triggersOf(trigger, depth - 1), trigger] : [];
  }

  /** Whether the page had an element before the person did anything there. */
  hadFromStart(element: HTMLElement): boolean {
    return this.hasActed && !this.#came.has(element);
  }

  /** How long after the last action an element came by itself, if it did. */
  lateness(element: HTMLElement): number | undefined {
    const came = this.#came.get(element);
    return came?.actedAt === this.#actedAt && !came.trigger ? Math.round(came.lateMs) : undefined;
  }

  /** Notes that the person acts on the page as it was last seen. */
  act(element?: Element, isOptional = false): void {
    this.hasActed ||= !isOptional;
    this.#actedAt = performance.now();
    this.#actedOn = element;
    this.#trail = [];
    this.#messages.clear();
    this.#reported = "";
    const before = this.lines
      .map(({ name }) => name)
      .join(" ")
      .slice(0, MOST_BEFORE);
    this.#before = before;
    this.send({ recorded: "acting", before });
  }

  /** Tells what has appeared since the last action, if that has changed. */
  report(): void {
    const lines = this.look();
    if (window !== top) return;
    const isNew = (text: string): boolean => !!text && !this.#before?.includes(text);
    for (const { text, kind } of messages()) if (isNew(text)) this.#messages.set(text, kind);
    const texts = [
      ...[...this.#messages].map(([text, kind]) => ({ text, kind })),
      ...lines
        .filter((line) => isNew(line.name) && isInSight(line) && !this.#came.get(line.element)?.trigger)
        .slice(0, MOST_TEXTS)
        .map((line) => ({ text: line.name.slice(0, NAME_LENGTH), kind: kindOf(line) })),
    ];
    // A clock, or an age in seconds, isn't news.
    const summary = JSON.stringify(texts).replace(/\d+/g, "");
    if (summary === this.#reported) return;
    this.#reported = summary;
    const lateMs = this.#before === undefined ? undefined : Math.round(performance.now() - this.#actedAt);
    this.send({ recorded: "shown", texts, lateMs });
  }
}
