/** Each is a folder here with `index.html`, `main.ts`, `style.css` and `icon.svg`, served at `<name>.localhost`. */
export const SITES = ["shop", "booking", "notes"] as const;

export type Site = (typeof SITES)[number];

export const originOf = (site: Site, port: number | string): string => `http://${site}.localhost:${port}`;
