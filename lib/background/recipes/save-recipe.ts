import { z } from "zod";
import { bareRecipe, recipes, type StoredRecipe, withRecipe } from "../../data/recipes/stored";
import { invalidArguments } from "../../shared/calls/errors";
import { dataResult } from "../../shared/calls/results";
import { type Recipe, SAVE_RECIPE_TOOL, sitesOfRecipe, toolNameOf } from "../../shared/recipes/recipe";
import { revoked } from "../hub/permit";
import type { CallContext, Target } from "../hub/source";
import { defineTool, ToolReply } from "../tools/tool";
import { changesTo, isSame } from "./changes";
import { showStep } from "./steps";
import { validRecipe } from "./tool";

/** The recipe that one of this name would replace. Throws if this client may not replace it. */
function replacedIn(list: StoredRecipe[], { name }: Recipe, call: CallContext): StoredRecipe | undefined {
  const old = list.find((other) => other.name === name);
  if (!old || (!old.package && sitesOfRecipe(bareRecipe(old)).every((site) => call.sees(site)))) return old;
  throw invalidArguments([{ path: ["name"], message: "That name is taken. Choose another." }]);
}

export const saveRecipe = defineTool({
  name: SAVE_RECIPE_TOOL,
  description:
    'Saves steps as tool recipe_<name>. A step is {tool, arguments}: open_page, then page actions with refs like button "Save". With origin, tool is that site\'s own. {ask: text} waits for the person. Values may hold {{input.x}} and {{steps.1.path}}.',
  // `validRecipe` checks the rest, and gives the path to each fault.
  input: z.looseObject({
    name: z.string(),
    title: z.string().optional(),
    description: z.string().optional(),
    inputSchema: z.looseObject({}).optional(),
    steps: z.array(z.looseObject({})),
  }),
  async aim(given, { call }): Promise<Target & { recipe: Recipe }> {
    const recipe = validRecipe(given);
    if (!sitesOfRecipe(recipe).every((site) => call.sees(site))) throw revoked();
    const old = replacedIn((await recipes.load()).value, recipe, call);
    // One that is switched off has never been read, so all of it is shown.
    const changes = old?.enabled ? changesTo(old, recipe) : undefined;
    return {
      recipe,
      origin: "",
      tool: SAVE_RECIPE_TOOL,
      act: {
        verb: old ? "Replace the recipe" : "Save the recipe",
        element: recipe.title || recipe.name,
        kept: changes?.kept,
      },
      steps: changes?.steps ?? recipe.steps.map(showStep),
      limit: "once",
      readOnly: false,
      risky: false,
      hasArguments: true,
      isUnchanged: () =>
        isSame(
          old,
          recipes.get().value.find(({ name }) => name === recipe.name),
        ),
    };
  },
  async run(_given, { call }, { recipe }) {
    await recipes.change((list) => {
      replacedIn(list, recipe, call);
      call.markSent();
      return withRecipe(list, { ...recipe, enabled: true });
    });
    return new ToolReply(dataResult({ saved: toolNameOf(recipe) }), `Saved the recipe ${recipe.name}`);
  },
});
