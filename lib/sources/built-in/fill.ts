import { z } from "zod";
import { aimAtElement } from "./element-target";
import { askAbout, Ref } from "./reader-link";
import { PREFER_SITE_TOOLS, TabId } from "./tab-target";
import { defineTool } from "./tool";

/** `writeOnly` keeps it out of the log until the field is known to hold no secret. */
const Value = z
  .union([z.string(), z.number(), z.boolean()])
  .meta({ writeOnly: true, description: "The text, an option's label, or true or false for a checkbox." });

export const fill = defineTool({
  name: "fill",
  title: "Fill in a field",
  description: `Sets a field of the last snapshot: replaces its text, chooses an option or ticks a box. It doesn't submit. ${PREFER_SITE_TOOLS}`,
  input: z.object({ ref: Ref, value: Value, tabId: TabId }),
  annotations: { readOnlyHint: false },
  async aim(args, context) {
    const aim = await aimAtElement("fill", args, context);
    return { ...aim, secrets: aim.isSecret ? ["value"] : [] };
  },
  run: async ({ ref, value }, _context, aim) =>
    `Filled in the ${(await askAbout(aim, "fill", ref, String(value))).element}.`,
});
