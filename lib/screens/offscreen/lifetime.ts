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
