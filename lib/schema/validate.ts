import { dereference, format, type OutputUnit, type Schema, validate } from "@cfworker/json-schema";
import { type Issue, pathOf, toIssues } from "./issues";

export type Pair = [pattern: string, text: string];

export interface Verdict {
  issues: Issue[];
  /** Pattern tests that were taken to pass. Check again with their outcomes. */
  untested: Pair[];
  /** The issues stand whatever those outcomes are. */
  certain: boolean;
}

/** Known outcomes, by pattern and then by text. */
export type Outcomes = Map<string, Map<string, boolean>>;

interface Compiled {
  schema: Schema;
  lookup: Record<string, Schema | boolean>;
  hasPatterns: boolean;
  hasReferences: boolean;
}

const CAN_TURN_ON_A_PATTERN = /^(not|oneOf|if|patternProperties|contains|maxContains)$/;
const compiled = new WeakMap<object, Compiled>();

// Its expression takes exponential time, and "url" is no format of JSON Schema.
delete format.url;

function compile(given: object): Compiled {
  const json = JSON.stringify(given);
  const schema: Schema = JSON.parse(json);
  const result = {
    schema,
    lookup: dereference(schema),
    hasPatterns: json.includes('"pattern'),
    hasReferences: /"\$(ref|recursiveRef)"/.test(json),
  };
  compiled.set(given, result);
  return result;
}

/** References can multiply the work without bound. */
function withDeadline(lookup: Compiled["lookup"], ms: number): Compiled["lookup"] {
  const deadline = performance.now() + ms;
  return new Proxy(lookup, {
    get(target, uri: string) {
      if (performance.now() > deadline) throw new Error("Its references take too long to follow.");
      if (!(uri in target)) throw new Error(`Nothing is at the $ref ${uri.replace(/^.*#/, "#")}.`);
      return target[uri];
    },
  });
}

/** The validator's message leaves out the pattern, which is what a model needs to correct itself. */
function namePatterns({ instanceLocation, error }: OutputUnit, value: unknown, outcomes: Outcomes = new Map()): string {
  const text = pathOf(instanceLocation).reduce((inner, step) => Object(inner)[step], value);
  const [only, ...others] = [...outcomes].filter(([, byText]) => byText.get(text as string) === false);
  return only && !others.length ? `Must match the pattern ${only[0]}` : error;
}

/**
 * Checks a value against a schema from a page, without running any of the schema's regular expressions:
 * one slow pattern would stall this thread. Throws if the schema can't be used.
 */
export function checkValue(
  given: object,
  value: unknown,
  { outcomes = undefined as Outcomes | undefined, ms = 250 } = {},
): Verdict {
  const { schema, lookup, hasPatterns, hasReferences } = compiled.get(given) ?? compile(given);
  const untested: Pair[] = [];
  const NativeRegExp = RegExp;
  // The validator has no hook for patterns. It runs synchronously, so nothing else sees this stand-in.
  if (hasPatterns)
    globalThis.RegExp = class {
      constructor(readonly source: string) {}
      test(text: string): boolean {
        return outcomes?.get(this.source)?.get(text) ?? !!untested.push([this.source, text]);
      }
    } as unknown as RegExpConstructor;
  let errors: ReturnType<typeof validate>["errors"];
  try {
    ({ errors } = validate(value, schema, "2019-09", hasReferences ? withDeadline(lookup, ms) : lookup, false));
  } finally {
    if (hasPatterns) globalThis.RegExp = NativeRegExp;
  }
  const certain = !untested.length || !errors.some(({ keyword }) => CAN_TURN_ON_A_PATTERN.test(keyword));
  if (!errors.length) return { issues: [], untested, certain };
  for (const error of errors) if (error.keyword === "pattern") error.error = namePatterns(error, value, outcomes);
  const issues = toIssues(errors);
  return { issues: issues.length ? issues : [{ path: [], message: errors[0]?.error ?? "" }], untested, certain };
}
