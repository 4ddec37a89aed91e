import { z } from "zod";
import { defineTool } from "../../tools/tool";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { mouseEvent, pointOf } from "../input/mouse";
import { OPTIONAL_ELEMENT, TAB } from "./arguments";

const WHEEL_PX = 400;
const WHEEL = { up: [0, -1], down: [0, 1], left: [-1, 0], right: [1, 0] } as const;

export const scroll = defineTool({
  name: "scroll",
  description: "Scrolls the page, or the box around ref, by most of a screen.",
  input: z.object({ direction: z.enum(["up", "down", "left", "right"]), ...OPTIONAL_ELEMENT, ...TAB }),
  aim: ({ direction, ref, near, tabId }, context) =>
    aimAtElement(
      { tool: "scroll", verb: `Scroll ${direction} at`, tabId, place: ref ? { ref, near } : "page" },
      context,
    ),
  run: ({ direction, ref }, context, aim) =>
    perform(aim, context, {
      did: `Scrolled ${direction} at`,
      hasFallback: true,
      async act(action) {
        if (!action.work.isDisplaced) action.work.needSession();
        const scrolled = await action.ask("scroll", direction, !!ref);
        if (scrolled) {
          if (!scrolled.moved) action.notes.push("It didn't move: it was at the end.");
          else action.notes.push(`There is ${scrolled.more || "no more"}.`);
          return;
        }
        const [across, down] = WHEEL[direction];
        const wheel = { deltaX: across * WHEEL_PX, deltaY: down * WHEEL_PX };
        await action.work.send(...mouseEvent("mouseWheel", await pointOf(action), wheel));
        action.notes.push("No box there has a scroll bar, so the mouse's wheel was turned over it.");
      },
    }),
});
