import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { scopeTable } from "../../data/policy/scopes";
import { canSee, isRisky, type Reach } from "../../shared/policy/decide";
import type { Grant, Permissions } from "../../shared/policy/permissions";
import { ruleFor } from "../../shared/policy/permissions";
import { sourceOf } from "../../shared/protocol/contract";
import { lazy } from "../../shared/util/lazy";
import { coalesced, createStore, type Store } from "../../shared/util/store";
import { placeName, siteName } from "./wording";

export interface GrantableTool {
  key: string;
  origin: string;
  name: string;
  risky: boolean;
}

/** The sites' tools that would ask before they run, each once however many tabs offer it. */
export function grantableTools(tools: Tool[]): GrantableTool[] {
  const found = new Map<string, GrantableTool>();
  for (const tool of tools) {
    const source = sourceOf(tool);
    const risky = isRisky(tool);
    if (!source || (tool.annotations?.readOnlyHint && !risky)) continue;
    const { origin, name } = source;
    const key = `${origin} ${name}`;
    if (!found.get(key)?.risky) found.set(key, { key, origin, name, risky });
  }
  return [...found.values()].sort((a, b) => a.key.localeCompare(b.key));
}

const siteText = (origin: string, reach: Reach): string =>
  `${reach === "act" ? "Reading and acting" : "Reading"} on ${origin}`;

/** A recipe's grant is kept under its name and revision. A site may have an @ in its own tool's name. */
export const grantedTool = ({ tool, owner }: Pick<Grant, "tool" | "owner">): string =>
  owner === "tabwire" ? tool.replace(/@.*/, "") : tool;

export const grantText = ({ tool, origin, owner }: Pick<Grant, "tool" | "origin" | "owner">): string =>
  owner === "any"
    ? siteText(origin, "act")
    : `${grantedTool({ tool, owner })} on ${origin}${owner === "tabwire" ? " (built in)" : ""}`;

export const UNKNOWN_OWNER =
  "You will be asked again: this grant doesn't say whether it is for the site's tool or the built-in one.";

export const crossingText = (from: string, to: string): string => `From ${placeName(from)} to ${to}`;

/** By client, a line for each thing that any of its chats or connections is allowed. */
export type ForNow = { byClient: Map<string, string[]> };

function watchForNow(): Store<ForNow> {
  const store = createStore<ForNow>({ byClient: new Map() });
  const read = coalesced(async () => {
    const byClient = new Map<string, string[]>();
    for (const { client, sites, grants, crossings } of (await scopeTable.load()).values()) {
      const lines = new Set([
        ...(byClient.get(client) ?? []),
        ...sites.map(([origin, reach]) => siteText(origin, reach)),
        ...grants.map(([origin, tool, owner]) => grantText({ origin, tool, owner })),
        ...crossings.map(([from, to]) => crossingText(from, to)),
      ]);
      if (lines.size) byClient.set(client, [...lines]);
    }
    store.update({ byClient });
  });
  scopeTable.onChange(read);
  void read();
  return store;
}

/** What has been allowed for now, live. */
export const allowedForNow = lazy(watchForNow);

/** Why a grant for this client would do nothing on that site, if so. */
export function whyGrantIsIdle(all: Permissions, client: string, origin: string): string | undefined {
  if (canSee(all, client, origin)) return undefined;
  const rule = ruleFor(all, client);
  if (rule?.access !== "granted") return "You haven't allowed this client.";
  return rule.sites === "all" || rule.sites.includes(origin)
    ? `You have blocked ${siteName(origin)}. Unblock it under Sites first.`
    : `${siteName(origin)} isn't among the sites that you chose for this client. Add it under Clients first.`;
}
