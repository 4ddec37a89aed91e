/**
 * Where the page script keeps its state. A page can't replace `location`, so a script that comes later, or that
 * runs in a same-origin frame, always finds it.
 */
export const STATE_KEY = "tabwire";

/** A page may replace or shadow any global, and many do: MooTools has its own `Document`, a map widget its own `Map`. */
function takeBuiltIns() {
  const { Array, Document, Element, EventTarget, Function, JSON, Math, Object, Reflect, URL } = window;
  const { AbortController, DOMException, Error, Event, Map, MutationObserver, Number, Promise } = window;
  const { Proxy, RegExp, Set, String, Symbol, TypeError, WeakMap, HTMLFormElement, SubmitEvent } = window;
  const { assign, defineProperty, entries, fromEntries, getOwnPropertyDescriptor, getPrototypeOf } = Object;
  return {
    AbortController,
    DOMException,
    Error,
    Event,
    EventTarget,
    Map,
    MutationObserver,
    Number,
    Promise,
    Proxy,
    RegExp,
    Set,
    String,
    Symbol,
    TypeError,
    URL,
    WeakMap,
    assign,
    defineProperty,
    entries,
    fromEntries,
    getOwnPropertyDescriptor,
    getPrototypeOf,
    isArray: Array.isArray,
    abs: Math.abs,
    larger: Math.max,
    round: Math.round,
    parse: JSON.parse,
    nativeStringify: JSON.stringify,
    getMember: Reflect.get,
    setMember: Reflect.set,
    addListener: EventTarget.prototype.addEventListener,
    dispatch: EventTarget.prototype.dispatchEvent,
    sourceOf: Function.prototype.toString,
    documentPrototype: Document.prototype,
    elementPrototype: Element.prototype,
    formPrototype: HTMLFormElement.prototype,
    submitPrototype: SubmitEvent.prototype,
    navigator: window.navigator,
    navigation: window.navigation,
    origin: window.origin,
    scheduler: window.scheduler,
    postMessage: window.postMessage,
    setTimeout: window.setTimeout,
  };
}

export type BuiltIns = ReturnType<typeof takeBuiltIns>;

/** The built-ins as they were before the page ran. The page's world uses these and no globals. */
export const builtIns: BuiltIns =
  (window.location as { [STATE_KEY]?: { builtIns: BuiltIns } })[STATE_KEY]?.builtIns ?? takeBuiltIns();

export const isObject = (value: unknown): value is object =>
  typeof value === "function" || (typeof value === "object" && value !== null);

export function on<Heard extends Event>(
  target: EventTarget,
  type: string,
  listener: (event: Heard) => unknown,
  options?: AddEventListenerOptions,
): void {
  builtIns.addListener.call(target, type, listener as unknown as EventListener, options);
}

/** Defines a property that the page may define again. */
export function define(owner: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
  builtIns.defineProperty(owner, key, { configurable: true, ...descriptor });
}

/** JSON as it would be without the `toJSON` that Prototype and MooTools give every array, or json.js every object. */
export function stringify(value: unknown): string {
  const { getOwnPropertyDescriptor, getPrototypeOf, nativeStringify } = builtIns;
  if (!("toJSON" in [])) return nativeStringify(value);
  const hidden = [[], {}].map(getPrototypeOf).map((owner) => [owner, getOwnPropertyDescriptor(owner, "toJSON")]);
  try {
    for (const [owner, added] of hidden) if (added?.configurable) delete owner.toJSON;
    return nativeStringify(value);
  } finally {
    for (const [owner, added] of hidden) if (added?.configurable) define(owner, "toJSON", added);
  }
}
