import { revisionOf } from "../../data/recipes/stored";
import { HubError, invalidArguments } from "../../shared/calls/errors";
import { checkRecipe } from "../../shared/recipes/check";
import { type Recipe, sitesOfRecipe, toolNameOf } from "../../shared/recipes/recipe";
import { withDefaults } from "../../shared/runs/values";
import { formatIssue } from "../../shared/schema/issues";
import { checkValue } from "../../shared/schema/validate";
import type { JsonObject } from "../../shared/util/json";
import type { ToolContext } from "../hub/hub";
import type { PreparedCall, Target } from "../hub/source";
import { hideInArguments } from "../log/secret-values";
import { RecipeRun, type Resume } from "./run";
import { RecipeSecrets } from "./secrets";
import { argumentIssues, lacksItsValue, showStep, withInput } from "./steps";

/** Gives the recipe, or throws the faults that can be found without running it. */
export function validRecipe(given: unknown): Recipe {
  const { recipe, issues } = checkRecipe(given);
  const faults = recipe ? argumentIssues(recipe).slice(0, 10) : issues;
  if (recipe && !faults.length) return recipe;
  throw invalidArguments(faults);
}

/** A call of a recipe: one target that names all its sites and steps, and the way to run it. */
export function prepareRun(
  recipe: Recipe,
  args: JsonObject,
  context: ToolContext,
  isUnchanged: () => boolean,
  resume?: Resume,
): PreparedCall {
  const input = withDefaults(recipe.inputSchema, args);
  const secrets = new RecipeSecrets(recipe, input);
  context.call.secretValues = secrets;
  // A package or a backup may have stored it, and neither can check an action's arguments.
  const [fault] = checkRecipe(recipe).issues ?? argumentIssues(recipe);
  if (fault) throw new HubError("invalid_schema", `The recipe has a fault, so nothing ran. ${formatIssue(fault)}`);
  const { issues } = checkValue(recipe.inputSchema, input);
  if (issues.length) throw invalidArguments(issues);
  const [origin = "", ...sites] = sitesOfRecipe(recipe);
  const steps = recipe.steps
    .flatMap((step) => (lacksItsValue(step, input, recipe) ? [] : showStep(withInput(step, input))))
    .map((step) => ({ ...step, arguments: hideInArguments(step.arguments, secrets.known) as JsonObject }));
  const target: Target = {
    origin,
    sites,
    isBuiltIn: true,
    tool: toolNameOf(recipe),
    revision: revisionOf(recipe),
    act: { verb: "Run the recipe", element: recipe.title || recipe.name },
    steps,
    readOnly: false,
    risky: false,
    hasArguments: true,
    isUnchanged,
  };
  return { target, run: () => new RecipeRun(recipe, input, secrets, context, resume).all() };
}
