import { z } from "zod";
import { HubError } from "../../../shared/calls/errors";
import type { FillWay } from "../../../shared/protocol/acting";
import { plainName } from "../../../shared/recipes/sentences";
import { needsNoQuiet } from "../../tools/arrival";
import { TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import type { Action } from "../engine/action";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { chooseInDropDown, chooseOption, SUGGESTIONS_MS } from "../input/choose";
import { insertText, press, typeKeys } from "../input/keyboard";
import { clickSomehow, pointOf } from "../input/mouse";
import { ELEMENT } from "./arguments";

const MOST_KEYS = 300;
const FEW_KEYS = 20;

/** `writeOnly` keeps it out of the log until the field is known to hold no secret. */
const Value = z.union([z.string(), z.number(), z.boolean()]).meta({
  writeOnly: true,
  description: "The text, an option's label (or several, with commas), or true or false for a checkbox.",
});

/** Editors learn of a selection in a later task, and some keep their own, which only the real keys reach. */
async function selectAll(action: Action): Promise<void> {
  await action.ask("focus", true);
  await press(action, "Control+a");
  if (!action.isInert) await action.ask("caughtUp");
}

async function replaceText(action: Action, value: string): Promise<void> {
  await selectAll(action);
  await (value ? insertText(action, value) : press(action, "Delete"));
  if (!action.isInert) await action.ask("caughtUp");
  if (value.length > MOST_KEYS || /[\n\t]/.test(value) || (await action.ask("readBack", value)).fits) return;
  // A mask takes only keys.
  await selectAll(action);
  await press(action, "Backspace");
  await typeKeys(action, value);
}

/** Presses `up` or `down` for as long as that brings a slider nearer, and gives the distance that is left. */
async function stepWith(action: Action, value: string, [up, down]: [string, string], most: number): Promise<number> {
  const measure = async (): Promise<number> => Number(value) - Number((await action.ask("readBack", value)).holds);
  let distance = await measure();
  for (let count = 0; count < most && distance; count++) {
    const before = Math.abs(distance);
    await press(action, distance > 0 ? up : down);
    distance = await measure();
    if (!(Math.abs(distance) < before)) break;
  }
  return distance;
}

async function stepTo(action: Action, value: string): Promise<void> {
  await action.ask("focus", false);
  if (!(await stepWith(action, value, ["ArrowRight", "ArrowLeft"], FEW_KEYS))) return;
  await stepWith(action, value, ["PageUp", "PageDown"], MOST_KEYS);
  // An upright or mirrored slider takes other keys.
  if (await stepWith(action, value, ["ArrowRight", "ArrowLeft"], MOST_KEYS))
    await stepWith(action, value, ["ArrowUp", "ArrowDown"], MOST_KEYS);
}

async function enter(action: Action, way: FillWay, value: string): Promise<void> {
  // Nothing is pressed there, but a person couldn't fill a field that is covered.
  await pointOf(action);
  if (way === "script") await action.ask("fillByScript", value);
  else if (way === "arrows") await stepTo(action, value);
  else if (way === "paste") {
    await selectAll(action);
    await (value ? action.ask("paste", value) : press(action, "Delete"));
  } else {
    if (way === "keys") {
      await action.ask("focus", true);
      await typeKeys(action, value);
    } else await replaceText(action, value);
    await check(action, value);
    // A person would leave the field sooner or later, and pages that wait for `change` need to hear it now.
    await action.ask("commit");
  }
}

async function setField(action: Action, value: string): Promise<void> {
  const way = await action.ask("planFill", value);
  action.patienceMs = 0;
  if (way === "has") return;
  if (way === "click") return clickSomehow(action);
  if (way === "list") return chooseInDropDown(action, value);
  action.isInert = await needsNoQuiet(action.at.document.tabId, action.context.call);
  await action.byInputOrScript(
    () => enter(action, way, value),
    () => action.ask("fillByScript", value),
  );
  if (way === "search" && !action.context.call.asStep?.leavesChoice) await chooseOption(action, value, SUGGESTIONS_MS);
  else if (/^(text|keys|search)$/.test(way) && (await action.ask("expectSuggestions")))
    action.patienceMs = SUGGESTIONS_MS;
}

async function check(action: Action, value: string): Promise<void> {
  const { fits, holds } = await action.ask("readBack", value);
  if (fits) return;
  const now = holds === undefined ? "something else" : JSON.stringify(holds);
  throw new HubError(
    "page_error",
    `The page didn't keep that value. The ${action.at.report.element} now holds ${now}.`,
    {
      status: "refused",
      message: `The page didn't keep that value. ${plainName(action.at.report.element)} now holds ${now}.`,
    },
  );
}

export async function noteCaveat(action: Action, text: string): Promise<void> {
  const caveat = await action.ask("caveatAfter", text);
  if (caveat) action.notes.push(caveat);
}

export const fill = defineTool({
  name: "fill",
  description: "Sets a field: replaces its text, chooses an option, ticks a box or moves a slider. It doesn't submit.",
  input: z.object({ ...ELEMENT, value: Value, tabId: TabId }),
  async aim({ ref, near, tabId }, context) {
    const aim = await aimAtElement({ tool: "fill", verb: "Fill in", tabId, place: { ref, near } }, context);
    return { ...aim, secrets: aim.takesSecret ? ["value"] : [] };
  },
  run: ({ value }, context, aim) =>
    perform(aim, context, {
      did: "Filled in",
      enters: value,
      hasFallback: true,
      act: (action) => setField(action, String(value)),
      async verify(action) {
        await check(action, String(value));
        await noteCaveat(action, String(value));
      },
    }),
});
