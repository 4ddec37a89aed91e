import type { Locator } from "../../shared/protocol/recording";
import type { Path } from "../../shared/recipes/placeholders";
import { NAMED_REF, nameOfChoice } from "../../shared/recipes/placeholders";
import type { RecipeStep, ToolStep } from "../../shared/recipes/recipe";
import { isRequired, parametersOf, type Recipe } from "../../shared/recipes/recipe";
import { fold } from "../../shared/search/words";
import type { Draft, Slot } from "./draft";
import { makeParameter, pathsOfStep, renameParameter, renumbered, setValue, slotsOf, toName, withSteps } from "./draft";

/** Whether an argument says where a step acts, and not what it enters. */
export const isPlace = (step: RecipeStep, [key = ""]: Path): boolean =>
  "tool" in step && !step.origin && /^(ref|near|url)$/.test(key);

export const hasElement = (step: RecipeStep): step is ToolStep =>
  "tool" in step && !step.origin && typeof step.arguments.ref === "string";

/** A step's slots, and first its element's name, which becomes one once it holds a placeholder. */
export function slotsWithName(step: RecipeStep): Slot[] {
  const slots = slotsOf(step);
  if (!hasElement(step) || slots.some(({ path }) => path[0] === "ref")) return slots;
  const quoted = NAMED_REF.exec(String(step.arguments.ref))?.[2];
  return quoted === undefined ? slots : [{ path: ["ref"], value: nameOfChoice(quoted) }, ...slots];
}

export const withStep = (draft: Draft, index: number, step: RecipeStep): Draft =>
  withSteps(draft, draft.recipe.steps.with(index, step));

export function withElement(step: ToolStep, { ref, near }: Locator): ToolStep {
  const { near: _old, ...others } = step.arguments;
  return { ...step, arguments: { ...others, ref, ...(near && { near }) } };
}

export function addStep(draft: Draft, index: number, step: RecipeStep): Draft {
  const steps = renumbered(draft.recipe.steps, (old) => (old > index ? old + 1 : old));
  return withSteps(draft, steps.toSpliced(index, 0, step));
}

/** Swaps a step with the one after it. Throws if that takes its result. */
export function swapSteps(draft: Draft, index: number): Draft {
  const [first, second] = draft.recipe.steps.slice(index) as [RecipeStep, RecipeStep];
  const [upper, lower] = [index + 1, index + 2];
  if (pathsOfStep(second).some(([root, number]) => root === "steps" && Number(number) === upper))
    throw new Error(`Step ${lower} takes the result of step ${upper}, so it has to come after it.`);
  const swapped = draft.recipe.steps.toSpliced(index, 2, second, first);
  return withSteps(
    draft,
    renumbered(swapped, (old) => ({ [upper]: lower, [lower]: upper })[old] ?? old),
  );
}

/** The end of an address: its last value or part of the path. A placeholder can't fill the site. */
export const URL_END = /^(https?:\/\/[^/?#]+[/?#](?:.*[/=?#])?)([^/=?#{}]+)$/;

export function makeParameterOfUrl(draft: Draft, index: number, { path, value }: Slot): Draft {
  const [, start = "", end = ""] = URL_END.exec(String(value)) ?? [];
  const sample = new URLSearchParams(`end=${end.replaceAll("&", "%26")}`).get("end");
  const edited = makeParameter(draft, index, { path, value: sample }, /(\w+)=$/.exec(start)?.[1] ?? "Page");
  return setValue(edited, index, path, start + (edited.recipe.steps[index] as ToolStep).arguments.url);
}

export function titleOfParameter(recipe: Recipe, name: string): string {
  const title = parametersOf(recipe)[name]?.title;
  return typeof title === "string" && title ? title : name.replaceAll("_", " ");
}

/** With the title of another parameter, the two become one. */
export function retitleParameter(draft: Draft, name: string, title: string): Draft {
  const { [name]: old = {}, ...others } = parametersOf(draft.recipe);
  const twin = Object.keys(others).find((other) => fold(titleOfParameter(draft.recipe, other)) === fold(title));
  if (twin) return renameParameter(draft, name, twin);
  const wanted = toName(title);
  const to = wanted && !Object.hasOwn(others, wanted) ? wanted : name;
  const schema = { ...old, title, ...(old.description === old.title && { description: title }) };
  const renamed = renameParameter(draft, name, to);
  return setRequired(withSteps(renamed, renamed.recipe.steps, { [to]: schema }), to, isRequired(draft.recipe, name));
}

export function setRequired(draft: Draft, name: string, isWanted: boolean): Draft {
  const { recipe } = draft;
  const required = Object.keys(parametersOf(recipe)).filter((one) =>
    one === name ? isWanted : isRequired(recipe, one),
  );
  return { ...draft, recipe: { ...recipe, inputSchema: { ...recipe.inputSchema, required } } };
}
