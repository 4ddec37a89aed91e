import { HubError } from "../../shared/calls/errors";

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
  if (type)
    throw new HubError(
      "dialog_open",
      `The page has a dialog (${type}) open, so nothing ran. Call handle_dialog first.`,
    );
}
