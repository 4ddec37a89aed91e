import { bareRecipe, recipes, type StoredRecipe } from "../../data/recipes/stored";
import { ERROR_KEY, isRecipe, STEP_KEY } from "../../shared/protocol/contract";
import { SAVE_RECIPE_TOOL, sitesOfRecipe, toolNameOf } from "../../shared/recipes/recipe";
import { attach, insertText } from "../chat/composer/draft";
import { callsOf, type Message } from "../chat/format";

export interface Breakage {
  tool: string;
  step: number;
}

/** A recipe of this turn that lost its element, unless the turn went on to save one. */
export function breakageIn(turn: Message[]): Breakage | undefined {
  const last = turn
    .flatMap(callsOf)
    .findLast(({ name, result }) => isRecipe({ name }) || (name === SAVE_RECIPE_TOOL && !result?.isError));
  const meta = last?.result?._meta;
  const isLost = /^(element_not_found|ambiguous_element)$/.test(String(meta?.[ERROR_KEY]));
  return last && isLost ? { tool: last.name, step: Number(meta?.[STEP_KEY]) } : undefined;
}

/** A package's recipe is mended by an update of the package. */
export const mendable = ({ tool }: Breakage): StoredRecipe | undefined =>
  recipes.get().value.find((recipe) => toolNameOf(recipe) === tool && !recipe.package);

/** Puts the request into the chat's box, for the person to send. */
export async function askToMend(stored: StoredRecipe, step: number): Promise<void> {
  const recipe = bareRecipe(stored);
  insertText(
    `Mend step ${step} of the attached recipe. Look at the tab where it stopped, and find the element that the step meant. Then call ${SAVE_RECIPE_TOOL} with the same name, and change nothing else. Don't run it again.`,
  );
  // Its elements' names are a site's words, so it goes as that site's data.
  const [origin] = sitesOfRecipe(recipe);
  await attach(() => [{ kind: "text", name: `${recipe.name}.json`, origin, text: JSON.stringify(recipe) }]);
}
