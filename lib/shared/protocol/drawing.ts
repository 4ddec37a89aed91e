/** Between a view and the sandboxed page that draws its charts, diagrams and SVG. */
export const DRAWING_PAGE = "drawing.html";

export interface Drawing {
  kind: "chart" | "diagram" | "dot" | "svg";
  /** A chart's is JSON. */
  source: string;
  /** A chart's data by URL, which the person chose to load. */
  files: Record<string, string>;
}

export type ToDrawer = { type: "draw"; drawing: Drawing } | { type: "export" };

export type FromDrawer =
  | { type: "drawn" }
  | { type: "failed"; message: string }
  | { type: "size"; height: number }
  | { type: "exported"; svg: string };

/** What each kind's module does. It gives a way to get the picture as it is now, and to free it. */
export type Draw = (drawing: Drawing, into: HTMLElement) => Promise<{ toSvg(): Promise<string>; stop?(): void }>;
