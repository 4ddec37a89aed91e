import { getTab } from "../../data/tabs/documents";
import type { Answer } from "../../shared/calls/results";
import { isReference } from "../../shared/protocol/reader";
import type { RecipeStep } from "../../shared/recipes/recipe";
import { TRAITS, traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import type { CallContext, Target } from "../hub/source";

/** The call as a recipe's step. References become names. Secrets and points are left to the person. */
async function repeatable(tool: string, given: JsonObject, target: Target): Promise<RecipeStep> {
  const { tabId: _tabId, ...args } = given;
  const { verb = tool, element = "page" } = target.act ?? {};
  const byHand = { ask: `${verb} the ${element}, and leave the rest to the recipe.`.slice(0, 500) };
  const holdsSecret = target.secrets?.some((name) => name in args);
  if (holdsSecret || "x" in args || [args.from, args.to].some((end) => typeof end === "object")) return byHand;
  for (const key of ["ref", "from", "to", "next"]) {
    const ref = args[key];
    if (typeof ref !== "string" || !isReference(ref)) continue;
    const found = await target.locatorOf?.(ref);
    if (!found || (found.near && key !== "ref")) return byHand;
    Object.assign(args, { [key]: found.ref }, found.near && { near: found.near });
  }
  return { tool, arguments: args };
}

/** Runs a call, and notes a chat's as a step that a recipe could repeat. The element is named first, as it may then go. */
export async function notingStep(
  tool: string,
  args: JsonObject,
  target: Target,
  call: CallContext,
  run: () => Promise<Answer>,
): Promise<Answer> {
  const { step: canBeStep, shows } = traitsOf(tool) ?? {};
  // An outline or a picture only helped the model to find its way.
  if (!call.caller.chat || call.caller.run || !canBeStep || shows === "outline" || shows === "picture") return run();
  const { tabId } = target;
  const [step, tab, banner] = await Promise.all([
    repeatable(tool, args, target),
    tabId === undefined ? undefined : getTab(tabId),
    traitsOf(tool) === TRAITS.click ? target.inBanner?.() : undefined,
  ]);
  call.signal.throwIfAborted();
  const answer = await run();
  const { status, message, dialog, newTab, tabClosed, download } = answer.outcome ?? {};
  const outcome = { status, message, dialog, newTab, tabClosed, download };
  const taken = { step, tabId, url: tab?.url, origin: target.origin, banner: banner ?? undefined, outcome };
  if (status !== "not_run") call.takenSteps.push(taken);
  return answer;
}
