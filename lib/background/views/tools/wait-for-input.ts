import { z } from "zod";
import { Id } from "../../../data/views/elements";
import { hasScreen } from "../../../data/views/places";
import { dataResult } from "../../../shared/calls/results";
import { addressOf, defineViewTool, PANEL_CLOSED, timeoutOf, waitForPerson } from "./common";

/** Under the 60 s after which a client that takes no progress gives up. */
const DEFAULT_SECONDS = 50;

export const waitForInput = defineViewTool({
  name: "wait_for_input",
  description: "Waits for the person's clicks and edits in your view. Gives each once, with the inputs' values.",
  input: z.object({
    scene_id: Id,
    timeout: timeoutOf(DEFAULT_SECONDS),
    after: z.number().optional().describe("Repeats the events after this seq"),
  }),
  async run({ scene_id, timeout, after }, call, hub) {
    const { key } = addressOf(call, hub, scene_id);
    const { events, values } = await waitForPerson(call, key, timeout, ({ read, unread }) =>
      [...read.filter(({ seq }) => after !== undefined && seq > after), ...unread].sort((a, b) => a.seq - b.seq),
    );
    if (events.length) return dataResult({ events, values });
    const note = (await hasScreen(key)) ? "No input yet. Later input is kept for your next call." : PANEL_CLOSED;
    return dataResult({ events, values, timed_out: true, note });
  },
});
