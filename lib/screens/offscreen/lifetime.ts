import { KEEP_OPEN_LOCK } from "../../shared/protocol/offscreen";

const ABANDONED_MS = 30_000;

let working = 0;
let closing: ReturnType<typeof setTimeout> | undefined;

/** The worker closes this document when its work ends. If the worker has stopped meanwhile, it closes itself. */
export async function stayOpenFor(work: () => Promise<void>): Promise<void> {
  working++;
  clearTimeout(closing);
  try {
    await work();
  } finally {
    working--;
    if (!working) closing = setTimeout(() => window.close(), ABANDONED_MS);
  }
}

/** For work that no worker waits for. The lock tells every worker, a later one too, to leave the document open. */
export function keepOpenFor(work: () => Promise<void>): Promise<void> {
  return stayOpenFor(() => navigator.locks.request(KEEP_OPEN_LOCK, { mode: "shared" }, work));
}
