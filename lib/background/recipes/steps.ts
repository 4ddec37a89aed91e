import { invalidArguments } from "../../shared/calls/errors";
import type { Step } from "../../shared/protocol/control";
import type { Path } from "../../shared/recipes/placeholders";
import {
  CHOICE,
  fillArguments,
  placeholderFor,
  Unfillable,
  valueAt,
  wholePath,
} from "../../shared/recipes/placeholders";
import type { Recipe, RecipeStep } from "../../shared/recipes/recipe";
import { isRequired } from "../../shared/recipes/recipe";
import type { Issue } from "../../shared/schema/issues";
import { traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import { stepIssues } from "../page-actions/tools/list";

/** What each action itself finds wrong with its arguments. */
export const argumentIssues = ({ steps }: Recipe): Issue[] =>
  steps.flatMap((step, index) => ("ask" in step || step.origin ? [] : stepIssues(step.tool, step.arguments, index)));

/** A step as an approval shows it. */
export function showStep(step: RecipeStep): Step {
  if ("ask" in step) return { verb: "Hand the tab to you", arguments: { message: step.ask } };
  const { origin, tool, arguments: args } = step;
  if (origin) return { verb: "Use", element: tool, origin, arguments: args };
  const element = typeof args.ref === "string" ? args.ref : undefined;
  return { tool, verb: traitsOf(tool)?.title ?? tool, element, arguments: args };
}

/** Whether the step would enter an optional parameter that wasn't given, so that the field is left as it is. */
export function lacksItsValue(step: RecipeStep, input: JsonObject, recipe: Recipe): boolean {
  if ("ask" in step || step.origin) return false;
  const { value, text, ref } = step.arguments;
  const entered = traitsOf(step.tool)?.types ? (value ?? text) : CHOICE.exec(String(ref))?.[2];
  const [root, name = ""] = wholePath(entered) ?? [];
  return root === "input" && input[name] === undefined && !isRequired(recipe, name);
}

/** A step with its parameters filled in, for the approval. A missing one is found here, before any step runs. */
export function withInput(step: RecipeStep, input: JsonObject): RecipeStep {
  if ("ask" in step) return step;
  const lookUp = (path: Path): unknown => (path[0] === "input" ? valueAt(input, path.slice(1)) : placeholderFor(path));
  try {
    return { ...step, arguments: fillArguments(step, lookUp) };
  } catch (error) {
    throw error instanceof Unfillable ? invalidArguments([{ path: [], message: error.message }]) : error;
  }
}
