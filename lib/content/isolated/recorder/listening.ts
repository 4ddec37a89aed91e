import { ancestorsOf, isElement, isFrame } from "../reader/tree";
import { allRoots } from "../relay/roots";

const FRAMES_MS = 300;

export type Listen = <Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type], target: HTMLElement) => void,
) => void;

/** A window, and those of its frames that it can read. */
function windowsFrom(view: Window): Window[] {
  const frames = allRoots(view.document, true).flatMap((root) => [
    ...root.querySelectorAll<HTMLIFrameElement>("iframe, frame"),
  ]);
  return [
    view,
    ...frames.flatMap(({ contentDocument: inner }) => (inner?.defaultView ? windowsFrom(inner.defaultView) : [])),
  ];
}

/** Hears the person's own input, also in frames of this origin, since the reader takes those as a part of the page. */
export function listenToPerson(signal: AbortSignal): Listen {
  const listeners: [string, (event: Event) => void][] = [];
  // Adding a listener again does nothing, unless its frame has loaded or written a new document.
  function addAll(): void {
    for (const view of windowsFrom(window))
      for (const [type, listener] of listeners) view.addEventListener(type, listener, { capture: true, signal });
  }
  if (signal.aborted) return () => {};
  const timer = setInterval(addAll, FRAMES_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  document.addEventListener("load", ({ target }) => isFrame(target as Element) && addAll(), { capture: true, signal });
  queueMicrotask(addAll);
  return (type, listener) =>
    listeners.push([
      type,
      (event) => {
        const [first] = event.composedPath();
        const target = event.isTrusted && first && "nodeType" in first && ancestorsOf(first as Node).find(isElement);
        if (target) listener(event as never, target);
      },
    ]);
}
