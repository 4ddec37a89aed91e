export const WEB_PAGES = ["http://*/*", "https://*/*"];

/** The relay comes first, so that it hears the page script's first line. */
export const CONTENT_SCRIPTS = [
  { file: "relay.js", world: "ISOLATED" },
  { file: "page.js", world: "MAIN" },
] as const;
