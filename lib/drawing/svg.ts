import { placeSvg } from "./clean";
import type { Draw } from "./messages";

/** Most SVG is drawn in black for a white ground, so it keeps one in the dark theme. */
export const draw: Draw = async ({ source }, into) => placeSvg(source, into, "#ffffff");
