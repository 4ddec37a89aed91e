/** Each is a folder here with `index.html`, `main.ts`, `style.css` and `icon.svg`, served at `<name>.localhost`. */
export const SITES = ["shop", "booking", "notes", "library", "office"] as const;

export type Site = (typeof SITES)[number];

/** The library is there to be given tools by a script, and the office to have a recipe recorded on it. */
export const SITES_WITHOUT_TOOLS: string[] = ["library", "office"] satisfies Site[];

export const originOf = (site: Site, port: number | string): string => `http://${site}.localhost:${port}`;
