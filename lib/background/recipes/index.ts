import { editPermissions, removeGrant } from "../../data/policy/edits";
import { permissions } from "../../data/policy/permissions";
import { bareRecipe, recipes, revisionOf } from "../../data/recipes/stored";
import { unknownTool } from "../../shared/calls/errors";
import { grantNameOf, PERSON_ID } from "../../shared/policy/decide";
import { isRecipe } from "../../shared/protocol/contract";
import {
  orderedParametersOf,
  type Recipe,
  sitesOfRecipe,
  TRY_RECIPE_TOOL,
  toolNameOf,
} from "../../shared/recipes/recipe";
import type { Hub } from "../hub/hub";
import { BuiltInSource } from "../tools/source";
import type { BuiltInTool } from "../tools/tool";
import { serveRecording } from "./recording";
import { Resume } from "./run";
import { prepareRun, validRecipe } from "./tool";

export const enabledRecipes = (): Recipe[] =>
  recipes.get().value.flatMap((one) => (one.enabled ? bareRecipe(one) : []));

function toolOf(recipe: Recipe): BuiltInTool {
  const name = toolNameOf(recipe);
  const { title, description, inputSchema } = recipe;
  const sites = sitesOfRecipe(recipe);
  const revision = revisionOf(recipe);
  const isUnchanged = (): boolean =>
    enabledRecipes().some((one) => one.name === recipe.name && revisionOf(one) === revision);
  return {
    name,
    sites,
    describe: () => ({
      name,
      title: title || undefined,
      description: description || `Saved steps on ${sites.join(", ")}.`,
      inputSchema: inputSchema.properties ? { ...inputSchema, properties: orderedParametersOf(recipe) } : inputSchema,
      annotations: { readOnlyHint: false, openWorldHint: true },
    }),
    prepare: async (args, context) => prepareRun(recipe, args, context, isUnchanged),
  };
}

/** A recipe with a fault can't say which of its parameters are secrets, so the log keeps none. */
const TRY_SCHEMA = { type: "object", properties: { input: { writeOnly: true } } };

/** How the editor runs a recipe that isn't saved. */
const tryRecipe: BuiltInTool = {
  name: TRY_RECIPE_TOOL,
  describe: () => ({ name: TRY_RECIPE_TOOL, inputSchema: TRY_SCHEMA }),
  async prepare({ recipe, input, resume }, context) {
    if (context.call.caller.client.id !== PERSON_ID) throw unknownTool(TRY_RECIPE_TOOL);
    const { target, run } = prepareRun(
      validRecipe(recipe),
      Object(input),
      context,
      () => true,
      Resume.optional().parse(resume),
    );
    return { target: { ...target, tool: TRY_RECIPE_TOOL }, run };
  },
};

/** A grant names its recipe's revision, so one that is left over covers nothing. It would only clutter the options. */
async function dropLapsedGrants(): Promise<void> {
  const { grants } = (await permissions.load()).value;
  if (recipes.get().problem) return;
  const current = recipes
    .get()
    .value.map((one) => grantNameOf({ tool: toolNameOf(one), revision: revisionOf(bareRecipe(one)) }));
  for (const grant of grants)
    if (grant.owner === "tabwire" && isRecipe({ name: grant.tool }) && !current.includes(grant.tool))
      await editPermissions(removeGrant(grant));
}

/** Keeps the catalog in step with the stored recipes. Resolves once they are listed. */
export function serveRecipes(hub: Hub): Promise<unknown> {
  const source = new BuiltInSource(hub);
  new BuiltInSource(hub, { isUnlisted: true }).offer([tryRecipe]);
  recipes.subscribe(() => {
    source.offer(enabledRecipes().map(toolOf));
    void dropLapsedGrants();
  });
  serveRecording();
  return recipes.load();
}
