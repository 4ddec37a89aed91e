import { z } from "zod";
import { HubError } from "../../../shared/calls/errors";
import { dataResult } from "../../../shared/calls/results";
import { CONSOLE_KEY, CONSOLE_LEVELS, KEPT_MESSAGES, MESSAGE_LENGTH } from "../../../shared/protocol/reader";
import { injectionTarget } from "../../page-actions/engine/in-page";
import { aimAtTab, TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { watchConsole } from "./console-watch";

const Level = z.enum(CONSOLE_LEVELS);

/** They are kept in the page's own world, where the page can write anything. */
const Messages = z
  .array(z.object({ level: Level, text: z.string().max(MESSAGE_LENGTH), time: z.int().min(0).max(1e14) }))
  .max(KEPT_MESSAGES)
  .nullish();

const takeMessages = (key: string): unknown => Reflect.get(performance, Symbol.for(key));

export const listConsoleMessages = defineTool({
  name: "list_console_messages",
  description:
    "Lists a page's console messages and uncaught errors, oldest first. Gathering starts at the first call or script; reload to catch earlier ones.",
  input: z.object({
    tabId: TabId,
    level: Level.optional().describe("The least severe level to include."),
    limit: z.int().min(1).max(KEPT_MESSAGES).optional().describe("How many of the latest. 100 by default."),
  }),
  aim: (args, context) =>
    aimAtTab(args.tabId, context, {
      tool: "list_console_messages",
      readOnly: "reading",
      hasArguments: Object.keys(args).length > 0,
    }),
  async run({ level = "debug", limit = 100 }, _context, aim) {
    const injection = { target: injectionTarget(aim), func: takeMessages, args: [CONSOLE_KEY] as [string] };
    const [found] = await chrome.scripting.executeScript({ ...injection, world: "MAIN", injectImmediately: true });
    const { data, success } = Messages.safeParse(found?.result);
    if (!success) throw new HubError("page_error", "The page has overwritten its gathered messages. Reload it.");
    await watchConsole(aim);
    if (!data) return dataResult({ messages: [], total: 0, note: "Gathering began just now. Ask again later." });
    const matching = data.filter((message) => CONSOLE_LEVELS.indexOf(message.level) >= CONSOLE_LEVELS.indexOf(level));
    const messages = matching
      .slice(-limit)
      .map((message) => ({ ...message, time: new Date(message.time).toISOString() }));
    return dataResult({ messages, total: matching.length });
  },
});
