import { z } from "zod";
import { HubError } from "../../../shared/calls/errors";
import type { Point } from "../../../shared/protocol/acting";
import { defineTool } from "../../tools/tool";
import type { Action } from "../engine/action";
import { topOf } from "../engine/frames";
import { inPage } from "../engine/in-page";
import { type Located, locate, type Place } from "../engine/locate";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { checkPress, mouseEvent, moveOnto, pointOf } from "../input/mouse";
import { Ref, TAB } from "./arguments";

const STEPS = 12;
/** Libraries start a drag only after the mouse has moved some pixels, and some only after it was held a while. */
const NUDGE_PX = 8;
const HOLD_MS = 120;
const HELD = { button: "left", buttons: 1, force: 0.5 };

const End = z.union([Ref, z.object({ x: z.number(), y: z.number() })]);
const placeOf = (end: z.infer<typeof End>): Place => (typeof end === "string" ? { ref: end } : end);

const between = (from: Point, to: Point, share: number): Point => ({
  x: from.x + (to.x - from.x) * share,
  y: from.y + (to.y - from.y) * share,
});

async function dragTo(action: Action, destination: Located): Promise<void> {
  const { work } = action;
  // Once the page starts one of the browser's own drags, that takes other events, and the system would run it.
  let data: unknown;
  let hasEntered = false;
  work.listen((method, params) => {
    if (method === "Input.dragIntercepted") data = params.data;
  });
  async function move(point: Point): Promise<void> {
    if (!data) await work.send(...mouseEvent("mouseMoved", point, HELD));
    else {
      await work.send("Input.dispatchDragEvent", { type: hasEntered ? "dragOver" : "dragEnter", ...point, data });
      hasEntered = true;
    }
    await work.pause(20);
  }

  // Trying the destination first fails before anything is picked up, and often brings both into sight.
  await pointOf(action, destination);
  const from = await moveOnto(action);
  const session = work.needSession();
  await Promise.all([session.setDragging(true), work.send("Input.setInterceptDrags", { enabled: true })]);
  let isDropped = false;
  try {
    await work.send(...mouseEvent("mousePressed", from, { ...HELD, clickCount: 1 }));
    await checkPress(action);
    const to = await pointOf(action, destination);
    await work.pause(HOLD_MS);
    const distance = Math.hypot(to.x - from.x, to.y - from.y);
    await move(between(from, to, Math.min(NUDGE_PX / (distance || 1), 1 / STEPS)));
    for (let step = 1; step <= STEPS; step++) await move(between(from, to, step / STEPS));
    await work.pause(HOLD_MS);
    await move(to);
    if (data) await work.send("Input.dispatchDragEvent", { type: "drop", ...to, data });
    isDropped = true;
    await work.send(...mouseEvent("mouseReleased", to, { button: "left", clickCount: 1 }));
  } finally {
    if (session.ended) inPage(action.at.document, "releaseMouseByScript").catch(() => {});
    else if (!isDropped) await session.letGo();
    session.send("Input.setInterceptDrags", { enabled: false }).catch(() => {});
    await session.setDragging(false);
  }
}

export const drag = defineTool({
  name: "drag",
  description: "Drags with the mouse. Each end is a ref or a point.",
  input: z.object({ from: End, to: End, ...TAB }),
  aim: ({ from, tabId }, context) => aimAtElement({ tool: "drag", verb: "Drag", tabId, place: placeOf(from) }, context),
  run: ({ to }, context, aim) =>
    perform(aim, context, {
      did: "Dragged",
      async act(action) {
        const { document } = action.at;
        const top = topOf(document);
        const destination = await action.work.step(() =>
          locate(typeof to === "string" ? document : top, placeOf(to), context),
        );
        if (destination.document.origin !== document.origin)
          throw new HubError("not_permitted", "A drag can't cross from one site's frame to another's, so nothing ran.");
        await dragTo(action, destination);
      },
    }),
});
