import { HubError } from "../../../shared/calls/errors";
import type { FocusState, KeyKind } from "../../../shared/protocol/acting";
import type { Chord, Command } from "../debugger/keys";
import { keyEvent, keyForCharacter, parseChord, pressOf } from "../debugger/keys";
import { chordOnMac, isMac } from "../debugger/mac";
import type { Action } from "../engine/action";
import { topOf } from "../engine/frames";
import { locate } from "../engine/locate";
import type { TabWork } from "../engine/work";

/** A key, or text that comes at once, as from an input method. */
export type Keystroke = Chord | { text: string };

function kindOf(stroke: Keystroke, isText: boolean): KeyKind {
  if ("text" in stroke) return "text";
  const { key } = stroke.key;
  if (key === "Tab") return "tab";
  if (!isText) return "command";
  return key === "Enter" ? "enter" : "text";
}

/** A frame can't tell by itself that the focus has gone to the page around it. */
async function isFocusInSite({ work, at, context }: Action): Promise<boolean> {
  const focused = await work
    .step(() => locate(topOf(at.document), "focus", context))
    .catch((error: unknown) => {
      if (error instanceof HubError && error.code === "not_permitted") return undefined;
      throw error;
    });
  return focused?.document.origin === at.document.origin;
}

function focusLeft(state: FocusState, sent: number, { context }: Action): HubError {
  const effect = sent ? `after ${sent} of the keys, so the rest weren't sent` : "so no key was sent";
  const where = state === "foreign" ? "is in another site's part of the page" : "left the field";
  return new HubError("page_error", `The keyboard's focus ${where} ${effect}.`, {
    status: context.call.wasSent ? "stopped" : "not_run",
    message:
      state === "foreign"
        ? "The typing would have gone to another site's part of the page."
        : "The typing stopped, since the focus left its field.",
  });
}

async function commandsOf(stroke: Keystroke, work: TabWork): Promise<Command[]> {
  if (!("text" in stroke))
    return pressOf(stroke.modifiers.includes("Control") && (await isMac(work)) ? chordOnMac(stroke) : stroke);
  // A filter that listens for `keyup` needs to hear one.
  const lastKey = keyEvent("up", keyForCharacter(stroke.text.trim().at(-1) ?? " "), []);
  return [["Input.insertText", { text: stroke.text }], lastKey];
}

async function send(action: Action, stroke: Keystroke): Promise<void> {
  const { work } = action;
  await action.byInputOrScript(
    async () => work.sendAll(await commandsOf(stroke, work)),
    async () => {
      if ((await action.ask("lastKey")) === "arrived") return;
      const key =
        "text" in stroke
          ? { key: stroke.text, code: "", keyCode: 0, text: stroke.text, modifiers: [] }
          : { ...stroke.key, modifiers: stroke.modifiers };
      if (!(await action.ask("pressByScript", key))) work.needSession();
    },
  );
}

/** Sends the keys one after the other, for as long as the focus is where they were meant to go. */
async function sendAll(action: Action, strokes: Keystroke[], isText: boolean): Promise<void> {
  for (const [index, stroke] of strokes.entries()) {
    if (action.at.document.parent && !(await isFocusInSite(action))) throw focusLeft("foreign", index, action);
    const state = await action.ask("expectKey", kindOf(stroke, isText));
    if (state !== "kept") {
      const wasHeldBack = (await action.ask("lastKey")) === "held back";
      throw focusLeft(state, wasHeldBack ? index - 1 : index, action);
    }
    await send(action, stroke);
  }
  // The last key may have left the page, which is then no failure.
  const last = strokes.at(-1);
  if (last && kindOf(last, isText) === "text" && (await action.ask("lastKey")) === "held back")
    throw focusLeft("moved", strokes.length - 1, action);
}

/** Presses a key such as "Enter" or "Control+a". */
export const press = (action: Action, key: string, count = 1): Promise<void> =>
  sendAll(action, Array(count).fill(parseChord(key)), false);

export const insertText = (action: Action, text: string): Promise<void> => sendAll(action, [{ text }], true);

/** A character that is more than one UTF-16 unit, as an emoji is, has no key. */
export function typeKeys(action: Action, text: string): Promise<void> {
  const characters = [...new Intl.Segmenter().segment(text.replace(/\r\n?/g, "\n"))];
  const strokes = characters.map(({ segment }) =>
    segment.length > 1 ? { text: segment } : { modifiers: [], key: keyForCharacter(segment) },
  );
  return sendAll(action, strokes, true);
}
