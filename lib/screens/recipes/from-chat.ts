import { isRecipe, TAKEN_STEPS_KEY } from "../../shared/protocol/contract";
import { leavesOf, type Path, placeholderFor, valueOfResult } from "../../shared/recipes/placeholders";
import { type RecipeStep, sitesOfRecipe, type TakenStep } from "../../shared/recipes/recipe";
import { fold } from "../../shared/search/words";
import type { Traits } from "../../shared/tools/traits";
import { traitsOf } from "../../shared/tools/traits";
import { type Call, callsOf, type Message } from "../chat/format";
import { type Draft, draftOf, makeParameter, removeStep, type Slot, setValue, slotsOf } from "./draft";

/** A shorter value, such as 1, is in many results by chance. */
const DISTINCTIVE = 4;

interface Done extends Partial<TakenStep> {
  step: RecipeStep;
  /** What `{{steps.N}}` would have been. */
  result?: unknown;
  onlyLooks?: boolean;
}

const tabTrait = (step: RecipeStep): Traits["tab"] =>
  "tool" in step && !step.origin ? traitsOf(step.tool)?.tab : undefined;

function doneBy(call: Call, isReadOnly: (name: string) => boolean): Done[] {
  const { name, label, origin, result } = call;
  if (!result || isRecipe({ name })) return [];
  const value = result.isError ? undefined : valueOfResult(result);
  if (origin) {
    const step = { origin, tool: label, arguments: call.arguments };
    return result.isError ? [] : [{ step, result: value, onlyLooks: isReadOnly(name) }];
  }
  // Of a run of steps that failed, those before the failure are there too.
  return ((result._meta?.[TAKEN_STEPS_KEY] ?? []) as TakenStep[]).map((taken) => {
    const tool = "tool" in taken.step ? taken.step.tool : "";
    const isReading = traitsOf(tool)?.shows === "text";
    const tabId = tabTrait(taken.step) === "opens" ? Object(value).tabId : taken.tabId;
    return { ...taken, tabId, result: isReading && name === tool ? value : undefined, onlyLooks: isReading };
  });
}

/** A recipe works only in tabs of its own, so it opens the page that the chat found open. */
function withOpenings(all: Done[]): Done[] {
  let current: number | undefined;
  return all.flatMap((done) => {
    const { step, tabId, url } = done;
    if (tabId === undefined) return [done];
    const tab = tabTrait(step);
    const isThere = tabId === current || tab === "opens";
    if (tab === "closes" && !isThere) return [];
    current = tabId;
    if (isThere) return [done];
    const start = tab === "moves" && "tool" in step ? step.arguments.url : url;
    const opening = { step: { tool: "open_page", arguments: { url: start } }, onlyLooks: done.onlyLooks };
    return tab === "moves" ? [opening] : [opening, done];
  });
}

/** Where in an earlier result a value came from. A member with the argument's name counts first. */
function linkFor({ path, value }: Slot, earlier: Done[]): Path | undefined {
  const key = fold(path.at(-1) ?? "");
  const found = earlier.flatMap(({ result }, index) =>
    [...leavesOf(result)].flatMap(([at, leaf]) =>
      leaf === value && !at.some((part) => /[.{}]/.test(part)) ? [["steps", String(index + 1), ...at]] : [],
    ),
  );
  const named = found.findLast((at) => at.length > 2 && key.endsWith(fold(at.at(-1) ?? "")));
  return named ?? (String(value).length >= DISTINCTIVE ? found.at(-1) : undefined);
}

function withValue(draft: Draft, index: number, slot: Slot, done: Done[], request: string): Draft {
  const { step } = done[index] as Done;
  const { value, path } = slot;
  if (typeof value === "boolean" || value === null || value === "" || (path[0] === "url" && !("origin" in step)))
    return draft;
  const isAsked = ` ${fold(request)} `.split(fold(String(value))).some((before, at, parts) => {
    const after = parts[at + 1];
    return after !== undefined && !/[a-z\d]$/.test(before) && !/^[a-z\d]/.test(after);
  });
  const name = typeof value === "string" && Object.keys(draft.samples).find((one) => draft.samples[one] === value);
  const link = name ? ["input", name] : linkFor(slot, done.slice(0, index));
  if (link && (name || !isAsked || typeof value === "number"))
    return setValue(draft, index, path, placeholderFor(link));
  const isTyped = "tool" in step && !step.origin && traitsOf(step.tool)?.types && path[0] !== "near";
  return isTyped || isAsked ? makeParameter(draft, index, slot) : draft;
}

/** The calls of one turn that succeeded, without the looking around. Throws if there are none. */
export function draftOfTurn(turn: Message[], isReadOnly: (name: string) => boolean): Draft {
  const calls = turn.flatMap(callsOf);
  const done = withOpenings(calls.flatMap((call) => doneBy(call, isReadOnly)));
  if (!done.length) throw new Error("This answer made no call that a recipe could repeat.");
  const request = turn[0]?.kind === "user" ? turn[0].text : "";
  let draft = draftOf(done.map(({ step }) => step));
  for (const [index, { step }] of done.entries())
    for (const slot of slotsOf(step)) draft = withValue(draft, index, slot, done, request);

  let isTabNeeded = false;
  for (const [index, { step, tabId, onlyLooks }] of [...done.entries()].reverse()) {
    const opens = tabTrait(step) === "opens";
    const isUsed = new RegExp(`\\{\\{steps\\.${index + 1}[.}]`).test(JSON.stringify(draft.recipe.steps));
    if (onlyLooks && index < done.length - 1 && !isUsed && !(opens && isTabNeeded)) draft = removeStep(draft, index);
    else if (opens || tabId !== undefined) isTabNeeded = !opens;
  }
  const named = sitesOfRecipe(draft.recipe);
  const sites = [...new Set(done.flatMap(({ origin, onlyLooks }) => (!onlyLooks && origin) || []))];
  const further = sites.filter((site) => !named.includes(site));
  const hasRecipes = calls.some(isRecipe);
  return {
    ...draft,
    recipe: { ...draft.recipe, ...(further.length > 0 && { sites: further }) },
    notice: hasRecipes ? "A recipe can't call another, so those calls are left out." : undefined,
  };
}
