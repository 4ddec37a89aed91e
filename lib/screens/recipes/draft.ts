import { mayBeFilled } from "../../shared/recipes/check";
import {
  CHOICE,
  leavesOf,
  mapLeaves,
  NAMED_REF,
  nameOfChoice,
  type Path,
  PLACEHOLDER,
  pathsIn,
  placeholderFor,
  valueAt,
  wholePath,
} from "../../shared/recipes/placeholders";
import { isRequired, parametersOf, type Recipe, type RecipeStep, type ToolStep } from "../../shared/recipes/recipe";
import type { JsonObject } from "../../shared/util/json";

/** A recipe in the editor. Its edits are pure functions. */
export interface Draft {
  recipe: Recipe;
  /** What each parameter was when it was typed. These are never saved. */
  samples: JsonObject;
  /** The name of the stored recipe that it was opened from. */
  replaces?: string;
  /** What the person should know of how it came about. */
  notice?: string;
}

/** A place in a step where a value goes, which may be a placeholder. */
export interface Slot {
  path: Path;
  value: unknown;
}

export const draftOf = (steps: RecipeStep[]): Draft => ({
  recipe: { name: "", description: "", inputSchema: { type: "object", properties: {} }, steps },
  samples: {},
});

/** Such as `first_name` for "First name:". Providers take only these characters. */
export const toName = (label: string): string =>
  label
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .slice(0, 40)
    .replace(/^_|_$/g, "");

/** In a `ref`, only the name is a value. */
function namedRefIn({ origin, arguments: { ref } }: ToolStep, [key]: Path): RegExpExecArray | null {
  return !origin && key === "ref" ? (CHOICE.exec(String(ref)) ?? NAMED_REF.exec(String(ref))) : null;
}

export function slotsOf(step: RecipeStep): Slot[] {
  if ("ask" in step) return [];
  return [...leavesOf(step.arguments)]
    .filter(([path, leaf]) => mayBeFilled(step, path, String(leaf)))
    .map(([path, leaf]) => {
      const quoted = namedRefIn(step, path)?.[2];
      return { path, value: quoted === undefined ? leaf : nameOfChoice(quoted) };
    });
}

export const pathsOfStep = (step: RecipeStep): Path[] =>
  slotsOf(step).flatMap(({ value }) => (typeof value === "string" ? pathsIn(value) : []));

/** Declares the parameters that the steps use, and no others. A new one is required. */
export function withSteps(draft: Draft, steps: RecipeStep[], added: Record<string, JsonObject> = {}): Draft {
  const { inputSchema } = draft.recipe;
  const before = parametersOf(draft.recipe);
  const used = [...new Set(steps.flatMap(pathsOfStep).flatMap(([root, name]) => (root === "input" && name) || []))];
  const known = { ...before, ...added };
  const properties = Object.fromEntries(used.map((name) => [name, valueAt(known, [name]) ?? { type: "string" }]));
  const required = used.filter((name) => !Object.hasOwn(before, name) || isRequired(draft.recipe, name));
  return { ...draft, recipe: { ...draft.recipe, steps, inputSchema: { ...inputSchema, properties, required } } };
}

export function setValue(draft: Draft, index: number, path: Path, value: unknown, added = {}): Draft {
  const step = draft.recipe.steps[index] as ToolStep;
  const [, role, , rest = ""] = namedRefIn(step, path) ?? [];
  const written = role === undefined ? value : `${role} ${JSON.stringify(String(value))}${rest}`.trim();
  const isThere = (at: Path): boolean => JSON.stringify(at) === JSON.stringify(path);
  const args = mapLeaves(step.arguments, (leaf, at) => (isThere(at) ? written : leaf)) as JsonObject;
  return withSteps(draft, draft.recipe.steps.with(index, { ...step, arguments: args }), added);
}

/** A parameter's name that is none of the `taken` ones. */
export function freeName(wanted: string, taken: string[]): string {
  const base = wanted || "value";
  let name = base;
  for (let count = 2; taken.includes(name); count++) name = `${base}_${count}`;
  return name;
}

