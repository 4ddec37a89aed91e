import type { Submission } from "../../../shared/protocol/acting";
import { focusedElement } from "../reader/geometry";
import { labelOfField } from "../reader/messages";
import { is, membersOf } from "../reader/tree";

const REACTION_MS = 150;
/** When the latest actions clicked or pressed Enter. */
let pressTimes: number[] = [];
/** What kept failing before the page got any input is its own for good, however uneven it is later. */
const alwaysFailing: Record<string, number> = {};

function notePress({ timeStamp }: Event): void {
  pressTimes = [...pressTimes.slice(-50), timeStamp];
}

const typedIn = (field: Element): string =>
  is(field, "textarea") || (is(field, "input") && !/^(hidden|submit|button|checkbox|radio)$/.test(field.type))
    ? field.value
    : "";

/** What an action does to the page's forms, which tells a refusal from live validation. */
export class SubmissionWatch {
  readonly #invalid = new Set<HTMLInputElement>();
  readonly #filled: Element[];
  #hasSubmitted = false;
  #hasTyped = false;
  #hasPressedEnter = false;

  constructor(element: HTMLElement, signal: AbortSignal) {
    const form =
      (element as HTMLInputElement).form ?? (Element.prototype.closest.call(element, "form") as HTMLFormElement | null);
    this.#filled = form ? [...membersOf(form).elements].filter(typedIn) : [];
    // Neither `submit` nor `invalid` leaves a shadow root.
    for (const root of new Set([element.ownerDocument, element.getRootNode()])) {
      const on = (type: string, listener: (event: Event) => void): void =>
        root.addEventListener(type, listener, { capture: true, signal });
      on("invalid", ({ target }) => this.#invalid.add(target as HTMLInputElement));
      on("submit", () => {
        this.#hasSubmitted = true;
      });
      on("input", (event) => {
        this.#hasTyped ||= !!(event as InputEvent).inputType && !is(event.target as Element, "select");
      });
      on("keydown", (event) => {
        if ((event as KeyboardEvent).key !== "Enter") return;
        this.#hasPressedEnter = true;
        notePress(event);
      });
      on("click", notePress);
    }
  }

  report(): Submission {
    const isTyping = this.#hasTyped && !this.#hasSubmitted && !this.#hasPressedEnter;
    const invalid = [...this.#invalid].filter(({ validity }) => validity?.valid === false);
    // A page may ask for a field's validity at any time. Only a form that is held back moves the focus there.
    const isHeld = !isTyping && (this.#hasSubmitted || invalid.some((field) => field === focusedElement()));
    return {
      hasSubmitted: this.#hasSubmitted,
      isTyping,
      invalid: isHeld ? invalid.slice(0, 5).map((field) => `${labelOfField(field)}: ${field.validationMessage}`) : [],
      wasCleared: this.#filled.length > 0 && this.#filled.every((field) => field.isConnected && !typedIn(field)),
    };
  }
}

/** Row after row, saves come as evenly as a poll does. But each follows a press of its own. */
function followPresses(times: number[]): boolean {
  const presses = times.map((time) => pressTimes.findLast((at) => at <= time && time - at < REACTION_MS));
  return !presses.includes(undefined) && new Set(presses).size === times.length;
}

/** The addresses that the page keeps asking for by itself, each with the status of its last answer. */
export function polledAddresses(): Record<string, number> {
  const entries = (performance.getEntriesByType("resource") as PerformanceResourceTiming[]).filter(
    ({ initiatorType }) => /^(fetch|xmlhttprequest)$/.test(initiatorType),
  );
  const polled = { ...alwaysFailing };
  const isUntouched = !navigator.userActivation.hasBeenActive;
  for (const [address, same] of Map.groupBy(entries, ({ name }) => name.split("?")[0] as string)) {
    const times = same.slice(-3).map(({ startTime }) => startTime);
    const [first = 0, second = 0, third] = times;
    const isRegular = third !== undefined && Math.abs((third - second) / (second - first) - 1) < 0.25;
    const status = same.at(-1)?.responseStatus ?? 0;
    if ((isRegular && !followPresses(times)) || (isUntouched && (second || status >= 400))) polled[address] = status;
    if (isUntouched && third !== undefined && status >= 400) alwaysFailing[address] = status;
  }
  return polled;
}
