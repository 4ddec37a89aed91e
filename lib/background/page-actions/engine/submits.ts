import { HubError } from "../../../shared/calls/errors";
import { outcomeOf } from "../../../shared/calls/outcome";
import { SCRIPTED_SUBMIT } from "../../../shared/protocol/acting";
import type { ToolContext } from "../../hub/hub";
import { voided } from "../../hub/permit";
import type { CallContext, Target } from "../../hub/source";
import { openDialogs } from "../../tools/dialogs";
import type { TabTarget } from "../../tools/tab-target";
import { REACTION_MS } from "./action";
import type { Effects } from "./effects";
import type { PageDocument } from "./in-page";
import { injectionTarget, inPage, isThere } from "./in-page";
import type { ElementTarget } from "./target";
import { otherOrigins, reasonToAsk, riskyToolsOf } from "./target";
import type { TabWork } from "./work";

/*
 * Markup tells only of the plainest ways to send a form. So the page's own submit is watched too, and one that is
 * always asked about waits there until the person has answered.
 */

/** Runs in the page's own world, so it can use nothing from outside itself. `form.submit()` has no event of its own. */
function announceScriptedSubmits(type: string): void {
  const mark = Symbol.for(type);
  const views: Window[] = [window];
  for (const view of views) {
    for (let index = 0; index < view.length; index++) views.push(view[index] as Window);
    // Another origin's window shows no prototype.
    if (!Object.getPrototypeOf(view)) continue;
    const { prototype } = (view as typeof window).HTMLFormElement;
    const { submit, dispatchEvent } = prototype;
    if (mark in submit) continue;
    function announced(this: HTMLFormElement): void {
      if (dispatchEvent.call(this, new CustomEvent(type, { cancelable: true }))) submit.call(this);
    }
    prototype.submit = Object.assign(announced, { [mark]: true });
  }
}

/** Decided once for a call, since trust may be given or taken back while it runs. */
const watchedCalls = new WeakMap<CallContext, boolean>();

function isWatched({ hub, call }: ToolContext): boolean {
  if (!watchedCalls.has(call)) watchedCalls.set(call, !hub.gate.isTrusted(call.caller.client.id));
  return !!watchedCalls.get(call);
}

function notSent(error: HubError): HubError {
  const advice =
    error.code === "approval_void"
      ? "The page changed meanwhile. Look at it before you call again."
      : "That wasn't given. Don't look for another way to send it, and ask the person how to go on.";
  return new HubError(
    error.code,
    `The page got the input, and then tried to send a form that needs the person's approval. ${advice} The form wasn't sent.`,
    { status: "stopped", message: `The form wasn't sent. ${outcomeOf(error.toResult()).message}` },
  );
}

export async function watchSubmits(work: TabWork, aim: ElementTarget, context: ToolContext): Promise<void> {
  const { document } = aim.found();
  if (!isWatched(context) || aim.asksForForm) return;
  const where = { target: injectionTarget(document), world: "MAIN", injectImmediately: true } as const;
  await work.ask(document, "watchSubmits", riskyToolsOf(aim.tabId, context));
  await work.step(() =>
    chrome.scripting.executeScript({ ...where, func: announceScriptedSubmits, args: [SCRIPTED_SUBMIT] }),
  );
}

/** Drops what is still held. While a dialog is open the watch stays, since its answer may send the form. */
export function endSubmitWatch(document: PageDocument, context: ToolContext): void {
  if (!isWatched(context) || openDialogs.has(document.tabId)) return;
  inPage(document, "watchSubmits", null).catch(() => {});
}

/** Asks about each form that was held, and lets it go if that is allowed. Says whether any was sent. */
export async function sendHeldSubmits(
  work: TabWork,
  document: PageDocument,
  aim: TabTarget,
  context: ToolContext,
  effects: Effects,
): Promise<boolean> {
  const { call } = context;
  if (!isWatched(context)) return false;
  for (let hasSent = false; ; hasSent = true) {
    const held = await effects.unlessLeft(work.ask(document, "heldSubmit"));
    if (!held?.form) return hasSent;
    const target: Target = {
      ...aim,
      isBuiltIn: true,
      destinations: otherOrigins(held, document.origin),
      alwaysAsks: reasonToAsk(held, aim.tabId, context) ?? "This sends a form.",
      isUnchanged: () => isThere(document),
    };
    await call.permitMore(target).catch((error: unknown) => {
      throw notSent(HubError.from(error));
    });
    effects.restartDeadline();
    await effects.during(async () => {
      if (!(await work.ask(document, "sendHeldSubmit"))) throw notSent(voided());
    });
    await effects.settle(REACTION_MS);
  }
}
