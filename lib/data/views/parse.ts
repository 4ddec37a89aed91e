import { exceedsBytes } from "../../shared/protocol/limits";
import { type Issue, issuesOfZod } from "../../shared/schema/issues";
import { exceedsDepth, isObject } from "../../shared/util/json";
import { allOf, type Element, Elements, isInput } from "./elements";
import { invalid } from "./errors";
import { MAX_ELEMENTS, MAX_FRAMES, MAX_NESTING, MAX_VIEW_BYTES } from "./limits";
import { mismatchIn } from "./mismatch";
import { initialValue, problemWith, rangeOf } from "./values";

const MAX_JSON_DEPTH = 64;
const FRAMED = ["chart", "diagram", "svg", "html"];

/** Turns a path among the elements into one among a tool's arguments. */
export type Locate = (path: string[]) => string[];

/** Models often write `null` for a field that they mean to leave out. */
function withoutNulls(element: unknown): unknown {
  if (!isObject(element)) return element;
  const kept = Object.fromEntries(Object.entries(element).filter(([, value]) => value !== null));
  return Array.isArray(kept.children) ? { ...kept, children: kept.children.map(withoutNulls) } : kept;
}

/** The faults of one element that involve several of its fields, which its schema can't check. */
function* faultsOf(element: Element): Generator<[path: string[], message: string]> {
  if (element.kind === "tabs")
    for (const [index, child] of element.children.entries())
      if (!("label" in child && child.label))
        yield [["children", String(index), "label"], "A tab needs a label. Wrap it in a group that has one."];
  if (element.kind === "table" && !element.columns && element.rows.some(Array.isArray))
    yield [["columns"], "Rows that are arrays need columns."];
  const mismatch = element.kind === "table" ? mismatchIn(element) : undefined;
  if (mismatch?.isTotal)
    yield [["columns"], `No column is a key of the rows, whose keys are ${JSON.stringify(mismatch.keys)}.`];
  if (element.kind === "menu")
    for (const [index, child] of element.children.entries())
      if (child.kind !== "button") yield [["children", String(index), "kind"], "A menu holds only buttons."];
  if (element.kind === "number" || element.kind === "slider") {
    const { min = -Infinity, max = Infinity } = rangeOf(element);
    if (min > max) return yield [["max"], "Must not be less than min."];
  }
  const problem = isInput(element) && problemWith(element, initialValue(element));
  if (problem) yield [["value"], problem];
}

function* issuesIn(elements: Element[], above: string[], depth: number, ids: Set<string>): Generator<Issue> {
  for (const [index, element] of elements.entries()) {
    const path = [...above, String(index)];
    if (depth > MAX_NESTING) return yield { path, message: `Is nested past the limit of ${MAX_NESTING} levels.` };
    if (ids.has(element.id)) yield { path: [...path, "id"], message: `Another element has the ID "${element.id}".` };
    ids.add(element.id);
    for (const [inner, message] of faultsOf(element)) yield { path: [...path, ...inner], message };
    if ("children" in element) yield* issuesIn(element.children, [...path, "children"], depth + 1, ids);
  }
}

function excessOf(elements: Element[]): string | undefined {
  const all = allOf(elements);
  if (all.length > MAX_ELEMENTS) return `A view is limited to ${MAX_ELEMENTS} elements. Put long lists in a table.`;
  if (all.filter(({ kind }) => FRAMED.includes(kind)).length > MAX_FRAMES)
    return `A view is limited to ${MAX_FRAMES} charts, diagrams, SVG and HTML elements. Split it in two.`;
  if (exceedsBytes(JSON.stringify(elements), MAX_VIEW_BYTES)) return "A view is limited to 8 MB. Show less data.";
}

/** Throws a `ViewError` whose issues give the path to each bad element. */
export function parseElements(given: unknown[], locate: Locate = (path) => ["elements", ...path]): Element[] {
  const fail = (issues: Issue[]): never => {
    throw invalid(issues.map(({ path, message }) => ({ path: locate(path), message })));
  };
  if (exceedsDepth(given, MAX_JSON_DEPTH))
    fail([{ path: [], message: `Its JSON is nested past the limit of ${MAX_JSON_DEPTH} levels.` }]);
  const { data, error } = Elements.safeParse(given.map(withoutNulls));
  if (!data) return fail(issuesOfZod(error).slice(0, 10));
  const excess = excessOf(data);
  const issues = excess ? [{ path: [], message: excess }] : issuesIn(data, [], 1, new Set()).take(10).toArray();
  return issues.length ? fail(issues) : data;
}

/** The fields that parsing dropped, as `id.field`. */
export function ignoredFields(given: unknown[], parsed: Element[]): string[] {
  return parsed.flatMap((element, index) => {
    const raw = given[index];
    if (!isObject(raw)) return [];
    const own = Object.keys(raw).filter((name) => raw[name] !== null && !Object.hasOwn(element, name));
    const inner = "children" in element ? ignoredFields(raw.children as unknown[], element.children) : [];
    return [...own.map((name) => `${element.id}.${name.slice(0, 50)}`), ...inner];
  });
}
