import { bareRecipe, recipes, revisionOf, type StoredRecipe } from "../../data/recipes/stored";
import { outcomeOf } from "../../shared/calls/outcome";
import { ISSUES_KEY } from "../../shared/protocol/contract";
import { readRecipeFile } from "../../shared/recipes/file";
import { MAX_NAME, type Recipe, SAVE_RECIPE_TOOL, sitesOfRecipe } from "../../shared/recipes/recipe";
import { messageOf } from "../../shared/util/errors";
import { hashHex } from "../../shared/util/hash";
import { personHub } from "../client/person";
import { explain } from "../results/outcome-words";
import type { Issue } from "../schema-form/issues";
import type { Draft } from "./draft";
import { toName } from "./draft";
import { editing } from "./editing";
import { checkedRecipe, faultsInWords } from "./faults";

export const titleOf = ({ title, name }: Recipe): string => title || name;

/** A title that will do as a name is kept. One in another script gets a mark of its own, so that two don't clash. */
export function nameFrom(typed: string): string {
  const title = typed.trim();
  if (/^[\w-]*$/.test(title)) return title.slice(0, MAX_NAME);
  const plain = toName(title);
  const losesLetters = /[^\p{ASCII}\P{L}]/u.test(title.normalize("NFKD"));
  return plain && !losesLetters ? plain : `${plain || "task"}_${hashHex(title)}`;
}

/** A draft has no name until it has a title. */
export const named = (recipe: Recipe, otherwise = ""): Recipe => ({
  ...recipe,
  name: recipe.name || nameFrom(recipe.title ?? "") || otherwise,
});

export function editStored(stored: StoredRecipe): void {
  const notice = stored.enabled ? undefined : "This recipe is switched off. Read its steps. Saving switches it on.";
  editing.update({ draft: { recipe: bareRecipe(stored), samples: {}, replaces: stored.name, notice } });
}

/** Opens a file's recipe in the editor. Nothing is stored until it is saved. */
export async function importRecipe(file: File): Promise<void> {
  const recipe = await readRecipeFile(file, checkedRecipe).catch((error) => {
    throw new Error(`That is not a recipe that Tabwire can use. ${messageOf(error)}`);
  });
  const notice = `This comes from ${file.name}, and would act as you on its sites. Read its steps before you save it.`;
  editing.update({ draft: { recipe, samples: {}, notice } });
}

export const deleteRecipe = (name: string): Promise<void> =>
  recipes.change((list) => list.filter((other) => other.name !== name));

const storedAs = (name?: string): StoredRecipe | undefined => recipes.get().value.find((one) => one.name === name);

/** Another recipe, whose place saving would take. */
export function clashOf({ recipe, replaces }: Draft): StoredRecipe | undefined {
  const { name } = named(recipe);
  return name === replaces ? undefined : storedAs(name);
}

export function hasChanges({ recipe, replaces }: Draft): boolean {
  const stored = storedAs(replaces);
  return !stored || revisionOf(bareRecipe(stored)) !== revisionOf(recipe);
}

/** Saves on the one path, where each step's arguments are checked. Rejects with what is wrong. */
export async function saveRecipe(recipe: Recipe, replaces?: string): Promise<void> {
  const result = await personHub().callTool({ name: SAVE_RECIPE_TOOL, arguments: recipe });
  const issues = result._meta?.[ISSUES_KEY] as Issue[] | undefined;
  if (result.isError) throw new Error(issues ? faultsInWords(issues) : explain(outcomeOf(result)));
  if (replaces && replaces !== recipe.name) await deleteRecipe(replaces);
}

/** By title, in two lists: those that work on this site, and the others. */
export function recipesBySite(all: StoredRecipe[], url = ""): [here: StoredRecipe[], others: StoredRecipe[]] {
  const sorted = all.toSorted((a, b) => titleOf(a).localeCompare(titleOf(b), undefined, { numeric: true }));
  const here = sorted.filter((recipe) => sitesOfRecipe(recipe).includes(URL.parse(url)?.origin ?? ""));
  return [here, sorted.filter((recipe) => !here.includes(recipe))];
}
