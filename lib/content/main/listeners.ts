import { LISTENERS_EVENT, type Use } from "../../shared/protocol/reader";

/** The worker defines it around this script, from what the debugger has found. It tells only of this frame's own listeners. */
declare const getEventListeners: (target: EventTarget) => Record<string, unknown[]>;

type Handlers = Record<string, { selector?: string }[]>;
type JQueryHost = { jQuery?: { _data?(node: Node, key: string): Handlers | undefined } };
/** Libraries keep their handlers in properties of the element. */
type Expandos = Record<string, (Record<string, unknown> & { events?: Handlers }) | undefined>;

function kindOf(type: string): Use | undefined {
  if (/^(click|dblclick|doubleclick|contextmenu|(mouse|pointer)(down|up))$/.test(type)) return "click";
  if (/^(mouse|pointer)(enter|over)$/.test(type)) return "hover";
  if (type === "dragstart") return "drag";
  if (type === "drop" || type === "dragover") return "drop";
  return type === "wheel" ? "scroll" : undefined;
}

/**
 * Tells the reader, which can't see them from its world, which elements have listeners.
 * A page may have replaced any global but `window` and `document`, so no other is used.
 */
export function reportListeners(): void {
  const { keys } = {}.constructor as ObjectConstructor;
  const Report = document.createEvent("FocusEvent").constructor as typeof FocusEvent;
  // A frame of the same origin is read by its parent's reader.
  const views: Window[] = [];
  for (let view: Window | null | undefined = window; view; view = view.frameElement?.ownerDocument.defaultView)
    views.push(view);

  function send(type: string, relatedTarget: EventTarget): void {
    for (const view of views) view.dispatchEvent(new Report(type, { relatedTarget }));
  }

  function report(element: EventTarget, type: string): void {
    const use = kindOf(type);
    if (use) send(`${LISTENERS_EVENT}:${use}`, element);
  }

  /** Gives the event types that jQuery listens to here only to delegate them to other elements. */
  function reportDelegated(root: ParentNode, events: Handlers): string[] {
    return keys(events).filter((type) => {
      const handlers = kindOf(type) ? (events[type] ?? []) : [];
      for (const { selector } of handlers)
        attempt(() => {
          if (selector) for (const match of root.querySelectorAll(`:scope ${selector}`)) report(match, type);
        });
      return handlers.every(({ selector }) => selector);
    });
  }

  function inspect(node: Element | Document): void {
    const expandos = node as unknown as Expandos;
    let ignored: string[] = [];
    let isReactRoot = false;
    let hasReactProps = false;
    for (const key of keys(node)) {
      const value = expandos[key];
      if (!value) continue;
      if (/^jQuery\d/.test(key) && value.events) ignored = ignored.concat(reportDelegated(node, value.events));
      else if (/^_reactListening|^__reactContainer/.test(key)) isReactRoot = true;
      else if (/^__react(Props|EventHandlers)/.test(key)) {
        hasReactProps = true;
        for (const prop of keys(value))
          if (/^on[A-Z]/.test(prop) && value[prop]) report(node, prop.slice(2).toLowerCase());
      }
      // Solid's and Svelte's delegated handlers, such as `$$click` and `__click`.
      else if (/^(\$\$|__)[a-z]+$/.test(key)) report(node, key.slice(2));
    }
    // React listens to every event on its root, and gives some elements an `onclick` that does nothing.
    if (isReactRoot) return;
    const listeners = getEventListeners(node);
    const types = keys(listeners);
    // Before version 2.2, jQuery keeps its handlers to itself.
    const oldEvents = types.length && !ignored.length && (window as JQueryHost).jQuery?._data?.(node, "events");
    if (oldEvents) ignored = reportDelegated(node, oldEvents);
    if (node === document) return;
    for (const type of types) {
      const isDummy =
        hasReactProps && type === "click" && (node as HTMLElement).onclick && listeners[type]?.length === 1;
      if (!isDummy && !ignored.includes(type)) report(node, type);
    }
  }

  function walk(root: Document | ShadowRoot): void {
    const elements = root.querySelectorAll("*");
    for (let index = 0; index < elements.length; index++) {
      const element = elements[index] as Element;
      attempt(() => {
        inspect(element);
        if (element.shadowRoot?.host === element) walk(element.shadowRoot);
      });
    }
  }

  send(LISTENERS_EVENT, document);
  attempt(() => inspect(document));
  walk(document);
}

/** What one element or selector throws doesn't spoil the rest. */
export function attempt(work: () => void): void {
  try {
    work();
  } catch {}
}
