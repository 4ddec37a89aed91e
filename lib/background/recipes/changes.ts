import { sortedJson } from "../../data/recipes/stored";
import type { Act, Step } from "../../shared/protocol/control";
import { pathsIn } from "../../shared/recipes/placeholders";
import type { Recipe, RecipeStep } from "../../shared/recipes/recipe";
import { showStep } from "./steps";

/** Chrome's storage sorts an object's keys, so their order doesn't count. */
export const isSame = (a: unknown, b: unknown): boolean => sortedJson(a) === sortedJson(b);

/** For the approval of a recipe that replaces one in use: the steps that change, and what stays as it was. */
export function changesTo(old: Recipe, recipe: Recipe): { steps: Step[]; kept: Act["kept"] } {
  const shift = old.steps.length - recipe.steps.length;
  const firstChange = recipe.steps.findIndex((step, index) => !isSame(step, old.steps[index]));
  /** Where in the old recipe a step stood. Once steps have moved, a step's number may name another result. */
  function placeBefore(step: RecipeStep, index: number): number | undefined {
    if (firstChange < 0 || index < firstChange) return index;
    const hasMoved = shift !== 0 && pathsIn(JSON.stringify(step)).some(([root]) => root === "steps");
    return index + shift >= firstChange && !hasMoved && isSame(step, old.steps[index + shift])
      ? index + shift
      : undefined;
  }
  const places = recipe.steps.map(placeBefore);
  const labelled = (step: RecipeStep, index: number, word: string): Step => ({
    ...showStep(step),
    label: `Step ${index + 1} ${word}`,
  });
  const gone = old.steps.flatMap((step, index) => (places.includes(index) ? [] : labelled(step, index, "was")));
  const added = recipe.steps.flatMap((step, index) =>
    places[index] === undefined ? labelled(step, index, "becomes") : [],
  );
  const parts = Object.entries(recipe).flatMap(([key, value]) => (isSame(value, Reflect.get(old, key)) ? key : []));
  return { steps: [...gone, ...added], kept: { steps: recipe.steps.length - added.length, arguments: parts } };
}
