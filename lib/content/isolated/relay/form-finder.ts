import { FORM_ROOT, fromLine, TO_RELAY } from "../../../shared/protocol/frame";
import { allRoots } from "./roots";

const POLL_MS = 500;
const POLL_AFTER_LOAD_MS = 8000;
const POLL_AFTER_CLICK_MS = 3000;
/** Searches for shadow roots are spaced by this many times as long as the last one took. */
const WALK_SHARE = 200;

/**
 * Finds the roots that have tool forms, and hands them to the page script. An observer would tax every DOM change,
 * so it polls for a while after the page loads and after a click. Otherwise it looks only when asked.
 * `onNewDocument` is called when `document.open()` has removed the window's listeners.
 */
export function findForms(onNewDocument?: () => void): (atAnyCost?: boolean) => void {
  const bus = performance;
  let pollUntil = 0;
  let nextWalk = 0;
  let isPolling = false;
  let rootElement: Element | null = null;

  function look(atAnyCost = false): void {
    const start = Date.now();
    const walks = atAnyCost || start >= nextWalk;
    const roots = walks ? allRoots() : [document];
    if (walks) nextWalk = start + (Date.now() - start) * WALK_SHARE;
    for (const root of roots)
      if (root === document ? hasToolForm() : root.querySelector("form[toolname]"))
        bus.dispatchEvent(new FocusEvent(FORM_ROOT, { relatedTarget: root }));
    if (rootElement === document.documentElement) return;
    if (rootElement) onNewDocument?.();
    rootElement = document.documentElement;
    listen();
  }

  function pollFor(duration: number): void {
    pollUntil = Math.max(pollUntil, Date.now() + duration);
    if (isPolling) return;
    isPolling = true;
    setTimeout(() => {
      isPolling = false;
      look();
      if (Date.now() < pollUntil) pollFor(0);
    }, POLL_MS);
  }

  function onLoaded(): void {
    look();
    pollFor(POLL_AFTER_LOAD_MS);
  }
  const onClick = (): void => pollFor(POLL_AFTER_CLICK_MS);

  function listen(): void {
    addEventListener("DOMContentLoaded", onLoaded);
    addEventListener("click", onClick, true);
  }

  bus.addEventListener(TO_RELAY, (event) => {
    const [kind, id] = fromLine((event as CustomEvent).detail);
    if (kind === "look") look(id === 1);
  });
  listen();
  pollFor(POLL_AFTER_LOAD_MS);
  return look;
}

/** `document.forms` is cached, where a query would walk the page. */
function hasToolForm(): boolean {
  return [...document.forms].some((form) => Element.prototype.hasAttribute.call(form, "toolname"));
}
