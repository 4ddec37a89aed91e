import { HubError } from "../../shared/calls/errors";
import { wordDialog } from "../../shared/calls/wording";

export interface Dialog {
  defaultPrompt?: string;
  type: string;
  message: string;
  url: string;
}

/** By tab. Only the debugger sees a dialog, so its session keeps this. */
export const openDialogs = new Map<number, Dialog>();

/** While a dialog is open the page's scripts stand still, and so would ours. */
export function refuseIfDialogIsOpen(tabId: number): void {
  const type = openDialogs.get(tabId)?.type;
  if (type === "print")
    throw new HubError("dialog_open", `Nothing ran. ${wordDialog({ type })}`, {
      message: "The tab is showing Chrome's print dialog. Print or cancel there first.",
    });
  if (type)
    throw new HubError(
      "dialog_open",
      `The page has a dialog (${type}) open, so nothing ran. Call handle_dialog first.`,
    );
}
