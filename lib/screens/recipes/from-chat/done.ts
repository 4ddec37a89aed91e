import { outcomeOf, textOf } from "../../../shared/calls/outcome";
import { isRecipe, TAKEN_STEPS_KEY } from "../../../shared/protocol/contract";
import { valueOfResult } from "../../../shared/recipes/placeholders";
import type { RecipeStep, TakenStep } from "../../../shared/recipes/recipe";
import { traitsOfStep } from "../../../shared/recipes/recipe";
import { describeStepPlainly } from "../../../shared/recipes/sentences";
import { TRAITS, traitsOf } from "../../../shared/tools/traits";
import type { JsonObject } from "../../../shared/util/json";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { Call } from "../../chat/format";

/** One thing that the chat did, as a step. */
export interface Done extends Partial<TakenStep> {
  step: RecipeStep;
  /** What `{{steps.N}}` would have been. */
  result?: unknown;
  /** The text that the model was given, and the site and the page that it is of. */
  shown?: { text: string; origin: string; url?: string };
  onlyLooks?: boolean;
}

export const argumentsOf = ({ step }: Done): JsonObject => ("tool" in step ? step.arguments : {});

export function doneBy(call: Call, isReadOnly: (name: string) => boolean): Done[] {
  const { name, label, origin, result } = call;
  if (!result || isRecipe({ name })) return [];
  const value = result.isError ? undefined : valueOfResult(result);
  const text = textOf(result);
  const { status, message, tab, navigation, download } = outcomeOf(result);
  if (origin) {
    const step = { origin, tool: label, arguments: call.arguments };
    const onlyLooks = isReadOnly(name);
    if (result.isError) return status === "refused" && !onlyLooks ? [{ step, outcome: { status, message } }] : [];
    return [{ step, result: value, shown: { text, origin }, onlyLooks }];
  }
  const url = navigation?.url ?? tab?.url ?? Object(value).url;
  const shown = { text: text.replace(/^Tab \d+: .*/, ""), origin: webOriginOf(url) ?? "", url };
  // An outline is no step, but a value may have come from it.
  if (traitsOf(name)?.shows === "outline" && tab && !result.isError)
    return [{ step: { tool: name, arguments: {} }, ...tab, shown, outcome: { download }, onlyLooks: true }];
  // Of a run of steps that failed, those before the failure are there too.
  return ((result._meta?.[TAKEN_STEPS_KEY] ?? []) as TakenStep[]).map((taken, index, all) => {
    const traits = traitsOfStep(taken.step);
    const isReading = traits?.shows === "text" || traits?.givesValue;
    return {
      ...taken,
      tabId: traits?.tab === "opens" ? Object(value).tabId : taken.tabId,
      result: isReading && traits === traitsOf(name) ? value : undefined,
      shown: index === all.length - 1 ? shown : undefined,
      onlyLooks: isReading && traits.reads,
    };
  });
}

/** A cookie banner or a welcome dialog is seldom there a second time. */
export function withOptionalBanners(all: Done[]): Done[] {
  const isAction = (done: Done): boolean => traitsOfStep(done.step)?.tab === "page" && !done.onlyLooks && !done.banner;
  return all.map((done, index) => {
    const { step, banner, tabId } = done;
    const hasActed = all.slice(0, index).some((one) => isAction(one) && one.tabId === tabId);
    if (!banner || "ask" in step || (banner.onlyAtFirst && hasActed)) return done;
    return { ...done, step: { tool: step.tool, arguments: { ...banner.locator }, optional: true } };
  });
}

const isRefused = (done: Done | undefined): boolean => done?.outcome?.status === "refused";

const isSameAction = (one: Done, other: Done): boolean =>
  one.tabId === other.tabId &&
  argumentsOf(one).ref === argumentsOf(other).ref &&
  argumentsOf(one).near === argumentsOf(other).near &&
  Object(one.step).tool === Object(other.step).tool;

/** Whether a step belongs to an attempt that the site refused. */
function isInVain(done: Done, all: Done[]): boolean {
  const inTab = all.filter((other) => other === done || (other.tabId === done.tabId && !other.onlyLooks));
  const before = inTab[inTab.indexOf(done) - 1];
  const next = inTab[inTab.indexOf(done) + 1];
  // A wiki answers 404 for the page that is to be created.
  if (isRefused(done) && /^(opens|moves)$/.test(traitsOfStep(done.step)?.tab ?? ""))
    return !next || traitsOfStep(next.step)?.tab !== "page";
  if (isRefused(done) || (done.outcome?.dialog && isRefused(next))) return true;
  return isRefused(before) && !done.onlyLooks && (!!before?.outcome?.dialog || argumentsOf(done).type === "back");
}

/** Whether the field was filled in again before anything else was done in its tab. */
function isCorrected(done: Done, later: Done[]): boolean {
  const isFill = ({ step }: Done): boolean => traitsOfStep(step) === TRAITS.fill;
  const inTab = later.filter(({ tabId, onlyLooks }) => tabId === done.tabId && !onlyLooks);
  const end = inTab.findIndex((other) => !isFill(other) || isSameAction(done, other));
  return isFill(done) && !!inTab[end] && isFill(inTab[end]);
}

/** Leaves out what the site refused and the values that were then corrected, and says what never worked. */
export function withoutRefusals(all: Done[]): { kept: Done[]; notices: string[] } {
  const worked = all.filter((done) => !isInVain(done, all));
  const notices = all.flatMap((done, index) => {
    const what = describeStepPlainly(done.step);
    if (done.outcome?.status === "unknown") return `This step may not have worked in the chat: ${what}.`;
    if (!isRefused(done) || worked.includes(done)) return [];
    if (all.slice(index + 1).some((other) => isSameAction(done, other))) return [];
    return `The site refused this step, so it is left out: ${what}. It said “${done.outcome?.message ?? ""}”`;
  });
  const lastRefusal = all.findLastIndex(isRefused);
  const kept = worked.filter(
    (done, index) => all.indexOf(done) > lastRefusal || !isCorrected(done, worked.slice(index + 1)),
  );
  return { kept, notices };
}
