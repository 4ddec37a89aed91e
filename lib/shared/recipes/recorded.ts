import type { Done, Recording } from "../protocol/recording";

type Events = Recording["events"];

const fieldOf = (event: Done | undefined): string | undefined => (event && "field" in event ? event.field : undefined);

/** Whether the page may have taken what was entered before this, so that it can no longer be changed. */
const settles = (event: Done): boolean => !fieldOf(event) && event.recorded !== "focus" && event.recorded !== "hover";

/** Takes away the last clicks, of which the new event is the meaning. */
function withoutClicks(events: Events, count: number, fits: (event: Done) => boolean = () => true): Events {
  const index = events.findLastIndex(({ recorded }) => recorded !== "hover");
  const last = events[index];
  const isClick = last && /^(click|choice)$/.test(last.recorded) && fits(last);
  return count && isClick ? withoutClicks(events.toSpliced(index, 1), count - 1, fits) : events;
}

/** Adds an event. A field's last value takes the place of what was typed on the way there. */
export function withEvent(earlier: Events, event: Events[number]): Events {
  if (event.recorded === "click" && event.how?.count) {
    const isSame = (one: Done): boolean => "at" in one && one.at?.ref === event.at.ref;
    return [...withoutClicks(earlier, 2, isSame), event];
  }
  const events = event.recorded === "fill" ? withoutClicks(earlier, event.pickedBy ?? 0) : earlier;
  const field = fieldOf(event);
  if (field === undefined) return [...events, event];
  const open = events.findLastIndex(settles) + 1;
  const kept = events.filter((one, index) => {
    // A card number shows itself only once it is whole, so all that was typed of it goes too.
    const isEarlierValue = index >= open || (event.recorded === "ask" && one.recorded !== "ask");
    const isSameField = fieldOf(one) === field || fieldOf(one)?.startsWith(`${field} `);
    return !isSameField || !isEarlierValue;
  });
  const last = kept.findLast(({ recorded }) => recorded !== "focus");
  return last?.recorded === "ask" && event.recorded === "ask" && last.text === event.text ? kept : [...kept, event];
}

/** The texts that the person has entered or read, the latest first. */
export const valuesIn = (events: Done[]): string[] =>
  events
    .flatMap((event) => ("value" in event && typeof event.value === "string" && event.value.trim()) || [])
    .reverse();
