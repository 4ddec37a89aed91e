import { offerChanged } from "./offer";
import type { ModelContext, PageTool } from "./tool";

/** How the page scripts of same-origin frames find each other. Its presence also says that one is running. */
export const PEER = Symbol.for("tabwire");

export interface Peer {
  context(): ModelContext;
  tools(): Map<string, PageTool>;
  execute(name: string, args: object, signal?: AbortSignal): Promise<string | null>;
  /** False where the browser fires `toolchange` itself. */
  supplied: boolean;
}

export const peerOf = (view: Window): Peer | undefined => (view.performance as { [PEER]?: Peer })[PEER];

export function sameOriginPeers(view: Window | null = top, found = new Map<Window, Peer>()): Map<Window, Peer> {
  if (!view) return found;
  try {
    const peer = peerOf(view);
    if (peer) found.set(view, peer);
  } catch {
    // A cross-origin frame, whose children may still be ours.
  }
  // A page may overwrite its own `length`, and reading past the end of a cross-origin window throws.
  for (let index = 0; index < view.length && view[index]; index++) sameOriginPeers(view[index], found);
  return found;
}

/** A task that a background tab doesn't throttle, as it does timers. */
export const nextTask = (): Promise<void> => scheduler.postTask(() => {});

/** Resolves once `toolchange` has fired. */
export async function toolsChanged(): Promise<void> {
  offerChanged();
  const self = peerOf(window);
  if (!self?.supplied) return;
  await nextTask();
  for (const peer of sameOriginPeers().set(window, self).values())
    peer.context().dispatchEvent(new Event("toolchange"));
}

export function fireToolEvent(
  type: string,
  toolName: string,
  target: EventTarget | undefined = peerOf(window)?.context(),
): void {
  target?.dispatchEvent(Object.assign(new Event(type), { toolName }));
}

/** Earlier drafts fired a form's events at the window. */
export function fireFormEvent(type: string, toolName: string): void {
  fireToolEvent(type, toolName);
  fireToolEvent(type, toolName, window);
}
