import { instance } from "@viz-js/viz";
import type { Draw } from "../../shared/protocol/drawing";
import { placeDiagram } from "./readable";

/** Graphviz knows this font's widths, so labels fit their boxes. */
const FONT = { fontname: "Helvetica" };

export const draw: Draw = async ({ source }, into) => {
  // A failed layout can leave an instance unusable, so none is kept.
  const viz = await instance();
  const defaults = { graphAttributes: FONT, nodeAttributes: FONT, edgeAttributes: FONT };
  const render = async (dot: string): Promise<string> => viz.renderString(dot, { format: "svg", ...defaults });
  const upright = source.replace(/\brankdir\s*=\s*("?)(LR|RL)\1/, "rankdir=TB");
  // A graph's own colours are chosen for a white ground.
  return placeDiagram(render, { source, upright }, into, "#ffffff");
};
