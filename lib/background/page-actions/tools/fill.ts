import { z } from "zod";
import { HubError } from "../../../shared/calls/errors";
import { plainName } from "../../../shared/recipes/sentences";
import { TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { type Command, keyEvent, keyForCharacter, parseChord, pressOf } from "../debugger/keys";
import type { Action } from "../engine/action";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { pressAll, typingOf } from "../input/keyboard";
import { clickWithMouse, pointOf } from "../input/mouse";
import { ELEMENT } from "./arguments";

/** Suggestions usually come 300 ms after the last key. */
export const SUGGESTIONS_MS = 600;
const MOST_KEYS = 300;
const FEW_KEYS = 20;

/** `writeOnly` keeps it out of the log until the field is known to hold no secret. */
const Value = z.union([z.string(), z.number(), z.boolean()]).meta({
  writeOnly: true,
  description: "The text, an option's label (or several, with commas), or true or false for a checkbox.",
});

const press = (key: string): Command[] => pressOf(parseChord(key));

/** Editors learn of a selection in a later task, and some keep their own, which only the real keys reach. */
async function selectAll(action: Action): Promise<void> {
  await action.ask("focus", true);
  await pressAll(action, [press("Control+a")]);
  await action.work.pause(20);
}

async function replaceText(action: Action, value: string): Promise<void> {
  await selectAll(action);
  // A filter that listens for `keyup` needs to hear one.
  const lastKey = keyEvent("up", keyForCharacter(value.trim().at(-1) ?? " "), []);
  await pressAll(action, [value ? [["Input.insertText", { text: value }], lastKey] : press("Delete")]);
  await action.work.pause(20);
  if (value.length > MOST_KEYS || /[\n\t]/.test(value) || (await action.ask("readBack", value)).fits) return;
  // A mask takes only keys.
  await selectAll(action);
  await pressAll(action, [press("Backspace"), ...typingOf(value)]);
}

/** Presses `up` or `down` for as long as that brings a slider nearer, and gives the distance that is left. */
async function stepWith(action: Action, value: string, [up, down]: [string, string], most: number): Promise<number> {
  const measure = async (): Promise<number> => Number(value) - Number((await action.ask("readBack", value)).holds);
  let distance = await measure();
  for (let count = 0; count < most && distance; count++) {
    const before = Math.abs(distance);
    await pressAll(action, [press(distance > 0 ? up : down)]);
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

async function setField(action: Action, value: string): Promise<void> {
  const way = await action.ask("planFill", value);
  action.patienceMs = 0;
  if (way === "has") return;
  if (action.work.session && way === "click") return clickWithMouse(action);
  // Nothing is pressed there, but a person couldn't fill a field that is covered.
  if (action.work.session) await pointOf(action);
  if (!action.work.session || way === "script") await action.ask("fillByScript", value);
  else if (way === "arrows") await stepTo(action, value);
  else if (way === "paste") {
    await selectAll(action);
    await (value ? action.ask("paste", value) : pressAll(action, [press("Delete")]));
  } else {
    if (way === "text") await replaceText(action, value);
    else {
      await action.ask("focus", true);
      await pressAll(action, typingOf(value));
    }
    await check(action, value);
    // A person would leave the field sooner or later, and pages that wait for `change` need to hear it now.
    await action.ask("commit");
    if (await action.ask("expectSuggestions")) action.patienceMs = SUGGESTIONS_MS;
  }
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
      hasFallback: true,
      act: (action) => setField(action, String(value)),
      async verify(action) {
        await check(action, String(value));
        await noteCaveat(action, String(value));
      },
    }),
});
