import { z } from "zod";
import type { Box } from "../../../shared/protocol/acting";
import type { ToolContext } from "../../hub/hub";
import { mayRead } from "../../tools/reach";
import { defineTool, ToolReply } from "../../tools/tool";
import { framesIn, topOf } from "../engine/frames";
import { type PageDocument, staleReference } from "../engine/in-page";
import { aimAtReading, whileReading } from "../engine/reading";
import type { TabWork } from "../engine/work";
import { OPTIONAL_ELEMENT, TAB } from "./arguments";

const BLANK = "#808080";

/** Where each document of the picture is in the tab, and what must not be seen of it. */
interface Layout {
  view: Box;
  crop?: Box;
  /** In the order of painting: an inner frame that may be seen lies over a page that may not. */
  patches: { box: Box; isShown: boolean }[];
}

function within(outer: Box, view: Box, inner: Box): Box {
  const scale = outer.width / (view.width || 1);
  const x = Math.max(outer.x + inner.x * scale, outer.x);
  const y = Math.max(outer.y + inner.y * scale, outer.y);
  const right = Math.min(outer.x + (inner.x + inner.width) * scale, outer.x + outer.width);
  const bottom = Math.min(outer.y + (inner.y + inner.height) * scale, outer.y + outer.height);
  return { x, y, width: Math.max(right - x, 0), height: Math.max(bottom - y, 0) };
}

async function measure(
  work: TabWork,
  aim: PageDocument,
  part: string | undefined,
  context: ToolContext,
): Promise<Layout> {
  const chain: PageDocument[] = [];
  for (let link: PageDocument | undefined = aim; link; link = link.parent?.document) chain.push(link);
  const patches: Layout["patches"] = [];
  let crop: Box | undefined;

  async function visit(document: PageDocument, placed?: Box): Promise<Box> {
    const isAimed = document.documentId === aim.documentId;
    const isShown = document.origin === aim.origin || mayRead(document.origin, context);
    const onWay = chain.find(({ parent }) => parent?.document.documentId === document.documentId)?.parent?.ref;
    await work.ask(document, "unmark");
    const boxes = await work.ask(document, "boxes", (isAimed ? part : onWay) ?? null);
    if (!boxes) throw staleReference(part ?? "");
    const box = placed ?? boxes.view;
    const lift = (inner: Box): Box => within(box, boxes.view, inner);
    if (isShown) context.call.noteRead(document.origin);
    if (isAimed) crop = boxes.element ? lift(boxes.element) : placed;
    patches.push({ box, isShown });
    const frames = Object.keys(boxes.frames).length ? await framesIn(document, context) : [];
    const hidden = [...boxes.secrets];
    for (const [ref, frameBox] of Object.entries(boxes.frames)) {
      const frame = frames.find(({ parent }) => parent?.ref === ref);
      const isOpen = frame && (ref === onWay || frame.origin === aim.origin || mayRead(frame.origin, context));
      if (isOpen) await visit(frame, lift(frameBox));
      else hidden.push(frameBox);
    }
    patches.push(...hidden.map((one) => ({ box: lift(one), isShown: false })));
    return boxes.view;
  }
  const view = await visit(topOf(aim));
  return { view, crop, patches };
}

async function capture(work: TabWork): Promise<ImageBitmap> {
  const { data } = await work.send<{ data: string }>("Page.captureScreenshot", { optimizeForSpeed: true });
  return createImageBitmap(new Blob([Uint8Array.fromBase64(data)]));
}

/** Scales the picture to one pixel for each of the page's, whatever the zoom and the screen. */
async function develop(
  picture: ImageBitmap,
  { view, patches }: Layout,
  moved: Layout["patches"],
  crop: Box,
): Promise<string> {
  const canvas = new OffscreenCanvas(Math.max(Math.round(crop.width), 1), Math.max(Math.round(crop.height), 1));
  const pen = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  pen.translate(-Math.round(crop.x), -Math.round(crop.y));
  pen.fillStyle = BLANK;
  for (const { box, isShown } of [...patches, ...moved]) {
    pen.save();
    pen.beginPath();
    pen.rect(box.x, box.y, box.width, box.height);
    pen.clip();
    if (isShown) pen.drawImage(picture, 0, 0, view.width, view.height);
    else pen.fill();
    pen.restore();
  }
  return new Uint8Array(await (await canvas.convertToBlob({ type: "image/png" })).arrayBuffer()).toBase64();
}

export const takeScreenshot = defineTool({
  name: "take_screenshot",
  description: "A picture of what the tab shows, or of ref. One pixel is one unit of x and y.",
  input: z.object({ ...OPTIONAL_ELEMENT, ...TAB }),
  aim: (args, context) => aimAtReading("take_screenshot", args, context),
  run: (_args, context, aim) =>
    whileReading(aim, context, true, async (work) => {
      work.needSession();
      const before = await measure(work, aim, aim.part(), context);
      const picture = await capture(work);
      // A frame that has moved meanwhile is blanked in both its places.
      const layout = await measure(work, aim, aim.part(), context);
      const isAt = (box: Box): boolean =>
        layout.patches.some((patch) => JSON.stringify(patch.box) === JSON.stringify(box));
      const moved = before.patches.filter(({ box, isShown }) => !isShown && !isAt(box));
      const crop = layout.crop ?? layout.view;
      const [x, y, width, height] = [crop.x, crop.y, crop.width, crop.height].map(Math.round);
      const blanks = layout.patches.some(({ box, isShown }) => !isShown && box.width && box.height);
      const text = `Tab ${aim.tabId}, ${width} by ${height} pixels from x=${x}, y=${y}.${blanks ? " Grey boxes hide secrets and other sites' frames." : ""}`;
      const image = { type: "image", mimeType: "image/png", data: await develop(picture, layout, moved, crop) };
      return new ToolReply({ content: [image, { type: "text", text }] }, "Took a screenshot");
    }),
});
