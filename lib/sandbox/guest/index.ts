import { type FromGuest, SANDBOX_KEY, type ToGuest } from "../messages";
import { enforce } from "../policy";
import { watchHeight } from "./height";

/** Comes before the content's own styles, which therefore win. */
const OPENING = `<!doctype html><meta http-equiv="x-dns-prefetch-control" content="off"><style>
:root { color-scheme: light dark; accent-color: var(--color-text-info); scrollbar-width: thin }
body { margin: 8px; font: 13px/1.5 var(--font-sans); color: var(--color-text-primary) }
</style>`;

const host = parent;
const tell = (message: FromGuest): void => host.postMessage({ [SANDBOX_KEY]: message }, "*");

function listen(receive: (message: ToGuest) => void): void {
  const hear = (event: MessageEvent): void => {
    if (event.source !== host || !event.data?.[SANDBOX_KEY]) return;
    event.stopImmediatePropagation();
    receive(event.data[SANDBOX_KEY]);
  };
  addEventListener("message", hear, true);
}

/** The sandbox can't follow a link, so the screen offers to. */
function passOnLink(event: MouseEvent): void {
  const link = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
  const href = link?.getAttribute("href");
  if (!link || event.defaultPrevented || typeof href !== "string" || /^(#|javascript:)/i.test(href)) return;
  event.preventDefault();
  tell({ type: "link", url: link.href });
}

function show({ html, policy, variables }: Extract<ToGuest, { type: "show" }>): void {
  enforce(document, policy);
  // No content policy covers WebRTC.
  for (const name of ["RTCPeerConnection", "webkitRTCPeerConnection"]) Reflect.deleteProperty(window, name);
  // This also removes every listener, so content is shown only once.
  document.open();
  document.write(OPENING);

  const theme = new CSSStyleSheet();
  const setTheme = (values: Record<string, string>): void => {
    const declarations = Object.entries(values).map(([name, value]) => `${name}: ${value}`);
    theme.replaceSync(`@layer { :root { ${declarations.join(";")} } }`);
  };
  setTheme(variables);
  document.adoptedStyleSheets = [theme];
  listen((message) => message.type === "theme" && setTheme(message.variables));
  addEventListener("click", passOnLink);
  window.open = (url) => {
    tell({ type: "link", url: String(url) });
    return null;
  };
  watchHeight((height) => tell({ type: "size", height }));

  document.write(html);
  document.close();
}

/** Runs in the sandbox page, and replaces it with the content that the screen sends. */
export function startGuest(): void {
  if (host !== window) listen((message) => message.type === "show" && show(message));
}
