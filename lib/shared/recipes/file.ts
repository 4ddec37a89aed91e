import { messageOf } from "../util/errors";
import { isObject } from "../util/json";
import { checkSyntax, faultIn } from "../util/json-text";
import { readTextFile } from "../util/text-file";
import { checkRecipe } from "./check";
import type { Recipe } from "./recipe";

const MARK = "tabwire-recipe";
const VERSION = 1;
const MAX_FILE_BYTES = 2 * 1024 ** 2;

export const recipeAsFile = (recipe: Recipe): string =>
  `${JSON.stringify({ format: MARK, version: VERSION, data: recipe }, null, 2)}\n`;

/** Takes what `recipeAsFile` wrote, or the bare JSON that `save_recipe` takes. `check` may word a fault its own way. */
export function parseRecipe(text: string, check?: (given: unknown) => Recipe): Recipe {
  if (!text.trim()) throw new Error("The file is empty.");
  checkSyntax(text);
  const file: unknown = JSON.parse(text);
  if (!isObject(file) || ("format" in file && file.format !== MARK)) throw new Error("This is not a recipe.");
  const isWrapped = "format" in file;
  if (isWrapped && file.version !== VERSION)
    throw new Error(
      Number(file.version) > VERSION ? "A newer Tabwire made it. Update Tabwire to import it." : "It has no version.",
    );
  if (check) return check(isWrapped ? file.data : file);
  const { recipe, issues } = checkRecipe(isWrapped ? file.data : file);
  if (recipe) return recipe;
  const { path = [], message = "" } = issues[0] ?? {};
  const keys = path.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  const cause = `${path.join(".") || "the recipe"}: ${message.replace(/\.$/, "")}`;
  throw faultIn(text, isWrapped ? ["data", ...keys] : keys, cause);
}

/** Throws a message that names the file, and the place and cause of its first fault. */
export async function readRecipeFile(file: File, check?: (given: unknown) => Recipe): Promise<Recipe> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is over the limit of 2 MB.`);
  const text = await readTextFile(file);
  try {
    return parseRecipe(text, check);
  } catch (error) {
    throw new Error(`${file.name}: ${messageOf(error)}`);
  }
}
