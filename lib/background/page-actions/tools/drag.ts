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
const MOST_POINTS = 200;
/** Libraries start a drag only after the mouse has moved some pixels, and some only after it was held a while. */
const NUDGE_PX = 8;
const HOLD_MS = 120;
const HELD = { button: "left", buttons: 1, force: 0.5 };

const XY = z.object({ x: z.number(), y: z.number() });
const End = z.union([Ref, XY]);
const placeOf = (end: z.infer<typeof End>): Place => (typeof end === "string" ? { ref: end } : end);

const between = (from: Point, to: Point, share: number): Point => ({
  x: from.x + (to.x - from.x) * share,
  y: from.y + (to.y - from.y) * share,
});

async function dragTo(action: Action, destination: Located, stops: Located[]): Promise<void> {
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
    await action.ask("caughtUp");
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
    const path = [...(await Promise.all(stops.map((stop) => pointOf(action, stop)))), to];
    const steps = Math.ceil(STEPS / path.length);
    const [first = to] = path;
    const distance = Math.hypot(first.x - from.x, first.y - from.y);
    await move(between(from, first, Math.min(NUDGE_PX / (distance || 1), 1 / STEPS)));
    for (const [index, end] of path.entries())
      for (let step = 1; step <= steps; step++) await move(between(path[index - 1] ?? from, end, step / steps));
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

async function locateOnWay(action: Action, end: z.infer<typeof End>): Promise<Located> {
  const { document } = action.at;
  const within = typeof end === "string" ? document : topOf(document);
  const found = await action.work.step(() => locate(within, placeOf(end), action.context));
  if (found.document.origin === document.origin) return found;
  throw new HubError("not_permitted", "A drag can't cross from one site's frame to another's, so nothing ran.");
}

const Drag = z
  .object({ from: End.optional(), to: End.optional(), path: z.array(XY).max(MOST_POINTS).optional(), ...TAB })
  .refine(({ from, to, path = [] }) => Number(!!from) + Number(!!to) + path.length >= 2, {
    path: ["to"],
    message: "Give from and to, or a path of at least two points.",
  });

/** All the places of a drag, in order. There are at least two. */
const wayOf = ({ from, path = [], to }: z.infer<typeof Drag>): z.infer<typeof End>[] =>
  [from, ...path, to].filter((end) => end !== undefined);

export const drag = defineTool({
  name: "drag",
  description: "Drags with the mouse, through the points of path. Each end is a ref or a point.",
  input: Drag,
  aim: (args, context) =>
    aimAtElement({ tool: "drag", verb: "Drag", tabId: args.tabId, place: placeOf(wayOf(args)[0] ?? "") }, context),
  run: (args, context, aim) =>
    perform(aim, context, {
      did: "Dragged",
      async act(action) {
        const stops: Located[] = [];
        for (const end of wayOf(args).slice(1)) stops.push(await locateOnWay(action, end));
        await dragTo(action, stops.at(-1) as Located, stops.slice(0, -1));
      },
    }),
});
