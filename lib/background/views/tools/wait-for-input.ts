import { z } from "zod";
import { Id } from "../../../data/views/elements";
import type { ViewEvent } from "../../../data/views/entries";
import { invalid } from "../../../data/views/errors";
import { hasScreen } from "../../../data/views/places";
import { dataResult } from "../../../shared/calls/results";
import type { JsonObject } from "../../../shared/util/json";
import type { Collected } from "../wait";
import { addressOf, defineViewTool, PANEL_CLOSED, timeoutOf, waitForPerson } from "./common";

/** Under the 60 s after which a client that takes no progress gives up. */
const DEFAULT_SECONDS = 50;

/** The events of several views in the order that they happened, and the values of each view that has any. */
function merged(all: Collected[]): { events: ViewEvent[]; values: JsonObject } {
  const views = all.filter(({ events }) => events.length);
  const events = views.flatMap(({ sceneId, events }) => events.map((event) => ({ scene_id: sceneId, ...event })));
  return {
    events: events.sort((a, b) => Date.parse(a.time) - Date.parse(b.time)),
    values: Object.fromEntries(views.map(({ sceneId, values }) => [sceneId, values])),
  };
}

export const waitForInput = defineViewTool({
  name: "wait_for_input",
  description:
    "Gives the person's clicks, edits, chosen rows and requests, each once. Without scene_id, from all your views.",
  input: z.object({
    scene_id: Id.optional(),
    timeout: timeoutOf(DEFAULT_SECONDS),
    after: z.number().optional().describe("Repeats the events after this seq"),
  }),
  async run({ scene_id, timeout, after }, call, hub) {
    if (after !== undefined && !scene_id)
      throw invalid([{ path: ["after"], message: "Needs a scene_id, since each view counts its own seq." }]);
    const { key } = addressOf(call, hub, scene_id ?? "");
    const collected = await waitForPerson(call, key, timeout, ({ read, unread }) =>
      [...read.filter(({ seq }) => after !== undefined && seq > after), ...unread].sort((a, b) => a.seq - b.seq),
    );
    const { events, values } = (scene_id && collected[0]) || merged(collected);
    if (events.length) return dataResult({ events, values });
    const note = (await hasScreen(key)) ? "No input yet. Later input is kept for your next call." : PANEL_CLOSED;
    return dataResult({ events, values, timed_out: true, note });
  },
});
