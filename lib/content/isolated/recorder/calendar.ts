import { takesDateByScript } from "../acting/fields";
import { ancestorsOf, isElement, membersOf } from "../reader/tree";
import type { Recorder } from "./events";
import { fieldAt, filled, idOf, leftToPerson } from "./events";

const CALENDAR_DEPTH = 7;
const LONGEST_CALENDAR = 700;
const PICKING_MS = 400;
const DATE_FIELDS = "input:is([type=text], [type=date], [type=tel], :not([type]))";

/** Calendars have no common markup, but every month has these days. */
const isInCalendar = (element: HTMLElement): boolean =>
  ancestorsOf(element)
    .filter(isElement)
    .slice(0, CALENDAR_DEPTH)
    .map(membersOf)
    .some(
      (box) =>
        box.textContent.length < 10 * LONGEST_CALENDAR &&
        box.innerText?.length < LONGEST_CALENDAR &&
        /\b26\s+27\s+28\b/.test(box.innerText),
    );

/**
 * Turns the clicks that pick a day into one `fill` of the field that takes it.
 * Gives what is to be called with each click that is recorded, before the page gets it.
 */
export function recordCalendars(recorder: Recorder): (element: HTMLElement) => void {
  let clicks = 0;
  let opener: HTMLElement | undefined;
  return (element) => {
    if (!isInCalendar(element)) {
      clicks = 0;
      opener = element;
      return;
    }
    clicks++;
    const inputs = [...element.ownerDocument.querySelectorAll<HTMLInputElement>(DATE_FIELDS)];
    const before = new Map(inputs.map((input) => [input, input.value]));
    function check(): void {
      if (!recorder.unsent.delete(check)) return;
      const input = inputs.find(
        (one) => one.value !== before.get(one) && /\d/.test(one.value) && one.checkVisibility(),
      );
      if (!input) return;
      const field = fieldAt(input, recorder);
      const isBeside = !!opener && !!input.parentElement?.contains(opener);
      if (!input.readOnly || takesDateByScript(input))
        recorder.send(filled({ ...field, about: { ...field.about, type: "date" } }, clicks + Number(isBeside)));
      else {
        const why = "This calendar takes no typed date, and a recipe would pick the wrong day in another month.";
        recorder.send(leftToPerson(idOf(input), `Check the day in “${field.about.label || "the calendar"}”.`, why));
      }
      clicks = 0;
      opener = undefined;
    }
    recorder.unsent.add(check);
    setTimeout(check, PICKING_MS);
  };
}
