/** Decides whether the `tools` permissions policy lets this frame offer tools. Stock Chrome doesn't know the feature. */
const QUESTION = "tabwire:may-offer ";
const ANSWER = "tabwire:verdict ";

const asked = new Map<string, (allowed: boolean) => void>();

/** A static network rule turns the response header into a Server-Timing entry, which a script can read. */
function headerSays(name: "tabwire-tools-off" | "tabwire-tools-self"): boolean {
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return !!entry?.serverTiming?.some((timing) => timing.name === name);
}

function findFrame(root: Document | ShadowRoot, view: MessageEventSource): HTMLIFrameElement | undefined {
  for (const frame of root.querySelectorAll("iframe")) if (frame.contentWindow === view) return frame;
  for (const element of root.querySelectorAll("*")) {
    const shadow = element instanceof HTMLElement && chrome.dom.openOrClosedShadowRoot(element);
    const frame = shadow && findFrame(shadow, view);
    if (frame) return frame;
  }
  return undefined;
}

/** Reads an iframe's `allow` attribute for a document of `child` origin. */
export function allowsTools(allow: string, origins: { child: string; parent: string; src: string }): boolean {
  const directive = allow
    .split(";")
    .map((part) => part.trim().split(/\s+/))
    .find(([feature]) => feature === "tools");
  if (!directive) return origins.child === origins.parent;
  const named: Record<string, string> = { "*": origins.child, "'self'": origins.parent, "'src'": origins.src };
  const list = directive.length > 1 ? directive.slice(1) : ["'src'"];
  return list.some((entry) => (named[entry] ?? URL.parse(entry)?.origin) === origins.child);
}

async function answerChild(view: MessageEventSource, child: string, nonce: string): Promise<void> {
  const frame = findFrame(document, view);
  const declared = frame?.hasAttribute("srcdoc") ? null : URL.parse(frame?.src ?? "")?.origin;
  const src = declared && declared !== "null" ? declared : origin;
  const allowed =
    allowsTools(frame?.allow ?? "", { child, parent: origin, src }) &&
    (child === origin || !headerSays("tabwire-tools-self")) &&
    (await mayOfferTools());
  (view as Window).postMessage(`${ANSWER}${nonce} ${allowed}`, "*");
}

let isAlive: () => boolean;

function onMessage(event: MessageEvent): void {
  const { source } = event;
  if (!source || source === window || !event.isTrusted || !isAlive()) return;
  const text = event.data;
  if (typeof text !== "string" || !(text.startsWith(QUESTION) || text.startsWith(ANSWER))) return;
  event.stopImmediatePropagation();
  const [, nonce = "", verdict] = text.split(" ");
  if (text.startsWith(ANSWER)) {
    if (source === parent) asked.get(nonce)?.(verdict === "true");
  } else if ((source as Window).parent === window) void answerChild(source, event.origin, nonce);
}

/** This listener is the window's first and stops these messages, so no page learns a nonce to forge an answer with. */
export function listenForFrames(alive: () => boolean): void {
  isAlive = alive;
  addEventListener("message", onMessage, true);
}

let verdict: Promise<boolean> | undefined;

export function mayOfferTools(): Promise<boolean> {
  verdict ??= new Promise((resolve) => {
    const policy = (document as { featurePolicy?: { features(): string[]; allowsFeature(name: string): boolean } })
      .featurePolicy;
    if (policy?.features().includes("tools")) return resolve(policy.allowsFeature("tools"));
    if (headerSays("tabwire-tools-off")) return resolve(false);
    if (window === top) return resolve(true);
    const nonce = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const ask = (): void => {
      // `document.open()` removes the window's listeners.
      listenForFrames(isAlive);
      parent.postMessage(QUESTION + nonce, "*");
    };
    // When Tabwire arrives in an open tab, the parent's relay may start after this one.
    const retries = [300, 1500].map((delay) => setTimeout(ask, delay));
    asked.set(nonce, (allowed) => {
      retries.forEach(clearTimeout);
      resolve(allowed);
    });
    ask();
  });
  return verdict;
}
