import { isRecipe } from "../../../shared/protocol/contract";
import type { Path } from "../../../shared/recipes/placeholders";
import { CHOICE, NAMED_REF, nameOfChoice, pathsIn, placeholderFor } from "../../../shared/recipes/placeholders";
import type { RecipeStep } from "../../../shared/recipes/recipe";
import { sitesOfRecipe, traitsOfStep } from "../../../shared/recipes/recipe";
import { callsOf, type Message } from "../../chat/format";
import { siteOf } from "../../client/groups";
import { type Draft, draftOf, labelOfSlot, makeParameter, type Slot, setValue, slotsOf } from "../draft";
import type { Done } from "./done";
import { argumentsOf, doneBy, withOptionalBanners, withoutRefusals } from "./done";
import { locatingValues } from "./locate-value";
import { type Link, mentions, type Source, Tracer } from "./sources";
import { withOpenings } from "./tabs";

const SHORTEST_FOLLOWED = 3;

/** A value in one of the chat's steps. */
interface Value extends Source {
  done: Done;
  slot: Slot;
}

const isTyped = ({ done, slot }: Value): boolean =>
  !!traitsOfStep(done.step)?.types && /^(value|text)$/.test(slot.path[0] ?? "");

/** An address, and the name of an element that isn't a choice, stay as they are. */
function valuesIn(done: Done): Value[] {
  const { ref } = argumentsOf(done);
  const isFixed = ([key]: Path): boolean => key === "url" || (key === "ref" && !CHOICE.test(String(ref)));
  return slotsOf(done.step)
    .filter(({ value }) => typeof value !== "boolean" && value !== null && value !== "")
    .flatMap((slot) => (traitsOfStep(done.step) && isFixed(slot.path) ? [] : { done, slot }));
}

const linksIn = ({ parts = [] }: Value): Link[] => parts.filter((part) => typeof part !== "string");

/** Without the looking around. A reading stays if it is the last step, or if a value came from it. */
function neededOf(all: Done[], values: Value[]): Done[] {
  const used = new Set(values.flatMap((value) => [value.seenIn, ...linksIn(value).map(({ from }) => from)]));
  const isOutline = ({ step }: Done): boolean => traitsOfStep(step)?.shows === "outline";
  const last = all.findLast((done) => !isOutline(done));
  return all
    .filter((done) => !done.onlyLooks || done === last || used.has(done))
    .map((done) => (isOutline(done) ? { ...done, step: { tool: "read_page", arguments: {} } } : done));
}

/** `text` with a parameter in place of the value that it had, as in a search hit's name. */
const following = ({ samples }: Draft, text: string, write: (value: string) => string = String): string => {
  const isThere = ([, sample]: [string, unknown]): boolean =>
    String(sample).length >= SHORTEST_FOLLOWED && mentions(text, write(String(sample)));
  const [name, sample] = Object.entries(samples).find(isThere) ?? [];
  return name ? text.replace(write(String(sample)), () => placeholderFor(["input", name])) : text;
};

function withValue(draft: Draft, value: Value, steps: Done[], request: string): Draft {
  const { done, slot, parts, seenIn } = value;
  const index = steps.indexOf(done);
  const name = Object.keys(draft.samples).find(
    (one) => typeof slot.value === "string" && draft.samples[one] === slot.value,
  );
  if (name) return setValue(draft, index, slot.path, placeholderFor(["input", name]));
  const written = parts?.map((part) =>
    typeof part === "string"
      ? following(draft, part)
      : placeholderFor(["steps", String(steps.indexOf(part.from) + 1), ...part.path]),
  );
  if (written) return setValue(draft, index, slot.path, written.join(""));
  // The label beside a value is no parameter, even where the request has that word.
  const isAsked = mentions(request, slot.value) && !(slot.path[0] === "near" && done.result !== undefined);
  return isTyped(value) || seenIn || isAsked ? makeParameter(draft, index, slot) : draft;
}

/** A page that was opened for one value, or a search hit that was clicked, is another for the next value. */
function withFollowingName(draft: Draft, step: RecipeStep): RecipeStep {
  if ("ask" in step || step.origin || step.optional || traitsOfStep(step)?.types) return step;
  const [, site, page] = /^(https?:\/\/[^/]+)(.+)/.exec(String(step.arguments.url)) ?? [];
  if (page) {
    const url = site + following(draft, page.replace(/(?<=\?.*)\+/g, "%20"), encodeURIComponent);
    return pathsIn(url).length ? { ...step, arguments: { ...step.arguments, url } } : step;
  }
  const [, role, name, rest = ""] = NAMED_REF.exec(String(step.arguments.ref)) ?? [];
  if (!name) return step;
  const ref = `${role} ${JSON.stringify(following(draft, nameOfChoice(name)))}${rest}`.trim();
  return { ...step, arguments: { ...step.arguments, ref } };
}

function noticeOf({ done, slot, seenIn }: Value): string[] {
  if (!seenIn?.shown) return [];
  const label = labelOfSlot(done.step, slot.path);
  const site = siteOf(seenIn.shown.origin);
  return [
    `“${label}” seems to come from ${site}, but Tabwire can't read it there again. The recipe asks you for it each time.`,
  ];
}

/** The calls of one turn that succeeded, without the looking around. Rejects if there are none. */
export async function draftOfTurn(turn: Message[], isReadOnly: (name: string) => boolean): Promise<Draft> {
  const calls = turn.flatMap(callsOf);
  const request = turn[0]?.kind === "user" ? turn[0].text : "";
  const { kept, notices: refusals } = withoutRefusals(calls.flatMap((call) => doneBy(call, isReadOnly)));
  const all = withOptionalBanners(kept);
  const given = all.flatMap(valuesIn);
  const asked = given.filter((value) => isTyped(value) && mentions(request, value.slot.value));
  const tracer = new Tracer(all, request, locatingValues(asked.map(({ slot }) => String(slot.value))));
  for (const value of given)
    Object.assign(value, await tracer.sourceOf(value.done, value.slot, isTyped(value) || "origin" in value.done.step));

  const { steps, notices: ofTabs } = withOpenings(neededOf(all, given));
  if (!steps.length) throw new Error(refusals[0] ?? "This answer made no call that a recipe could repeat.");
  const added = steps.filter((done) => !given.some((value) => value.done === done)).flatMap(valuesIn);
  // A field's label names a parameter better than any other use of its value does.
  const values = [...given, ...added]
    .filter(({ done }) => steps.includes(done))
    .sort((a, b) => Number(isTyped(b)) - Number(isTyped(a)));
  const draft = values.reduce(
    (soFar, value) => withValue(soFar, value, steps, request),
    draftOf(steps.map(({ step }) => step)),
  );

  const recipe = { ...draft.recipe, steps: draft.recipe.steps.map((step) => withFollowingName(draft, step)) };
  const named = sitesOfRecipe(recipe);
  const sites = [...new Set(steps.flatMap(({ origin }) => (origin && !named.includes(origin) ? origin : [])))];
  const notices = [...refusals, ...values.flatMap(noticeOf), ...ofTabs];
  if (calls.some(isRecipe)) notices.push("A recipe can't call another, so those calls are left out.");
  return {
    ...draft,
    recipe: { ...recipe, ...(sites.length > 0 && { sites }) },
    notice: [...new Set(notices)].join(" ") || undefined,
  };
}
