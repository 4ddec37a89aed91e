import { z } from "zod";
import { Recipe } from "../../shared/recipes/recipe";
import { hashHex } from "../../shared/util/hash";
import { isObject } from "../../shared/util/json";
import { defineStored } from "../storage/stored";

export const StoredRecipe = Recipe.extend({
  /** While it is off, no client has it. */
  enabled: z.boolean(),
  /** The name of the site package that owns it. */
  package: z.string().optional(),
});

export type StoredRecipe = z.infer<typeof StoredRecipe>;

/** The worker follows this value, so writing it is all that it takes to add, change or switch one. Names are unique. */
export const recipes = defineStored<StoredRecipe[]>({
  key: "recipes",
  label: "your recipes",
  version: 1,
  schema: z.array(StoredRecipe),
  initial: [],
});

/** As it is shared and checked: without what only this browser knows of it. */
export const bareRecipe = ({ enabled: _enabled, package: _package, ...recipe }: StoredRecipe): Recipe => recipe;

/** It takes the place of one with its name. */
export const withRecipe = (list: StoredRecipe[], recipe: StoredRecipe): StoredRecipe[] =>
  list.some(({ name }) => name === recipe.name)
    ? list.map((other) => (other.name === recipe.name ? recipe : other))
    : [...list, recipe];

export const sortedJson = (given: unknown): string =>
  JSON.stringify(given, (_key, value) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );

/** Changes whenever the recipe does. Chrome's storage sorts an object's keys, so their order doesn't count. */
export function revisionOf(recipe: Recipe): string {
  const json = sortedJson(recipe);
  return hashHex(json) + hashHex(json, 1);
}
