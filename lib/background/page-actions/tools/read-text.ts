import { z } from "zod";
import { HubError } from "../../../shared/calls/errors";
import { plainName } from "../../../shared/recipes/sentences";
import { defineTool, ToolReply } from "../../tools/tool";
import { staleReference } from "../engine/in-page";
import { aimAtReading, whileReading } from "../engine/reading";
import { ELEMENT, TAB } from "./arguments";

export const readText = defineTool({
  name: "read_text",
  description: "Gives one element's text, or a field's value.",
  input: z.object({ ...ELEMENT, ...TAB }),
  aim: (args, context) => aimAtReading("read_text", args, context),
  run: ({ ref }, context, aim) =>
    whileReading(aim, context, false, async (work) => {
      const text = await work.ask(aim, "textOf", aim.part() ?? "");
      if (text === null) throw staleReference(ref);
      if (text === false)
        throw new HubError("not_permitted", "That field holds a secret, which is never read.", {
          message: "Tabwire never reads a password, a code or a card.",
        });
      return new ToolReply(text, `Read ${plainName(ref)}`);
    }),
});
