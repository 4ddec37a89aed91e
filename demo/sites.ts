/** Each is a folder here with `index.html`, `main.ts`, `style.css` and `icon.svg`, served at `<name>.localhost`. */
export const SITES = ["shop", "booking", "notes", "library"] as const;

export type Site = (typeof SITES)[number];

/** This one offers no tools until a script gives it some. */
export const SITE_WITHOUT_TOOLS: Site = "library";

export const originOf = (site: Site, port: number | string): string => `http://${site}.localhost:${port}`;
