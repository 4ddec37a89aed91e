import { isReference } from "../protocol/reader";
import { findSchemaFault } from "../schema/faults";
import { type Issue, issuesOfZod } from "../schema/issues";
import { walkSchema } from "../schema/walk";
import { toolsWhere, traitsOf } from "../tools/traits";
import { exceedsDepth } from "../util/json";
import { CHOICE, leavesOf, NAMED_REF, type Path, pathsIn, placeholderFor } from "./placeholders";
import { parametersOf, Recipe, shapeOfStep, type ToolStep } from "./recipe";

const MAX_CHARACTERS = 200_000;
const MAX_DEPTH = 32;
const MAX_ISSUES = 10;

const issue = (path: Path, message: string): Issue => ({ path, message });

/** A remote server's origin is as the hub lists it. */
const isOrigin = (text: string): boolean =>
  /^mcp\+https?:\/\/[\w.:[\]-]+\/[a-z\d-]+$/.test(text) ||
  (/^https?:[^{*]+$/.test(text) && URL.canParse(text) && new URL(text).origin === text);

const NOT_AN_ORIGIN = "Give a site's origin alone, such as https://example.com.";

function hasFillableName(ref: string): boolean {
  const [, , name = "", rest = ""] = NAMED_REF.exec(ref) ?? [];
  return CHOICE.test(ref) || (pathsIn(name).length > 0 && !pathsIn(rest).length);
}

export const mayBeFilled = ({ origin, tool }: ToolStep, [key = ""]: Path, text: string): boolean =>
  !!origin || !!traitsOf(tool)?.step?.fillable.includes(key) || (key === "ref" && hasFillableName(text));

function* schemaIssues({ inputSchema }: Recipe): Generator<Issue> {
  const fault = inputSchema.type === "object" ? findSchemaFault(inputSchema) : 'Its type must be "object".';
  if (fault) return yield issue(["inputSchema"], fault);
  // A slow pattern would stall the worker, and a recipe has no page to test one in.
  for (const [node, path] of walkSchema(inputSchema))
    for (const keyword of ["pattern", "patternProperties"])
      if (keyword in Object(node)) yield issue(["inputSchema", ...path, keyword], "A recipe can't test a pattern.");
}

function faultOfPath(path: Path, index: number, recipe: Recipe): string | undefined {
  const [root, key = ""] = path;
  const shown = placeholderFor(path);
  if (root === "input")
    return Object.hasOwn(parametersOf(recipe), key) ? undefined : `${shown} names no property of inputSchema.`;
  const earlier = /^[1-9]\d*$/.test(key) && Number(key) <= index && recipe.steps[Number(key) - 1];
  if (!earlier) return `${shown} must name an earlier step, counted from 1.`;
  return "ask" in earlier ? `${shown} names a step that has no result.` : undefined;
}

function* placeholderIssues(step: ToolStep, index: number, recipe: Recipe): Generator<Issue> {
  for (const [path, leaf] of leavesOf(step.arguments)) {
    const at = ["arguments", ...path];
    if (path.some((key) => pathsIn(key).length)) yield issue(at, "A placeholder can't be an argument's name.");
    if (typeof leaf !== "string") continue;
    const used = pathsIn(leaf);
    if (used.length && !mayBeFilled(step, path, leaf))
      yield issue(at, "A placeholder can fill only text, near, an element's name, or a URL's end.");
    for (const fault of used.flatMap((one) => faultOfPath(one, index, recipe) ?? [])) yield issue(at, fault);
    for (const [slip, inside = ""] of leaf.matchAll(/\{\{\s*([\w.]+)\s*\}\}/g)) {
      const wasMeant = /^(input|steps)$|^[a-z]+\.\w/.test(inside) || Object.hasOwn(parametersOf(recipe), inside);
      if (wasMeant && !pathsIn(slip).length) yield issue(at, `${slip} is neither {{input.name}} nor {{steps.N}}.`);
    }
  }
}

function* actionIssues({ tool, arguments: args }: ToolStep, hasTab: boolean): Generator<Issue> {
  const traits = traitsOf(tool);
  if (!traits?.step)
    return yield issue(["tool"], `Without an origin, a step is one of ${toolsWhere(({ step }) => step).join(", ")}.`);
  if (!hasTab && traits.tab !== "opens") yield issue(["tool"], "It needs a tab. Put an open_page step before it.");
  if ("tabId" in args) yield issue(["arguments", "tabId"], "A step works on the tab that the recipe opened last.");
  for (const key of ["ref", "from", "to"])
    if (typeof args[key] === "string" && isReference(args[key].trim()))
      yield issue(["arguments", key], 'A reference ends with its page. Name the element, as in button "Save".');
  const hasPoint = "x" in args && "y" in args;
  if ((tool === "click" || tool === "hover") && "ref" in args === hasPoint)
    yield issue(["arguments", "ref"], "Give either ref, or both x and y.");
  const { url } = args;
  if (url === undefined && traits.tab !== "opens") return;
  const isWhole = typeof url === "string" && /^https?:\/\/[^/\\?#{}@\s]+([/?#]|$)/i.test(url) && URL.canParse(url);
  if (!isWhole) yield issue(["arguments", "url"], "Give an http or https URL, with no placeholder before its path.");
}

function* issuesOf(recipe: Recipe): Generator<Issue> {
  yield* schemaIssues(recipe);
  for (const [index, site] of (recipe.sites ?? []).entries())
    if (!isOrigin(site)) yield issue(["sites", String(index)], NOT_AN_ORIGIN);
  if (recipe.steps.every((step) => "ask" in step)) yield issue(["steps"], "A recipe needs a step that does something.");
  // Any action may open a tab, which a later step closes to come back.
  let tabs = 0;
  for (const [index, step] of recipe.steps.entries()) {
    if ("ask" in step) {
      if (pathsIn(step.ask).length) yield issue(["steps", String(index), "ask"], "A placeholder isn't filled in here.");
      continue;
    }
    const found = [...placeholderIssues(step, index, recipe)];
    if (step.origin === undefined) {
      found.push(...actionIssues(step, tabs > 0));
      const { tab, reads } = traitsOf(step.tool) ?? {};
      if (tab === "closes") tabs--;
      else if (tab === "opens" || (tabs > 0 && tab === "page" && !reads)) tabs++;
    } else if (!isOrigin(step.origin)) found.push(issue(["origin"], NOT_AN_ORIGIN));
    else if (pathsIn(step.tool).length) found.push(issue(["tool"], "A placeholder can't name a tool."));
    yield* found.map(({ path, message }) => issue(["steps", String(index), ...path], message));
  }
}

/** zod says only that a step fits neither shape. This says what is wrong with the shape that was meant. */
function shapeIssues(given: unknown, found: Issue): Issue[] {
  if (found.path.length !== 2 || found.path[0] !== "steps") return [found];
  const step = Object(given).steps[found.path[1] as string];
  const { error } = shapeOfStep(step).safeParse(step);
  return error ? issuesOfZod(error).map(({ path, message }) => issue([...found.path, ...path], message)) : [found];
}

export type Checked = { recipe: Recipe; issues?: undefined } | { recipe?: undefined; issues: Issue[] };

/**
 * The recipe, or what is wrong with it. The worker also checks each action's arguments, on saving and before a run.
 * `tabwire package build` runs this on Node 20, which has no iterator helpers.
 */
export function checkRecipe(given: unknown): Checked {
  if (exceedsDepth(given, MAX_DEPTH)) return { issues: [issue([], `It is nested more than ${MAX_DEPTH} deep.`)] };
  const { data: recipe, error } = Recipe.safeParse(given);
  if (error)
    return {
      issues: issuesOfZod(error)
        .flatMap((found) => shapeIssues(given, found))
        .slice(0, MAX_ISSUES),
    };
  if (JSON.stringify(recipe).length > MAX_CHARACTERS)
    return { issues: [issue([], "It is over the limit of 200,000 characters.")] };
  const issues = [...issuesOf(recipe)].slice(0, MAX_ISSUES);
  return issues.length ? { issues } : { recipe };
}
