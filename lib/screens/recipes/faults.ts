import { checkRecipe } from "../../shared/recipes/check";
import type { Recipe } from "../../shared/recipes/recipe";
import { MAX_STEPS } from "../../shared/recipes/recipe";
import type { Issue } from "../../shared/schema/issues";

const OF_RECIPE: Record<string, string> = {
  name: "Its name won't do. Try a shorter one.",
  title: "Its name is too long.",
  description: "Its description is too long.",
  inputSchema: "Its parameters aren't written in a way that Tabwire can use.",
  sites: "One of its sites isn't an address such as https://example.com.",
  steps: `It needs a step that does something, and can have ${MAX_STEPS} at most.`,
};

const OF_STEP: Record<string, string> = {
  tool: "can't run there. It has to be an action on a page that an earlier step opened.",
  origin: "needs a site's address, such as https://example.com.",
  ask: "needs a short message for you.",
  url: "needs a whole address, such as https://example.com/orders. Only its end can be a parameter.",
  ref: "doesn't say which element it means. Point at it again.",
  near: "needs the text that is near its element.",
  text: "needs a text: a fixed one, a parameter, or what an earlier step read.",
  value: "needs a value: a fixed one, a parameter, or what an earlier step read.",
  key: "needs a key, such as Enter or ArrowDown.",
};

/** The checker's messages are for models and developers, so a person is told by where the fault is. */
function inWords({ path: [part = "", index, key = "", argument = ""] }: Issue): string {
  if (part !== "steps" || index === undefined)
    return OF_RECIPE[part] ?? "It isn't written as a recipe, or is too large.";
  const words =
    OF_STEP[key === "arguments" ? argument : key] ?? "has a part that is missing or that Tabwire can't use.";
  return `Step ${Number(index) + 1} ${words}`;
}

export const faultsInWords = (issues: Issue[]): string => [...new Set(issues.map(inWords))].join("\n");

/** Throws what is wrong with it, for a person. */
export function checkedRecipe(given: unknown): Recipe {
  const { recipe, issues } = checkRecipe(given);
  if (recipe) return recipe;
  throw new Error(faultsInWords(issues));
}
