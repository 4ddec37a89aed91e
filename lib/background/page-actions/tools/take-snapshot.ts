import { z } from "zod";
import { splitIntoPages } from "../../../shared/util/pages";
import { PREFER_SITE_TOOLS, TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { outlineWithFrames, pagedText } from "../engine/outline";
import { aimAtReading, whileReading } from "../engine/reading";
import { OPTIONAL_ELEMENT, PageNumber } from "./arguments";

export const takeSnapshot = defineTool({
  name: "take_snapshot",
  description: `Gives a page's roles, names and text, with the references that actions take. query gives only matching rows, ref only that part, or a long value whole. ${PREFER_SITE_TOOLS}`,
  input: z.object({ query: z.string().optional(), ...OPTIONAL_ELEMENT, page: PageNumber, tabId: TabId }),
  aim: (args, context) => aimAtReading("take_snapshot", args, context),
  run: ({ page, query, ref, near }, context, aim) =>
    whileReading(aim, context, true, async (work) => {
      // With `ref`, `near` has told which element is meant.
      const part = ref ? { ref: aim.part(), query } : { query: query || near, near };
      const { title, text } = await outlineWithFrames(work, aim, part, context);
      const pages = splitIntoPages(text || (part.query ? "(No line matches.)" : "(The page shows no text.)"));
      return pagedText(aim, title, pages[page - 1] ?? "", page, pages.length);
    }),
});
