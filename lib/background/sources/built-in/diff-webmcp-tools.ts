import { z } from "zod";
import { sessionTable } from "../../../data/storage/session";
import { HubError } from "../../../shared/calls/errors";
import { dataResult } from "../../../shared/calls/results";
import { hash32 } from "../../../shared/util/hash";
import type { JsonObject } from "../../../shared/util/json";
import { isFor } from "../../hub/apps";
import type { Entry } from "../../hub/catalog";
import type { ToolContext } from "../../hub/hub";
import { defineTool } from "../../tools/tool";

const FIELDS = ["title", "description", "inputSchema", "outputSchema", "annotations"];
const SHOWN_CHANGES = 200;

/** A tool's name and origin, then a hash of each of its fields. */
type Fingerprint = [name: string, origin: string, ...hashes: number[]];

const lastSeen = sessionTable<Fingerprint[]>("diff");

const fingerprintOf = ({ address, source, definition }: Entry): Fingerprint => [
  address,
  source.origin,
  ...FIELDS.map((field) => hash32(JSON.stringify(definition[field] ?? null))),
];

async function diff({ hub, call }: ToolContext): Promise<JsonObject> {
  const client = call.caller.client.id;
  const seen = new Map((await lastSeen.load()).get(client)?.map((fingerprint) => [fingerprint[0], fingerprint]));
  const visible = hub.catalog.list("tool", ({ origin }) => !!origin && call.sees(origin));
  const entries = [...visible.filter((entry) => isFor(call.caller, entry))];
  const changes = { added: [] as JsonObject[], removed: [] as JsonObject[], changed: [] as JsonObject[] };
  let count = 0;
  // What doesn't fit stays unseen, and so comes with the next answer.
  function report(kind: keyof typeof changes, change: JsonObject): boolean {
    const fits = ++count <= SHOWN_CHANGES;
    if (fits) changes[kind].push(change);
    return fits;
  }

  const offered = new Set(entries.map(({ address }) => address));
  for (const [name, site] of seen.values())
    if (!offered.has(name) && (!call.sees(site) || report("removed", { name, site }))) seen.delete(name);
  for (const entry of entries) {
    const fingerprint = fingerprintOf(entry);
    const [name, site] = fingerprint;
    const before = seen.get(name);
    const fields = FIELDS.filter((_field, index) => before?.[index + 2] !== fingerprint[index + 2]);
    const description = String(entry.definition.description ?? "").slice(0, 200);
    if (!fields.length) continue;
    const isReported = before
      ? report("changed", { name, site, fields })
      : report("added", { name, site, description });
    if (isReported) seen.set(name, fingerprint);
  }
  if (!(await lastSeen.put(client, [...seen.values()])))
    throw new HubError("internal", "There are too many tools to keep track of. Use find_tools instead.");
  return { ...changes, more: Math.max(0, count - SHOWN_CHANGES) };
}

export const diffWebmcpTools = defineTool({
  name: "diff_webmcp_tools",
  description:
    "Lists the sites' tools added, removed or changed since you last asked. Ask again while `more` is above 0.",
  input: z.object({}),
  async run(_args, context) {
    await context.hub.refresh();
    return dataResult(await navigator.locks.request("diff", () => diff(context)));
  },
});
