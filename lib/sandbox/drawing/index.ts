import type { Draw, Drawing, FromDrawer, ToDrawer } from "../../shared/protocol/drawing";
import { messageOf } from "../../shared/util/errors";
import { coalesced } from "../../shared/util/store";
import { DARK } from "./palette";

/** Most SVG is drawn in black for a white ground, so it keeps one in the dark theme. */
const drawSvg: Draw = async ({ source }, into) => (await import("./clean")).placeSvg(source, into, "#ffffff");

const KINDS: Record<Drawing["kind"], () => Promise<{ draw: Draw }>> = {
  chart: () => import("./chart"),
  diagram: () => import("./diagram"),
  dot: () => import("./graph"),
  svg: async () => ({ draw: drawSvg }),
};

/** Runs in the sandboxed page, which has no extension API and no network, and draws what its parent sends. */
export function startDrawer(): void {
  const stage = document.body.appendChild(document.createElement("div"));
  stage.id = "stage";
  const tell = (message: FromDrawer): void => parent.postMessage(message, "*");
  const tellSize = (): void => tell({ type: "size", height: Math.ceil(stage.getBoundingClientRect().height) });
  let drawing: Drawing | undefined;
  let picture: Awaited<ReturnType<Draw>> | undefined;
  let width = 0;

  const redraw = coalesced(async () => {
    if (!drawing) return;
    const current = drawing;
    width = stage.clientWidth;
    picture?.stop?.();
    try {
      picture = await (await KINDS[current.kind]()).draw(current, stage);
      tellSize();
      tell({ type: "drawn" });
    } catch (error) {
      picture = undefined;
      stage.replaceChildren();
      tell({ type: "failed", message: messageOf(error) });
    }
  });

  addEventListener("message", async ({ source, data }: MessageEvent<ToDrawer>) => {
    if (source !== parent) return;
    if (data.type === "export") return picture && tell({ type: "exported", svg: await picture.toSvg() });
    drawing = data.drawing;
    void redraw();
  });
  DARK.addEventListener("change", redraw);
  new ResizeObserver(() => {
    if (drawing?.kind !== "svg" && stage.clientWidth !== width) void redraw();
    if (picture) tellSize();
  }).observe(stage);
}
