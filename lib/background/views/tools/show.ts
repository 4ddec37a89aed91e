import { z } from "zod";
import { CONTAINERS, LEAVES } from "../../../data/views/elements";
import { listedKinds } from "../listed";
import { defineViewTool, draw, listOf, VIEW_FIELDS } from "./common";

const element = listedKinds([...LEAVES, ...CONTAINERS]);
element.properties.children = {
  type: "array",
  items: { type: "object" },
  description: "For group, tabs (each with a label), collapsible and menu (buttons).",
};

export const show = defineViewTool({
  name: "show",
  description:
    "Draws a view in the side panel. The same scene_id makes a new version. input is a text box; spec is Vega-Lite with inline data; html has no network; progress runs to 100; nodes are {label,children}; call {name,arguments} runs a tool, filling {{input.ID}}. See wait_for_input.",
  input: z.object({ ...VIEW_FIELDS, elements: listOf(element) }),
  run: (args, call, hub) => draw(call, hub, args, args.elements),
});
