import type { DocumentState } from "../../../data/tabs/documents";
import { readDocument } from "../../../data/tabs/documents";
import { wordOutcome } from "../../../shared/calls/wording";
import { within } from "../../../shared/util/time";
import type { ToolContext } from "../../hub/hub";
import type { Arrival } from "../../tools/arrival";
import { arrivalIn } from "../../tools/arrival";
import type { Dialog } from "../../tools/dialogs";
import { openDialogs } from "../../tools/dialogs";
import type { WebTab } from "../../tools/tab-target";
import { PATIENCE_MS } from "../../tools/tab-target";
import { ToolReply } from "../../tools/tool";
import { attach, sessionOf } from "../debugger/session";
import { dialogOutcome } from "./reply";
import { TabWork } from "./work";

/**
 * Runs what takes a tab off its page. A page that has been used may ask "Leave site?", which only a debugger that was
 * attached beforehand can see and answer.
 */
export async function leavePage(
  tab: WebTab,
  context: ToolContext,
  leave: (before?: DocumentState) => Promise<ToolReply>,
): Promise<ToolReply> {
  const before = openDialogs.has(tab.id) ? undefined : await readDocument(tab.id, 0);
  const attaches = !!before?.wasUsed || !!sessionOf(tab.id);
  return TabWork.run(context.call, tab.id, attaches, (work) => {
    const asked = Promise.withResolvers<ToolReply>();
    work.listen((method, params) => {
      if (method !== "Page.javascriptDialogOpening") return;
      const outcome = dialogOutcome(params as unknown as Dialog, new URL(tab.url).origin, context);
      asked.resolve(new ToolReply(wordOutcome(outcome, []).join("\n"), undefined, outcome));
    });
    return Promise.race([leave(before), asked.promise]);
  });
}

/**
 * Where a tab has ended up. Chrome shows a page of its own for an HTTP sign-in and for an error with no body, and only
 * the debugger can ask that one for its status.
 */
export async function arrivalWithStatus(tabId: number, context: ToolContext): Promise<Arrival> {
  const arrival = await arrivalIn(tabId, context);
  if (arrival.kind !== "failed") return arrival;
  const expression = 'performance.getEntriesByType("navigation")[0].responseStatus';
  const asking = TabWork.run(context.call, tabId, true, (work) =>
    work.send<{ result: { value?: number } }>("Runtime.evaluate", { expression }),
  );
  arrival.navigation.status = (await within(PATIENCE_MS, asking))?.result.value || undefined;
  return arrival;
}

/** Runs `leave` on a tab that a run opened for itself, where a dialog or "Leave site?" has nobody to ask. */
export async function leavingAnyway<Result>(tabId: number, leave: () => Promise<Result>): Promise<Result> {
  const session = await attach(tabId);
  if (typeof session === "string") return leave();
  const release = session.use();
  session.isBeingLeft = true;
  try {
    if (openDialogs.has(tabId)) await session.send("Page.handleJavaScriptDialog", { accept: false }).catch(() => {});
    return await leave();
  } finally {
    session.isBeingLeft = false;
    release();
  }
}
