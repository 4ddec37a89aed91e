import { z } from "zod";
import { defineTool } from "../../tools/tool";
import { parseChord } from "../debugger/keys";
import type { Action } from "../engine/action";
import type { Place } from "../engine/locate";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { SUGGESTIONS_MS } from "../input/choose";
import { press, typeKeys } from "../input/keyboard";
import { pointOf } from "../input/mouse";
import { OPTIONAL_ELEMENT, TAB } from "./arguments";
import { noteCaveat } from "./fill";

const placeOfKeys = ({ ref, near }: { ref?: string; near?: string }): Place => (ref ? { ref, near } : "focus");

async function prepareForKeys(action: Action, ref: string | undefined): Promise<void> {
  // Keys by script are a poor stand-in, so they are only for the moments when another extension is in the way.
  if (!action.work.isDisplaced) action.work.needSession();
  if (!ref) return;
  if (action.work.session) await pointOf(action);
  await action.ask("focus", false);
}

export const typeText = defineTool({
  name: "type_text",
  description: "Types key by key at the caret, in ref or where the focus is.",
  input: z.object({ text: z.string().min(1).max(5000).meta({ writeOnly: true }), ...OPTIONAL_ELEMENT, ...TAB }),
  async aim(args, context) {
    const activation = /[\r\n]/.test(args.text) ? "enter" : "click";
    const aim = await aimAtElement(
      { tool: "type_text", verb: "Type in", tabId: args.tabId, place: placeOfKeys(args), activation },
      context,
    );
    // After a Tab the rest goes to a field that wasn't looked at.
    return { ...aim, secrets: aim.takesSecret || args.text.includes("\t") ? ["text"] : [] };
  },
  run: ({ text, ref }, context, aim) =>
    perform(aim, context, {
      did: "Typed in",
      enters: text,
      hasFallback: true,
      async act(action) {
        await prepareForKeys(action, ref);
        await typeKeys(action, text);
        if (await action.ask("expectSuggestions")) action.patienceMs = SUGGESTIONS_MS;
      },
      verify: (action) => noteCaveat(action, text),
    }),
});

export const pressKey = defineTool({
  name: "press_key",
  description: "Presses a key such as Enter, ArrowDown or Control+a, in ref or where the focus is.",
  input: z.object({
    key: z.string().min(1).max(60),
    ...OPTIONAL_ELEMENT,
    count: z.int().min(1).max(100).optional(),
    ...TAB,
  }),
  async aim(args, context) {
    const { key } = parseChord(args.key).key;
    const activation = ({ Enter: "enter", " ": "click" } as const)[key] ?? "none";
    const request = {
      tool: "press_key",
      verb: `Press ${args.key} in`,
      tabId: args.tabId,
      place: placeOfKeys(args),
      activation,
    } as const;
    const aim = await aimAtElement(request, context);
    return { ...aim, secrets: aim.takesSecret && key.length === 1 ? ["key"] : [] };
  },
  run: ({ key, ref, count = 1 }, context, aim) =>
    perform(aim, context, {
      did: `Pressed ${aim.secrets?.length ? "a key" : key} in`,
      hasFallback: true,
      async act(action) {
        await prepareForKeys(action, ref);
        await press(action, key, count);
      },
    }),
});
