import type { ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import { isRisky } from "../../shared/policy/decide";
import type { JsonObject } from "../../shared/util/json";
import { hasCardNumber } from "../../shared/util/secrets";
import type { Catalog, Entry } from "./catalog";
import type { Source, Target } from "./source";

/** Getting a prompt or reading a resource. */
export function readingTarget(catalog: Catalog, source: Source, name: string, hasArguments: boolean): Target {
  const url = source.place?.url;
  return {
    origin: source.origin,
    tabId: source.place?.tabId,
    tool: name,
    url,
    readOnly: true,
    risky: false,
    hasArguments,
    isUnchanged: () => catalog.listings.has(source) && source.place?.url === url,
    sync: () => source.sync?.(),
  };
}

export const SENDS_CARD = "This sends a form that holds a card number.";

const hasCardAmong = (args: JsonObject): boolean => Object.values(args).some((value) => hasCardNumber(String(value)));

export function toolTarget(catalog: Catalog, entry: Entry, args: JsonObject): Target {
  const { source, item, definition, address } = entry;
  const target = readingTarget(catalog, source, item.name, Object.keys(args).length > 0);
  const isSameDocument = target.isUnchanged;
  return Object.assign(target, {
    title: definition.title as string | undefined,
    description: definition.description as string | undefined,
    readOnly: !!(definition.annotations as ToolAnnotations | undefined)?.readOnlyHint,
    risky: isRisky(definition),
    alwaysAsks: item.via === "form" && hasCardAmong(args) ? SENDS_CARD : undefined,
    isUnchanged() {
      // Frameworks register a tool afresh as they render, which changes nothing that the person was shown.
      const now = catalog.find("tool", address);
      return isSameDocument() && (!now || (now.source === source && isRisky(now.definition) === target.risky));
    },
  });
}

export const isJudgedAlike = (a: Target, b: Target): boolean =>
  a.origin === b.origin && a.url === b.url && a.readOnly === b.readOnly && a.risky === b.risky;
