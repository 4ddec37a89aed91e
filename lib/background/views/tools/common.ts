import { type ZodType, z } from "zod";
import { setAttention } from "../../../data/views/attention";
import { currentNumber } from "../../../data/views/database";
import { failedDrawings } from "../../../data/views/drawn";
import { type Address, drawVersion } from "../../../data/views/edits";
import { allOf, type Element, Id, Label } from "../../../data/views/elements";
import { ViewError } from "../../../data/views/errors";
import { viewKeyOf } from "../../../data/views/key";
import { MAX_WAIT_SECONDS } from "../../../data/views/limits";
import { mismatchIn } from "../../../data/views/mismatch";
import { ignoredFields, type Locate, parseElements } from "../../../data/views/parse";
import { hasScreen } from "../../../data/views/places";
import { HubError, invalidArguments, NOT_RUN } from "../../../shared/calls/errors";
import type { BuiltInName } from "../../../shared/tools/traits";
import type { JsonObject } from "../../../shared/util/json";
import type { Hub } from "../../hub/hub";
import type { CallContext } from "../../hub/source";
import { type BuiltInTool, defineTool } from "../../tools/tool";
import { type Collected, type Wait, waitForEvents } from "../wait";
import { wireButtons } from "../wire";

export const PANEL_CLOSED =
  "The side panel is closed, so the person can't see it now. It is saved and the toolbar badge says so. Ask them to open Tabwire.";

export const VIEW_FIELDS = { scene_id: Id, title: Label.optional() };

/** A list that `parseElements` checks, and that clients are told holds `items`. */
export const listOf = (items: JsonObject): ZodType<unknown[]> => z.array(z.unknown()).meta({ items });

export const timeoutOf = (seconds: number): ZodType<number> =>
  z.number().min(0).default(seconds).describe(`Seconds, up to ${MAX_WAIT_SECONDS}`);

export function defineViewTool<Args>(tool: {
  name: BuiltInName;
  description: string;
  input: ZodType<Args>;
  run(args: Args, call: CallContext, hub: Hub): Promise<unknown>;
}): BuiltInTool {
  return defineTool({
    ...tool,
    annotations: { destructiveHint: false, openWorldHint: false },
    run(args, { call, hub }) {
      call.markSent();
      return tool.run(args, call, hub).catch((error) => {
        if (!(error instanceof ViewError)) throw error;
        throw error.issues.length ? invalidArguments(error.issues) : new HubError(error.code, error.message, NOT_RUN);
      });
    },
  });
}

export function addressOf({ caller: { client, chat, scope } }: CallContext, hub: Hub, viewId: string): Address {
  const read = [...hub.gate.scopes.get(scope).read];
  return { key: viewKeyOf(client.id, chat?.id, viewId), sceneId: viewId, client, read };
}

/** A chat draws its views at once, and its model rarely waits for events. So its result says what failed. */
export async function drawingFaults({ caller }: CallContext, key: string, ids: string[]): Promise<string[]> {
  const failed = caller.chat && ids.length ? await failedDrawings(key, ids) : [];
  return failed.map(({ id, message }) => `"${id}" can't be drawn: ${message}`);
}

/** Says which columns and fields of these elements are in no row. */
export const blanksIn = (elements: Element[]): string[] =>
  elements.flatMap((element) => {
    const { missing, keys } = mismatchIn(element) ?? {};
    if (!missing) return [];
    return `"${element.id}" shows nothing for ${JSON.stringify(missing)}: its rows' keys are ${JSON.stringify(keys)}.`;
  });

/** Without those in tabs and collapsibles, which are drawn when the person opens them. */
export const drawingsIn = (elements: Element[]): string[] =>
  elements.flatMap((element) => {
    if (element.kind === "group") return drawingsIn(element.children);
    return ["chart", "diagram", "svg"].includes(element.kind) ? element.id : [];
  });

/** Draws a new version, and says so without repeating its data. `namesIds` is for elements whose IDs were made up here. */
export async function draw(
  call: CallContext,
  hub: Hub,
  { scene_id, title = scene_id }: { scene_id: string; title?: string },
  given: unknown[],
  { locate = (path) => ["elements", ...path], namesIds }: { locate?: Locate; namesIds?: boolean } = {},
): Promise<string> {
  const elements = wireButtons(hub.catalog, call, parseElements(given, locate), locate);
  const view = await drawVersion(addressOf(call, hub, scene_id), { title, elements, isForm: false });
  const ignored = ignoredFields(given, elements).slice(0, 10);
  const ids = allOf(elements).map(({ id }) => id);
  return [
    `Drew version ${currentNumber(view)} of "${scene_id}".`,
    namesIds && `Element IDs: ${ids.slice(0, 50).join(", ")}.`,
    ignored.length && `Ignored unknown fields: ${ignored.join(", ")}.`,
    ...blanksIn(allOf(elements)).slice(0, 10),
    ...((await hasScreen(view.key)) ? await drawingFaults(call, view.key, drawingsIn(elements)) : [PANEL_CLOSED]),
  ]
    .filter(Boolean)
    .join(" ");
}

/** Nothing may be awaited between this and the tool's result, or events could be lost. */
export async function waitForPerson(
  call: CallContext,
  key: string,
  seconds: number,
  choose: Wait["choose"],
): Promise<Collected[]> {
  call.signal.throwIfAborted();
  function onWait(): void {
    setAttention(key, "waiting").catch(() => {});
    call.progress({ person: true, message: "Waiting for the person to answer in the view." });
  }
  return waitForEvents({ key, seconds: Math.min(seconds, MAX_WAIT_SECONDS), choose, signal: call.signal, onWait });
}
