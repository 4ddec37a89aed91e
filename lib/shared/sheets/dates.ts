export type DateOrder = "day first" | "month first";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const CLOCK = /(?:^|T|,? (?:at )?)(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?) ?([A-Z]{0,4}(?:[+-][\d:]+)?)$/i;
const MIDNIGHT = /^0?0:00[:0.]*$/;

function isoDate(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.toISOString().slice(0, 10) : undefined;
}

/** The days that a year, a month and a day could mean. */
export function datesIn(text: string, dateOrder?: DateOrder): (string | undefined)[] {
  const parts = text.replace(/[T ]00:00(:00)?$/, "").match(/\d+|[a-z]{3,}/gi) ?? [];
  if (parts.length !== 3) return [];
  const named = parts.findIndex((part) => /\D/.test(part));
  const [first = 0, second = 0, third = 0] = parts.map(
    (part) => Number(part) || MONTHS.indexOf(part.slice(0, 3).toLowerCase()) + 1,
  );
  if (first > 999) return [isoDate(first, second, third)];
  // A year of two digits could be any of the three.
  if (third < 1000) return [];
  const order = named < 0 ? dateOrder : named ? "day first" : "month first";
  return [
    order === "month first" ? undefined : isoDate(third, second, first),
    order === "day first" ? undefined : isoDate(third, first, second),
  ];
}

/** Gives a shorter date its year, month and day. A missing year is 2012, as in Vega, since it has a leap day. */
const completed = (date: string): string =>
  date
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+/i, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/^(\d\d?[/-]\w+[/-])(\d\d)$/, (_, start, year) => `${start}${year < 50 ? 20 : 19}${year}`)
    .replace(/ ?Q([1-4])\b/, (_, quarter) => ` ${quarter * 3 - 2}`)
    .replace(/^ ?(\d\d?|[a-z]+)\W+(\d{4})$/i, "$2 $1")
    .replace(/^\d{4}$/, "$& 1")
    .replace(/^\d{4}\W+(\d\d?|[a-z]+)\W?$/i, "$& 1")
    .replace(/^[a-z]+$/i, "$& 1")
    .replace(/^([a-z]+ \d\d?|\d\d? [a-z]+)$/i, "$& 2012");

function partsOf(text: string): { date: string; clock: string; zone: string } {
  const [whole = "", clock = "0:00", zone = ""] = CLOCK.exec(text) ?? [];
  // Without AM or PM, a time alone may be a duration.
  const date = text.slice(0, text.length - whole.length) || (/m$/i.test(clock) ? "2012" : "");
  return { date: completed(date), clock: clock.replace(/ ?([ap]m)/i, " $1"), zone };
}

/**
 * Reads the dates of a column or a chart as epoch milliseconds, or NaN. `all` of them say whether the day comes first,
 * and where they don't, the browser's language does. A date without a zone is on the person's clock, or else on UTC.
 */
export function createTimeReader(all: string[], isUtc = false): (text: string) => number {
  const parts = all.filter(({ length }) => length < 50).map((text) => partsOf(text.trim()));
  const fitting = (order: DateOrder): number => parts.filter(({ date }) => datesIn(date, order).some(Boolean)).length;
  const lead = fitting("day first") - fitting("month first");
  const isOwnDayFirst = new Date(2012, 0, 31).toLocaleDateString().startsWith("31");
  const isDayFirst = lead ? lead > 0 : isOwnDayFirst || parts.some(({ date }) => /^\d\d?\.\d/.test(date));
  // APIs write a day as its midnight in their own zone. It is still that day in any other.
  const areDays = parts.every(({ clock }) => MIDNIGHT.test(clock));
  return (text) => {
    const { date, clock, zone } = partsOf(text.length < 50 ? text.trim() : "");
    const day = datesIn(date, isDayFirst ? "day first" : "month first").find(Boolean);
    const ownZone = (!areDays && zone) || (isUtc ? "Z" : "");
    // With slashes, a date is not ISO's, which Date.parse would put on UTC.
    return day ? Date.parse(`${day.replaceAll("-", "/")} ${clock} ${ownZone}`) : Number.NaN;
  };
}
