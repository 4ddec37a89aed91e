import type { Draw } from "../../shared/protocol/drawing";
import { cleanSvg, placeSvg, sizeOf } from "./clean";

/** Any smaller, and a diagram's text is under 10 px. */
const MIN_SCALE = 0.72;

/** Shows a diagram large enough to read. One that is too wide is drawn `upright` if that is narrower, or else scrolls. */
export async function placeDiagram(
  render: (source: string) => Promise<string>,
  { source, upright }: { source: string; upright: string },
  into: HTMLElement,
  ground: string,
): ReturnType<Draw> {
  const widthOf = (svg: string): number => sizeOf(cleanSvg(svg)).width;
  const asGiven = await render(source);
  const fits = widthOf(asGiven) * MIN_SCALE <= into.clientWidth;
  const turned = fits || upright === source ? asGiven : await render(upright);
  return placeSvg(widthOf(turned) < widthOf(asGiven) ? turned : asGiven, into, ground, MIN_SCALE);
}
