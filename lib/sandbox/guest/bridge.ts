import { matchPatterns } from "../../content/isolated/relay/patterns";
import { fromLine, openBus, TO_PAGE, TO_RELAY, toLine } from "../../shared/protocol/frame";
import { type FromGuest, SANDBOX_KEY, type ToGuest } from "../../shared/sandbox/messages";

const host = parent;

export const tell = (message: FromGuest): void => host.postMessage({ [SANDBOX_KEY]: message }, "*");

export function listen(receive: (message: ToGuest) => void): void {
  const hear = (event: MessageEvent): void => {
    if (event.source !== host || !event.origin.startsWith("chrome-extension:") || !event.data?.[SANDBOX_KEY]) return;
    event.stopImmediatePropagation();
    receive(event.data[SANDBOX_KEY]);
  };
  addEventListener("message", hear, true);
}

/** The frame can't follow a link to another origin or window, so the screen offers to. */
function passOnLink(event: MouseEvent): void {
  const link = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
  const href = link?.getAttribute("href");
  if (!link || event.defaultPrevented || typeof href !== "string" || /^(#|javascript:)/i.test(href)) return;
  if (origin !== "null" && link.origin === origin && !/^_(blank|top|parent)$/i.test(link.target)) return;
  event.preventDefault();
  tell({ type: "link", url: link.href });
}

/** Reports the content's height as it changes. */
function watchHeight(report: (height: number) => void): void {
  const root = document.documentElement;
  let last = { height: 0, viewport: 0 };
  const measure = (): void => {
    const viewport = innerHeight;
    const scrollbar = viewport - root.clientHeight;
    const content = root.scrollHeight > root.clientHeight ? root.scrollHeight : root.getBoundingClientRect().height;
    const height = Math.ceil(content) + scrollbar;
    // Content that is as high as the viewport and a bit more would otherwise grow for ever.
    const followsViewport = last.height > 0 && height - last.height === viewport - last.viewport;
    if (height !== last.height && !followsViewport) report(height);
    last = { height, viewport };
  };
  new ResizeObserver(measure).observe(root);
  // Chrome doesn't render an offscreen frame, so no observer runs: https://github.com/WICG/interventions/issues/8
  addEventListener("load", measure);
}

/** Ties a document to the screen that shows it: its height, its links, and its page script if it has one. */
export function startBridge(onMessage?: (message: ToGuest) => void): void {
  let isPulling = false;
  const toPage = openBus(TO_RELAY, TO_PAGE, (line) => {
    // A web page has a relay too, whose offers are not for the screen.
    if (typeof line === "string" && (isPulling || !line.startsWith("offer"))) tell({ type: "line", line });
  });
  listen((message) => {
    if (message.type !== "line") return onMessage?.(message);
    const [kind, id, json] = fromLine(message.line);
    if (kind === "match")
      return tell({
        type: "line",
        line: toLine("reply", id, JSON.stringify({ value: matchPatterns(JSON.parse(json)) })),
      });
    isPulling = kind === "pull";
    toPage(message.line);
    isPulling = false;
  });
  tell({ type: "start" });
  addEventListener("load", () => tell({ type: "load" }));
  addEventListener("click", passOnLink);
  watchHeight((height) => tell({ type: "size", height }));
}
