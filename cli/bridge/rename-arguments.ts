import { START_RUN_TOOL } from "../../lib/shared/runs/format";
import { traitsOf } from "../../lib/shared/tools/traits";
import type { JsonObject } from "../../lib/shared/util/json";
import { isObject } from "../../lib/shared/util/json";
import type { BrowserLink } from "./browser-link";

/** The fields of a view tool's arguments that lead to buttons. Rows and charts' data stay as they are. */
const ELEMENT_LISTS = ["elements", "children", "buttons", "patches", "append"];

function callsIn(holder: unknown): JsonObject[] {
  if (!isObject(holder)) return [];
  const inner = ELEMENT_LISTS.flatMap((field) => (Array.isArray(holder[field]) ? holder[field].flatMap(callsIn) : []));
  // A call with an origin has the tool's own name.
  return isObject(holder.call) && !holder.call.origin ? [holder.call, ...inner] : inner;
}

/** A built-in tool's arguments, with a run's tool and the tools of a view's buttons under the hub's names. */
export async function withHubNames(link: BrowserLink, tool: string, args: JsonObject): Promise<JsonObject> {
  if (tool === START_RUN_TOOL) return { ...args, tool: link.hubNameOf(String(args.tool)) ?? args.tool };
  if (!traitsOf(tool)?.view) return args;
  const renamed = structuredClone(args);
  const calls = callsIn(renamed);
  // The client may have the name from an earlier connection.
  if (calls.some(({ name }) => !link.hubNameOf(String(name)))) await link.list("tools/list").catch(() => {});
  for (const call of calls) call.name = link.hubNameOf(String(call.name)) ?? call.name;
  return renamed;
}
