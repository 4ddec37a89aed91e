import { sessionOf } from "./session";

/** A page's port that is open for as long as the page shows the print dialog. The debugger hears it as any other dialog. */
export function acceptPrinting(port: chrome.runtime.Port): void {
  const { tab, url = "" } = port.sender ?? {};
  const session = tab?.id === undefined ? undefined : sessionOf(tab.id);
  session?.hear("Page.javascriptDialogOpening", { type: "print", message: "", url });
  port.onDisconnect.addListener(() => {
    void chrome.runtime.lastError;
    session?.hear("Page.javascriptDialogClosed", {});
  });
}
