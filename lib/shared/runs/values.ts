import { redact, withoutHidden } from "../schema/redact";
import { checkValue } from "../schema/validate";
import { fold } from "../search/words";
import { datesIn } from "../sheets/dates";
import { numberWith } from "../sheets/numbers";
import type { Sheet } from "../sheets/sheet";
import { shorten } from "../util/format";
import type { JsonObject } from "../util/json";
import { parseJson } from "../util/json";
import type { Conventions, Row, Run } from "./format";

export interface FittedRow {
  arguments: JsonObject;
  /** Why it can't be run, for a person. */
  problem?: string;
  /** The answer that would settle it. */
  asks?: keyof Conventions;
}

type Reading = { value?: unknown } | { problem: string; asks?: keyof Conventions };

const YES = /^(true|yes|y|1|on|x|✓)$/i;
const NO = /^(false|no|n|0|off)$/i;

function readNumber(given: string, { decimalMark }: Conventions): Reading {
  const text = given.replace("−", "-");
  const marks = decimalMark ? [decimalMark] : ([".", ","] as const);
  const [value, other] = new Set(marks.flatMap((mark) => numberWith(text, mark) ?? []));
  if (value === undefined) return { problem: "is not a number." };
  if (other !== undefined) return { problem: `could mean ${value} or ${other}.`, asks: "decimalMark" };
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? { problem: "has too many digits for a number." } : { value };
}

function readDate(text: string, { dateOrder }: Conventions): Reading {
  const [value, other] = new Set(datesIn(text, dateOrder).filter(Boolean));
  if (!value) return { problem: "is not a date with a year of four digits, such as 2027-03-31." };
  return other ? { problem: `could mean ${value} or ${other}.`, asks: "dateOrder" } : { value };
}

function readCell(given: string, schema: JsonObject, conventions: Conventions): Reading {
  const types = [schema.type ?? "string"].flat();
  const text = given.trim();
  // A recorded tick is the box's default, and a sheet of ticks leaves its other cells empty.
  if (!text) return schema.default === true ? { problem: "is empty, which could mean yes or no." } : {};
  const choices = Array.isArray(schema.enum) ? schema.enum : [];
  const alike = choices.filter((choice) => String(choice).toLowerCase() === text.toLowerCase());
  if (alike.length === 1) return { value: alike[0] };
  if (schema.format === "date") return readDate(text, conventions);
  if (types.includes("string")) return { value: given };
  if (types.includes("number") || types.includes("integer")) return readNumber(text, conventions);
  if (!types.includes("boolean")) return { value: parseJson(text) ?? given };
  return YES.test(text) || NO.test(text) ? { value: YES.test(text) } : { problem: "is neither yes nor no." };
}

export const propertiesOf = ({ properties }: JsonObject): Record<string, JsonObject> => Object(properties);

/** The parameters that are required and have no default. */
export const requiredOf = (schema: JsonObject): string[] =>
  Object.entries(propertiesOf(schema)).flatMap(([name, one]) =>
    [schema.required].flat().includes(name) && one?.default === undefined ? name : [],
  );

export function withDefaults(schema: JsonObject, args: JsonObject): JsonObject {
  const defaults = Object.entries(propertiesOf(schema)).flatMap(([name, one]) =>
    one?.default === undefined ? [] : [[name, one.default]],
  );
  return { ...Object.fromEntries(defaults), ...args };
}

/** What a person calls a parameter. */
export const headingFor = (name: string, schema: JsonObject): string =>
  String(propertiesOf(schema)[name]?.title ?? name);

/**
 * A row as the tool takes it. Text becomes a number, a date or a boolean only where the schema asks for one and it can
 * mean one thing. An empty cell is no value, and gets the default.
 */
export function fitRow(schema: JsonObject, given: JsonObject, conventions: Conventions = {}): FittedRow {
  const properties = propertiesOf(schema);
  const fitted: [string, unknown][] = [];
  for (const [name, cell] of Object.entries(given)) {
    const own: JsonObject = Object(Object.hasOwn(properties, name) ? properties[name] : undefined);
    const reading = typeof cell === "string" ? readCell(cell, own, conventions) : { value: cell };
    if ("problem" in reading) {
      const isShown = String(cell).trim() && !withoutHidden(redact({ [name]: cell }, schema) as JsonObject).dropped;
      const shown = isShown ? `“${shorten(String(cell), 60)}”` : "Its value";
      return {
        arguments: given,
        problem: `${headingFor(name, schema)}: ${shown} ${reading.problem}`,
        asks: reading.asks,
      };
    }
    if (reading.value !== undefined) fitted.push([name, reading.value]);
  }
  const args = Object.fromEntries(fitted);
  const { issues, certain } = checkValue(schema, withDefaults(schema, args));
  const problems = issues
    .slice(0, 3)
    .map(({ path: [name], message }) => (name ? `${headingFor(name, schema)}: ${message}` : message));
  return { arguments: args, problem: (certain && problems.join(" ")) || undefined };
}

/** Whether a stored row's values are ones that its run's tool takes. */
export const fitsItsTool = ({ tool, conventions }: Run, row: Row): boolean =>
  !fitRow(tool.inputSchema, row.arguments, conventions).problem;

const keyOf = (name: string): string => fold(name).replace(/[\s_:*-]+/g, "");

/** For each parameter, the heading that has its name or its title. */
export function matchColumns(schema: JsonObject, headings: string[]): Record<string, string> {
  const matches = Object.keys(propertiesOf(schema)).flatMap((name) => {
    const alike = headings.filter((heading) => [name, headingFor(name, schema)].map(keyOf).includes(keyOf(heading)));
    const heading = alike.length === 1 ? alike[0] : alike.find((one) => one === name);
    return heading === undefined ? [] : [[name, heading]];
  });
  return Object.fromEntries(matches);
}

/** A sheet's rows as arguments. `columns` gives each parameter's heading. */
export const rowsFromSheet = (sheet: Pick<Sheet, "columns" | "rows">, columns: Record<string, string>): JsonObject[] =>
  sheet.rows.map((cells) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, heading]) => [name, cells[sheet.columns.indexOf(heading)] ?? ""]),
    ),
  );
