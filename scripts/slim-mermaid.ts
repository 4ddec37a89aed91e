import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Plugin } from "vite";

/** Layouts that Dagre stands in for. ELK alone is 1.6 MB. */
const OTHER_LAYOUTS = /\/(elk|cose-bilkent|grid|swimlanes|render)-\w{8}\.mjs$/;
/** Rare kinds of diagram that bring large libraries, and maths in labels. */
const LEFT_OUT = /\/(architecture|usecase|swimlanes|venn|wardley)Diagram-\w{8}\.mjs$|^katex$/;
const STUB = "\0left-out-of-mermaid";

/** Keeps the rarely used half of Mermaid out of the build. */
export const slimMermaid: Plugin = {
  name: "slim-mermaid",
  enforce: "pre",
  resolveId(source, importer) {
    if (!importer?.includes("/node_modules/mermaid/")) return;
    if (LEFT_OUT.test(source)) return STUB;
    if (!OTHER_LAYOUTS.test(source)) return;
    const folder = dirname(importer);
    const dagre = readdirSync(folder).find((name) => name.startsWith("dagre-") && name.endsWith(".mjs"));
    return dagre && join(folder, dagre);
  },
  load: (id) =>
    id === STUB
      ? 'throw new Error("Tabwire leaves out architecture, use case, swimlane, Venn and Wardley diagrams, and maths.");'
      : undefined,
};
