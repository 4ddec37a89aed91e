import { sessionTable } from "../../data/storage/session";
import type { Outcome } from "../../shared/calls/outcome";
import { ERROR_KEY, isRecipe } from "../../shared/protocol/contract";
import type { Locator } from "../../shared/protocol/recording";
import { NAMED_REF, nameOfChoice, pathsIn, placeholderFor, valueAt } from "../../shared/recipes/placeholders";
import type { ToolStep } from "../../shared/recipes/recipe";
import { type Recipe, SAVE_RECIPE_TOOL, sitesOfRecipe } from "../../shared/recipes/recipe";
import type { JsonObject } from "../../shared/util/json";
import { attach, insertText } from "../chat/composer/draft";
import type { Call, Message } from "../chat/format";
import { callsOf } from "../chat/format";
import type { HubResult } from "../results/parts";
import { withElement } from "./step-edits";

/** The call of a recipe that stopped at a step in this turn, unless the turn went on to save one. */
export function breakageIn(turn: Message[]): Call | undefined {
  const last = turn
    .flatMap(callsOf)
    .findLast(({ name, result }) => isRecipe({ name }) || (name === SAVE_RECIPE_TOOL && !result?.isError));
  return last?.result && hasLostElement(last.result) ? last : undefined;
}

export const hasLostElement = (result?: HubResult): boolean =>
  /^(element_not_found|ambiguous_element)$/.test(String(result?._meta?.[ERROR_KEY]));

/** The step from which a recipe can go on, counted from 0. That step reached no page, so nothing is done twice. */
export function indexToResume({ steps }: Recipe, { steps: begun = [], stepCount }: Outcome): number | undefined {
  return begun.at(-1)?.status === "not_run" && stepCount === steps.length ? begun.length - 1 : undefined;
}

/**
 * The step with the element that the person chose, still following the parameters that named the old one.
 * If the new one doesn't show their values, keeping it would tie every later run to this record, so `isLasting` is false.
 */
export function mendedStep(step: ToolStep, chosen: Locator, input: JsonObject): { step: ToolStep; isLasting: boolean } {
  const [, role, quoted, rest] = NAMED_REF.exec(chosen.ref) ?? [];
  let name = nameOfChoice(quoted ?? "");
  let { near } = chosen;
  let isLasting = true;
  const used = pathsIn(`${step.arguments.ref} ${step.arguments.near}`);
  for (const [placeholder, path] of new Map(used.map((one) => [placeholderFor(one), one]))) {
    const value = String(valueAt({ input }, path) ?? "");
    const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const whole = new RegExp(`(?<![\\p{L}\\p{N}{.])${literal}(?![\\p{L}\\p{N}}])`, "iu");
    if (value && whole.test(name)) name = name.replace(whole, () => placeholder);
    else if (value && near && whole.test(near)) near = near.replace(whole, () => placeholder);
    else isLasting = false;
  }
  const ref = quoted === undefined ? chosen.ref : `${role} ${JSON.stringify(name)}${rest}`;
  return { step: withElement(step, isLasting ? { ref, near } : chosen), isLasting };
}

/** The chat's calls that the person has gone on from. A panel that opens later must not offer that again. */
export const resumedCalls = sessionTable<true>("resumed-call");

/** Puts the request into the chat's box, for the person to send. */
export async function askToMend(recipe: Recipe, step: number): Promise<void> {
  insertText(
    `Mend step ${step} of the attached recipe. Look at the tab where it stopped, and find the element that the step meant. Then call ${SAVE_RECIPE_TOOL} with the same name, and change nothing else. Don't run it again.`,
  );
  // Its elements' names are a site's words, so it goes as that site's data.
  const [origin] = sitesOfRecipe(recipe);
  await attach(() => [{ kind: "text", name: `${recipe.name}.json`, origin, text: JSON.stringify(recipe) }]);
}
