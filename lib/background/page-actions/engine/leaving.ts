import type { DocumentState } from "../../../data/tabs/documents";
import { readDocument } from "../../../data/tabs/documents";
import { wordOutcome } from "../../../shared/calls/wording";
import type { ToolContext } from "../../hub/hub";
import type { Dialog } from "../../tools/dialogs";
import { openDialogs } from "../../tools/dialogs";
import type { WebTab } from "../../tools/tab-target";
import { ToolReply } from "../../tools/tool";
import { sessionOf } from "../debugger/session";
import { dialogOutcome } from "./reply";
import { TabWork } from "./work";

/**
 * Runs what takes a tab off its page. A page that has been used may ask "Leave site?", which only a debugger that was
 * attached beforehand can see and answer.
 */
export async function leavePage(
  tab: WebTab,
  context: ToolContext,
  leave: (work: TabWork, before?: DocumentState) => Promise<ToolReply>,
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
    return Promise.race([leave(work, before), asked.promise]);
  });
}
