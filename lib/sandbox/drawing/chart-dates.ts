import { expressionFunction, type Spec, typeParsers } from "vega";
import { createTimeReader } from "../../shared/sheets/dates";
import { groupsIn } from "./groups";

declare module "vega" {
  /** How loaded data is parsed. Vega exports it without a type. */
  const typeParsers: { date(value: unknown): unknown };
}

const DAY_MS = 86_400_000;
const GETTERS = { year: "FullYear", month: "Month", date: "Date", day: "Day", hours: "Hours" } as const;
/** Vega's own functions, as they are before any is replaced. */
const TWINS = ["Format", "Parse", "Offset"].map((verb) => ({
  name: `time${verb}`,
  local: expressionFunction(`time${verb}`),
  utc: expressionFunction(`utc${verb}`),
}));

/** A chart that asks for UTC in one place gets it in all, so that its axis and its tooltips agree. */
function spreadUtc(spec: Spec): boolean {
  const withoutData = JSON.stringify(spec, (name, value) => (name === "values" ? undefined : value));
  if (!/"utc[":]|\butc\w*\(/.test(withoutData)) return false;
  for (const { scales = [], axes = [], legends = [], data = [] } of groupsIn(spec)) {
    for (const scale of scales) if (scale.type === "time") scale.type = "utc";
    for (const guide of [...axes, ...legends]) if (guide.formatType === "time") guide.formatType = "utc";
    for (const step of data.flatMap(({ transform = [] }) => transform))
      if (step.type === "timeunit") step.timezone = "utc";
  }
  return true;
}

/** Vega takes any number for milliseconds. Data also has years, 20270331, seconds, and days as their midnight in UTC. */
function meaningOf(numbers: number[]): (number: number) => string | number {
  const areAll = (shape: RegExp): boolean => numbers.every((number) => shape.test(String(number)));
  if (areAll(/^[12]\d{3}([01]\d[0-3]\d)?$/)) return String;
  const scale = areAll(/^\d{9,10}(\.\d+)?$/) ? 1000 : 1;
  const areDays = numbers.every((number) => (number * scale) % DAY_MS === 0);
  return (number) => (areDays ? new Date(number * scale).toJSON()?.slice(0, 10) : number * scale);
}

/**
 * Vega puts "2027-01-01" on UTC and labels it on the person's clock, which in America says December. So this replaces
 * how Vega reads dates. `known` are all the chart's dates, from an earlier run. Gives each value with its time, once read.
 */
export function readDatesOf(spec: Spec, known: unknown[]): Map<unknown, number> {
  const isUtc = spreadUtc(spec);
  const numbers = known.filter((value) => typeof value === "number");
  const meant = numbers.length ? meaningOf(numbers) : Number;
  const texts = known.filter((value) => typeof value === "string");
  const timeIn = createTimeReader(texts, isUtc);
  const times = new Map<unknown, number>();

  function read(value: unknown): number {
    const given = typeof value === "number" ? meant(value) : value;
    if (typeof given !== "string") return Number(given);
    const time = timeIn(given);
    // Date.parse knows more shapes, but finds a date even in "Week 1".
    return Number.isNaN(time) && /\b\d{4}\b|^[\d/-]+$/.test(given) ? Date.parse(given) : time;
  }
  function toDate(value: unknown): unknown {
    if (value === null || value === undefined || value === "") return null;
    if (!times.has(value)) times.set(value, read(value));
    return times.get(value);
  }
  const dateOf = (value: unknown): Date => new Date(Number(typeof value === "string" ? toDate(value) : value));

  typeParsers.date = toDate;
  expressionFunction("toDate", toDate);
  expressionFunction("time", (value: unknown) => dateOf(value).getTime());
  expressionFunction("datetime", (year: number | string, month = 0, day = 1, ...clock: number[]) => {
    if (typeof year === "string") return dateOf(year);
    return isUtc ? new Date(Date.UTC(year, month, day, ...clock)) : new Date(year, month, day, ...clock);
  });
  for (const [name, part] of Object.entries(GETTERS))
    expressionFunction(name, (value: unknown) => dateOf(value)[`get${isUtc ? "UTC" : ""}${part}`]());
  for (const { name, local, utc } of TWINS) expressionFunction(name, isUtc ? utc : local);
  return times;
}
