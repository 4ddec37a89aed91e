import { builtIns } from "./built-ins";
import { offerChanged, type PageState, page, stateOf } from "./state";
import type { PageTool } from "./tool";

const { assign, dispatch, Event, Map, scheduler } = builtIns;

export function sameOriginPeers(view = window.top, found = new Map<Window, PageState>()): Map<Window, PageState> {
  if (!view) return found;
  try {
    const peer = stateOf(view);
    if (peer) found.set(view, peer);
  } catch {
    // A cross-origin frame, whose children may still be ours.
  }
  try {
    // A page may overwrite its own `length`.
    for (let index = 0; view[index]; index++) sameOriginPeers(view[index], found);
  } catch {
    // Reading past the last frame of a cross-origin window throws.
  }
  return found;
}

/** A task that a background tab doesn't throttle, as it does timers. */
export const nextTask = (): Promise<void> => scheduler.postTask(() => {});

/** Resolves once `toolchange` has fired. The browser fires it at its own object. */
export async function toolsChanged(): Promise<void> {
  offerChanged();
  if (!page.supplied) return;
  await nextTask();
  for (const peer of sameOriginPeers().set(window, page).values())
    peer.suppliedContext?.dispatchEvent(new Event("toolchange"));
}

export function fireToolEvent(
  type: string,
  toolName: string,
  targets: (EventTarget | undefined)[] = [page.suppliedContext, page.foundContext],
): void {
  for (const target of targets) if (target) dispatch.call(target, assign(new Event(type), { toolName }));
}

/** Earlier drafts fired a form's events at the window. */
export function fireFormEvent(type: string, toolName: string): void {
  fireToolEvent(type, toolName);
  fireToolEvent(type, toolName, [window]);
}

/** Runs a tool with the events that Chromium fires after a script's tool has started. Forms fire their own. */
export function runWithEvents(tool: PageTool, ...[args, run]: Parameters<PageTool["run"]>): unknown {
  try {
    return tool.run(args, run);
  } finally {
    if (tool === page.scriptTools.get(tool.name)) {
      fireToolEvent("toolactivated", tool.name);
      run.signal.addEventListener("abort", () => fireToolEvent("toolcancel", tool.name));
    }
  }
}
