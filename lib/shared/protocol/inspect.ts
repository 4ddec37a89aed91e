import { z } from "zod";
import { isObject, type JsonObject } from "../util/json";

/** MCP methods that only the person's connection has. To any other client they don't exist. */
export const INSPECT = {
  /** Gives `Changes` since this connection last asked, or everything for `{ fresh: true }`. It starts the notices. */
  changes: "tabwire/inspect/changes",
  /** Gives the `PageSources` of `{ source }`. */
  scripts: "tabwire/inspect/scripts",
  /** A notice that there are changes to ask for. */
  changed: "notifications/tabwire/inspect/changed",
  /** A notice with `Traffic`. */
  traffic: "notifications/tabwire/inspect/traffic",
} as const;

/** Kept as it came: a copy would lose a parameter named `__proto__`. */
const Json = z.custom<JsonObject>(isObject);
const Via = z.enum(["current", "older", "form", "server"]).optional();

const ListedItem = z.object({
  kind: z.enum(["tool", "prompt", "resource", "template"]),
  /** The source's own name or URI. */
  name: z.string(),
  /** The hub's. */
  address: z.string(),
  via: Via,
  /** As clients get it, but for `_meta["tabwire/source"]`. */
  definition: Json,
  /** A tool's annotations as the source wrote them. */
  givenHints: z.unknown().optional(),
  /** The member that the source wrote in place of `inputSchema`. */
  misplacedSchema: z.string().optional(),
});

const LeftOutItem = z.object({
  kind: z.enum([...ListedItem.shape.kind.options, "problem"]),
  name: z.string(),
  via: Via,
  error: z.string(),
});

const SourceFacts = z.object({
  /** Lasts as long as the source does in this worker. */
  id: z.string(),
  origin: z.string(),
  place: z.object({ tabId: z.number(), frameId: z.number(), url: z.string() }).optional(),
  /** An embedded app's title, and the tab of the page that it came from. */
  meta: z.object({ app: z.string().optional(), tabId: z.number().optional() }).optional(),
  supplied: z.boolean().optional(),
  sleep: z.enum(["frozen", "discarded", "busy"]).optional(),
  leftOut: z.array(LeftOutItem),
});

export const Changes = z.object({
  /** What was sent before no longer counts. */
  fresh: z.boolean(),
  sources: z.array(z.object({ facts: SourceFacts, put: z.array(ListedItem), drop: z.array(z.string()) })),
  gone: z.array(z.string()),
  more: z.boolean(),
});

export const PageSources = z.object({
  /** Those that mention `modelContext`. An inline one has no URL. */
  scripts: z.array(z.object({ url: z.string().optional(), text: z.string() })),
  unread: z.number(),
});

const WireMessage = z.object({
  time: z.number(),
  connection: z.string(),
  client: z.object({ id: z.string(), name: z.string() }),
  from: z.enum(["client", "hub"]),
  /** JSON of the message's `id`. */
  id: z.string().optional(),
  method: z.string().optional(),
  /** The name or URI that a request asks for. */
  address: z.string().optional(),
  /** The request's entry in the activity log. */
  logId: z.string().optional(),
  failed: z.boolean(),
  text: z.string(),
  /** The whole text's length, where it was cut. */
  cutFrom: z.number().optional(),
});

export const Traffic = z.object({ messages: z.array(WireMessage) });

export type ListedItem = z.infer<typeof ListedItem>;
export type LeftOutItem = z.infer<typeof LeftOutItem>;
export type SourceFacts = z.infer<typeof SourceFacts>;
export type Changes = z.infer<typeof Changes>;
export type PageSources = z.infer<typeof PageSources>;
export type WireMessage = z.infer<typeof WireMessage>;

/** The same as a client's `Entry.key`. */
export const keyOfItem = ({ kind, address }: Pick<ListedItem, "kind" | "address">): string => `${kind} ${address}`;
