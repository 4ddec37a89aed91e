import { heldLocks } from "../../data/storage/locks";
import { KEEP_OPEN_LOCK, OFFSCREEN_PAGE } from "../../shared/protocol/offscreen";
import { tracing } from "../../shared/util/errors";

let holders = 0;
let lastChange: Promise<unknown> = Promise.resolve();

/** Opens or closes the document as the work needs it. One change at a time, since Chrome allows only one document. */
function fitToWork(): Promise<void> {
  const change = lastChange.then(async () => {
    const isOpen = await chrome.offscreen.hasDocument();
    const isKept = isOpen && (await heldLocks()).has(KEEP_OPEN_LOCK);
    if (isOpen && !holders && !isKept) await chrome.offscreen.closeDocument();
    if (isOpen || !holders) return;
    const justification = "Reads PDFs and spreadsheets, and goes on with the chat's answer while the panel is closed.";
    await chrome.offscreen.createDocument({ url: OFFSCREEN_PAGE, reasons: ["WORKERS", "BLOBS"], justification });
  });
  lastChange = change.catch(tracing("opening or closing the offscreen document"));
  return change;
}

/** Has the offscreen document for as long as `work` takes. It is closed when the last work ends, unless it is answering. */
export async function withOffscreenDocument<Result>(work: () => Promise<Result>): Promise<Result> {
  holders++;
  try {
    await fitToWork();
    return await work();
  } finally {
    holders--;
    void fitToWork();
  }
}
