import { z } from "zod";
import { PREFER_SITE_TOOLS, TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { MODIFIERS } from "../debugger/keys";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import { clickSomehow, clickWithMouse, moveOnto } from "../input/mouse";
import { EXPLAINED_ELEMENT, OPTIONAL_ELEMENT, POINT, placeOf, TAB } from "./arguments";

const Button = z
  .enum(["left", "right"], {
    error: ({ input }) =>
      input === "middle" ? "The middle button pastes from the person's clipboard, so it is refused." : undefined,
  })
  .optional();

export const click = defineTool({
  name: "click",
  description: `Clicks an element, or a screenshot's point x, y. Like every action, it answers with what changed. ${PREFER_SITE_TOOLS}`,
  input: z.object({
    ...EXPLAINED_ELEMENT,
    ref: EXPLAINED_ELEMENT.ref.optional(),
    ...POINT,
    button: Button,
    count: z.int().min(1).max(3).optional(),
    modifiers: z.array(z.enum(MODIFIERS)).optional(),
    tabId: TabId,
  }),
  aim: (args, context) =>
    aimAtElement(
      { tool: "click", verb: "Click", tabId: args.tabId, place: placeOf(args), activation: "click" },
      context,
    ),
  run(press, context, aim) {
    const isPlain =
      press.ref !== undefined && press.button !== "right" && (press.count ?? 1) === 1 && !press.modifiers?.length;
    return perform(aim, context, {
      did: "Clicked",
      hasFallback: isPlain,
      async act(action) {
        await action.ask("obstacleToClick");
        await (isPlain ? clickSomehow(action) : clickWithMouse(action, press));
      },
    });
  },
});

export const hover = defineTool({
  name: "hover",
  description: "Moves the mouse onto an element or point.",
  input: z.object({ ...OPTIONAL_ELEMENT, ...POINT, ...TAB }),
  aim: (args, context) =>
    aimAtElement({ tool: "hover", verb: "Point at", tabId: args.tabId, place: placeOf(args) }, context),
  run: (_args, context, aim) =>
    perform(aim, context, {
      did: "Pointed at",
      async act(action) {
        // Tooltips and submenus open after a pause.
        action.patienceMs = 800;
        await moveOnto(action);
      },
    }),
});
