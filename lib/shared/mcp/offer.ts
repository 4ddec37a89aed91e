import { ErrorCode, McpError, PaginatedResultSchema } from "@modelcontextprotocol/sdk/types.js";
import type { Item, ItemKind, Offer } from "../protocol/frame";
import { MAX_DEFINITION_DEPTH, MAX_TOOLS_PER_FRAME } from "../protocol/limits";
import { exceedsDepth, isObject, type JsonObject } from "../util/json";
import { pagesOf } from "./pages";

const LISTS: [capability: string, method: string, field: string, kind: ItemKind, key: string][] = [
  ["tools", "tools/list", "tools", "tool", "name"],
  ["prompts", "prompts/list", "prompts", "prompt", "name"],
  ["resources", "resources/list", "resources", "resource", "uri"],
  ["resources", "resources/templates/list", "resourceTemplates", "template", "uriTemplate"],
];
const PAGE_MS = 10_000;
const MAX_PAGES = 200;
/** More items than the limit are read, so that the catalog can replace invalid ones and report the excess. */
const MAX_ITEMS = MAX_TOOLS_PER_FRAME + 100;
const MAX_NAME = 2048;
const MAX_LIST_CHARACTERS = 32 * 1024 * 1024;

/** The part of an SDK client that lists need. */
export interface Lister {
  request(
    request: { method: string; params: JsonObject },
    schema: typeof PaginatedResultSchema,
    options: { timeout: number },
  ): Promise<JsonObject & { nextCursor?: string }>;
}

function itemOf(kind: ItemKind, key: string, definition: unknown): Item {
  const name = isObject(definition) ? definition[key] : undefined;
  if (typeof name !== "string" || name.length > MAX_NAME)
    return { kind: "problem", name: `a ${kind}`, error: `Its ${key} is missing or too long.` };
  return exceedsDepth(definition, MAX_DEFINITION_DEPTH)
    ? { kind, name, error: `Its definition is over the limit of ${MAX_DEFINITION_DEPTH} levels deep.` }
    : { kind, name, via: "server", definition };
}

async function readList(lister: Lister, [, method, field, kind, key]: (typeof LISTS)[number]): Promise<Item[]> {
  const items: Item[] = [];
  let size = 0;
  let pages = 0;
  const request = (params: JsonObject) =>
    lister.request({ method, params }, PaginatedResultSchema, { timeout: PAGE_MS });
  for await (const page of pagesOf(request)) {
    const listed = page[field];
    if (!Array.isArray(listed)) return [...items, { kind: "problem", name: method, error: "The answer held no list." }];
    for (const definition of listed) {
      const item = itemOf(kind, key, definition);
      size += JSON.stringify(item).length;
      if (items.push(item) > MAX_ITEMS) return items;
    }
    if (page.nextCursor && (++pages >= MAX_PAGES || size >= MAX_LIST_CHARACTERS))
      return [
        ...items,
        { kind: "problem", name: method, error: `It is over the limit of ${MAX_PAGES} pages or 32 MB.` },
      ];
  }
  return items;
}

/** All that an MCP server lists, for the catalog to check. A list that it answers with an error spoils no other. */
export async function readItems(lister: Lister, capabilities: JsonObject = {}): Promise<Item[]> {
  const lists = LISTS.filter(([capability]) => capabilities[capability]).map((list) =>
    readList(lister, list).catch((error: unknown): Item[] => {
      if (!(error instanceof McpError) || error.code === ErrorCode.ConnectionClosed) throw error;
      if (error.code === ErrorCode.MethodNotFound) return [];
      return [{ kind: "problem", name: list[1], error: error.message.slice(0, 500) }];
    }),
  );
  return (await Promise.all(lists)).flat();
}

export const keyOfItem = ({ kind, name }: Pick<Item, "kind" | "name">): string => `${kind} ${name}`;

/** Turns each whole list into what has changed since the one before. Of two items with one name, the first counts. */
export function trackChanges(): (items: Item[]) => Pick<Offer, "put" | "drop"> {
  let known = new Map<string, { item: Item; json: string }>();
  return (items) => {
    const before = known;
    known = new Map();
    for (const item of items)
      if (!known.has(keyOfItem(item))) known.set(keyOfItem(item), { item, json: JSON.stringify(item) });
    return {
      put: [...known].flatMap(([key, { item, json }]) => (before.get(key)?.json === json ? [] : [item])),
      drop: [...before].flatMap(([key, { item }]): Offer["drop"] => (known.has(key) ? [] : [[item.kind, item.name]])),
    };
  };
}
