import type { CallToolResult, ReadResourceResult } from "@modelcontextprotocol/sdk/types.js";
import { PERSON_ID } from "../policy/decide";
import { CHAT_ID } from "../policy/permissions";
import { APP_KEY, type AppStamp, appUriOf, isAppUri, isVisibleTo } from "../protocol/apps";
import { type Catalog, type Entry, handleOf } from "./catalog";
import type { Caller } from "./client";
import type { Source } from "./source";

/** Whether a tool is meant for this caller, by `_meta.ui.visibility`. The person gets every tool. */
export const isFor = ({ client, app }: Caller, { definition }: Entry): boolean =>
  client.id === PERSON_ID || isVisibleTo(app ? "app" : "model", definition);

/** An app calls tools by their own names, and only those of the source that it came from. */
export function findTool(catalog: Catalog, { app }: Caller, name: string): Entry | undefined {
  if (!app) return catalog.find("tool", name);
  const source = catalog.findOwner(app);
  return source && catalog.shelves.get(source)?.entries.get(`tool ${name}`);
}

const holdsApp = (result: CallToolResult | ReadResourceResult): boolean =>
  Array.isArray(result.content)
    ? (result as CallToolResult).content.some((part) => part.type === "resource" && isAppUri(part.resource.uri))
    : (result as ReadResourceResult).contents.some((part) => isAppUri(part.uri));

/** Tells Tabwire's own screens which source an app in this result belongs to. A source can't say that itself. */
export function stampApp<Result extends CallToolResult | ReadResourceResult>(
  result: Result,
  { client, app }: Caller,
  { source, name, tool = {} }: { source: Source; name: string; tool?: Entry["definition"] },
): Result {
  const uri = appUriOf(tool);
  const isScreen = client.id === PERSON_ID || (client.id === CHAT_ID && !app);
  if (!isScreen || !source.origin || !(uri || holdsApp(result))) return result;
  const stamp: AppStamp = { id: crypto.randomUUID(), handle: handleOf(source), origin: source.origin, name, uri };
  return { ...result, _meta: { ...result._meta, [APP_KEY]: stamp } };
}