/** A step's element names its values best, and else the argument does. */
export function labelOfSlot(step: RecipeStep, path: Path): string {
  const isTyped = "tool" in step && !step.origin && /^(value|text)$/.test(path[0] ?? "");
  const element = isTyped && /"(.+)"$/s.exec(String(step.arguments.ref))?.[1];
  return element || (path[0] === "ref" ? "choice" : (path.findLast((key) => !/^\d+$/.test(key)) ?? ""));
}

/** `known` is what else the page said of the value, as JSON Schema. */
export function makeParameter(
  draft: Draft,
  index: number,
  { path, value }: Slot,
  label = "",
  known: JsonObject = {},
): Draft {
  const description = label || labelOfSlot(draft.recipe.steps[index] as RecipeStep, path);
  const name = freeName(toName(description), Object.keys(parametersOf(draft.recipe)));
  const schema = { type: value === null ? "string" : typeof value, title: description, description, ...known };
  const edited = setValue(draft, index, path, placeholderFor(["input", name]), { [name]: schema });
  return { ...edited, samples: { ...draft.samples, [name]: value ?? "" } };
}

/** The parameter that alone fills a slot. */
export function parameterIn({ value }: Slot): string | undefined {
  const [root, name, ...deeper] = wholePath(value) ?? [];
  return root === "input" && !deeper.length ? name : undefined;
}

export function fixValue(draft: Draft, index: number, slot: Slot): Draft {
  if (!wholePath(slot.value)) {
    const encode = slot.path[0] === "url" ? encodeURIComponent : String;
    const sampleOf = (_all: string, path: string): string =>
      encode(String(valueAt({ input: draft.samples }, path.split(".")) ?? ""));
    return setValue(draft, index, slot.path, String(slot.value).replace(PLACEHOLDER, sampleOf));
  }
  const name = parameterIn(slot) ?? "";
  const { type, default: usual } = Object(parametersOf(draft.recipe)[name]);
  const blank = { boolean: false, number: 0, integer: 0 }[String(type)] ?? "";
  return setValue(draft, index, slot.path, valueAt(draft.samples, [name]) ?? usual ?? blank);
}

function mapPlaceholders(steps: RecipeStep[], change: (path: Path) => Path): RecipeStep[] {
  const inLeaf = (leaf: unknown): unknown =>
    typeof leaf === "string"
      ? leaf.replace(PLACEHOLDER, (_all, path: string) => placeholderFor(change(path.split("."))))
      : leaf;
  return steps.map((step) =>
    "ask" in step ? step : { ...step, arguments: mapLeaves(step.arguments, inLeaf) as JsonObject },
  );
}

/** The steps with each `{{steps.N}}` following its step to a new number. */
export const renumbered = (steps: RecipeStep[], numberOf: (old: number) => number): RecipeStep[] =>
  mapPlaceholders(steps, (path) => (path[0] === "steps" ? path.with(1, String(numberOf(Number(path[1])))) : path));

/** With the name of another parameter, the two become one. */
export function renameParameter(draft: Draft, from: string, to: string): Draft {
  const parameters = parametersOf(draft.recipe);
  const steps = mapPlaceholders(draft.recipe.steps, (path) =>
    path[0] === "input" && path[1] === from ? path.with(1, to) : path,
  );
  const edited = withSteps(draft, steps, Object.hasOwn(parameters, to) ? {} : { [to]: parameters[from] ?? {} });
  return { ...edited, samples: { [to]: draft.samples[from], ...draft.samples } };
}

/** Throws if a later step takes this one's result. */
export function removeStep(draft: Draft, index: number): Draft {
  const { steps } = draft.recipe;
  const number = index + 1;
  const user = steps.findIndex((step) => pathsOfStep(step).some(([root, n]) => root === "steps" && n === `${number}`));
  if (user >= 0) throw new Error(`Step ${user + 1} takes the result of step ${number}. Change that value first.`);
  const left = renumbered(steps.toSpliced(index, 1), (old) => (old > number ? old - 1 : old));
  return withSteps(draft, left);
}
