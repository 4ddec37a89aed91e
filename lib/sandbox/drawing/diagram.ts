import mermaid from "mermaid";
import type { Draw } from "../../shared/protocol/drawing";
import { DARK, FONT, palette } from "./palette";
import { placeDiagram } from "./readable";

let count = 0;

export const draw: Draw = async ({ source }, into) => {
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: "strict",
    suppressErrorRendering: true,
    theme: DARK.matches ? "dark" : "default",
    look: "classic",
    layout: "dagre",
    fontFamily: FONT,
    // With the usual gaps, a side panel shows two participants.
    sequence: { width: 70, actorMargin: 16, diagramMarginX: 4 },
    // Labels in HTML would not survive the cleaning, nor show in most programs that open SVG.
    htmlLabels: false,
    secure: ["htmlLabels"],
  });
  const render = async (text: string): Promise<string> => (await mermaid.render(`diagram${++count}`, text)).svg;
  const upright = source.replace(/^([ \t]*(?:flowchart|graph|direction) +)(LR|RL)\b/m, "$1TB");
  return placeDiagram(render, { source, upright }, into, palette().surface);
};
