import { z } from "zod";
import type { Outcome } from "../calls/outcome";
import { RECIPE_PREFIX } from "../protocol/contract";
import type { InBanner } from "../protocol/reader";
import type { Traits } from "../tools/traits";
import { traitsOf } from "../tools/traits";

export const SAVE_RECIPE_TOOL = "save_recipe";
/** No client lists it, and only the person may call it. */
export const TRY_RECIPE_TOOL = "try_recipe";
export const MAX_STEPS = 100;
/** With the prefix, the 64 characters that providers allow a tool's name. */
export const MAX_NAME = 57;

const JsonObject = z.record(z.string(), z.unknown());

const ToolStep = z.strictObject({
  /** With this, `tool` is that site's own name for one of its tools. Without, it is a page action. */
  origin: z.string().optional(),
  tool: z.string().min(1),
  arguments: JsonObject.default({}),
  /** Skipped if its element isn't there, as for a cookie banner. */
  optional: z.boolean().optional(),
});

/** Hands the tab to the person, with these words. */
const AskStep = z.strictObject({ ask: z.string().trim().min(1).max(500) });

/** Only the shape. `checkRecipe` says whether it makes sense. */
export const Recipe = z.strictObject({
  name: z
    .string()
    .max(MAX_NAME)
    .regex(/^[\w-]+$/, "Use letters from a to z, digits, _ and -."),
  /** Its name for people, in any script. */
  title: z.string().trim().max(200).optional(),
  description: z.string().max(2000).default(""),
  inputSchema: JsonObject.default({ type: "object", properties: {} }),
  steps: z
    .array(z.union([ToolStep, AskStep]))
    .min(1, "A recipe needs a step.")
    .max(MAX_STEPS),
  /** Further sites that its clicks lead to, so that its one approval names them too. */
  sites: z.array(z.string()).max(20).optional(),
});

export type Recipe = z.infer<typeof Recipe>;
export type ToolStep = z.infer<typeof ToolStep>;
export type RecipeStep = Recipe["steps"][number];

/** A built-in tool's call that ran, as a recipe could repeat it. */
export interface TakenStep {
  step: RecipeStep;
  origin: string;
  tabId?: number;
  /** What that tab showed before. */
  url?: string;
  banner?: InBanner;
  outcome?: Partial<Pick<Outcome, "status" | "message" | "dialog" | "newTab" | "tabClosed" | "download">>;
}

export const shapeOfStep = (step: unknown): z.ZodType => ("ask" in Object(step) ? AskStep : ToolStep);

/** Undefined unless the step is a page action. A site's own tool may have the name of one. */
export const traitsOfStep = (step?: RecipeStep): Traits | undefined =>
  step && "tool" in step && !step.origin ? traitsOf(step.tool) : undefined;

export const isRequired = ({ inputSchema }: Recipe, name: string): boolean =>
  [inputSchema.required].flat().includes(name);

export const toolNameOf = ({ name }: Pick<Recipe, "name">): string => RECIPE_PREFIX + name;

export const parametersOf = ({ inputSchema }: Pick<Recipe, "inputSchema">): Record<string, Record<string, unknown>> =>
  Object(inputSchema.properties);

/** Its parameters in the order in which the steps use them, since Chrome's storage sorts an object's keys. */
export function orderedParametersOf(recipe: Recipe): Record<string, Record<string, unknown>> {
  const steps = JSON.stringify(recipe.steps);
  const placeOf = (name: string): number => steps.indexOf(`{{input.${name}}}`) + 1 || steps.length;
  return Object.fromEntries(Object.entries(parametersOf(recipe)).sort(([a], [b]) => placeOf(a) - placeOf(b)));
}

/** The site that a step names, if it does. */
function siteOfStep(step: RecipeStep): string | undefined {
  if ("ask" in step) return undefined;
  const { url } = step.arguments;
  return step.origin ?? (typeof url === "string" ? URL.parse(url)?.origin : undefined);
}

/** In the order of their first use. */
export const sitesOfRecipe = ({ steps, sites = [] }: Recipe): string[] => [
  ...new Set([...steps.flatMap((step) => siteOfStep(step) ?? []), ...sites]),
];

/** The last step gives the result, unless it is the check of a recipe that has read a value. */
export function resultIndexOf({ steps, title }: Recipe): number {
  const traits = steps.map(traitsOfStep);
  // A recipe with no title may be from before there were checks, when the wait was the result.
  const read = traits.findLastIndex((one) => one?.givesValue || (title && one?.shows === "text"));
  return traits.at(-1)?.waits && read >= 0 ? read : steps.length - 1;
}
