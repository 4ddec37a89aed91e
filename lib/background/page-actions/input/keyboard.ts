import { HubError } from "../../../shared/calls/errors";
import { type Command, keyForCharacter, pressOf } from "../debugger/keys";
import type { Action } from "../engine/action";
import { topOf } from "../engine/frames";
import { locate } from "../engine/locate";

/** Tab, or the page itself, can move the focus into another site's frame, which must get none of these keys. */
async function checkFocus({ work, at, context }: Action, sent: number): Promise<void> {
  const focused = await work
    .step(() => locate(topOf(at.document), "focus", context))
    .catch((error: unknown) => {
      if (error instanceof HubError && error.code === "not_permitted") return undefined;
      throw error;
    });
  if (focused?.document.origin === at.document.origin) return;
  const effect = sent ? `after ${sent} of the keys, so the rest weren't sent` : "so no key was sent";
  throw new HubError("page_error", `The keyboard's focus is in another site's part of the page ${effect}.`, {
    status: context.call.wasSent ? "stopped" : "not_run",
    message: "The typing would have gone to another site's part of the page.",
  });
}

/** Sends the presses one after the other, as a page expects. */
export async function pressAll(action: Action, presses: Command[][]): Promise<void> {
  for (const [index, press] of presses.entries()) {
    await checkFocus(action, index);
    await action.work.sendAll(press);
  }
}

/** A character that is more than one UTF-16 unit, as an emoji is, has no key. */
export function typingOf(text: string): Command[][] {
  const characters = [...new Intl.Segmenter().segment(text.replace(/\r\n?/g, "\n"))];
  return characters.map(({ segment }) =>
    segment.length > 1
      ? [["Input.insertText", { text: segment }]]
      : pressOf({ modifiers: [], key: keyForCharacter(segment) }),
  );
}
