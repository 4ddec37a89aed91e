import type { LogEntry } from "../../data/log/entries";
import { wordFilter } from "../../shared/search/words";
import { parseJson } from "../../shared/util/json";
import { matches } from "../log/wording";
import type { Change } from "./changes";
import type { CatalogState } from "./session";
import { tabOf } from "./sources";

export type TimelineEvent = { id: string; time: number } & ({ call: LogEntry; outcome: string } | { change: Change });

export const SHOWN = { all: "Calls and changes", calls: "Calls", failed: "Failed calls", changes: "Changes" };

export interface Filter {
  shown: keyof typeof SHOWN;
  /** A client's ID. */
  client: string;
  query: string;
}

type Seen = Pick<CatalogState, "sources" | "changes">;

/** Tells whether a hub name is, or last was, another tab's. */
export function isElsewhere({ sources, changes }: Seen, tabId?: number): (address?: string) => boolean {
  if (tabId === undefined) return () => false;
  const tabs = new Map<string | undefined, number | undefined>();
  for (const change of changes.toReversed()) tabs.set(change.address, tabOf(change));
  for (const source of sources.values())
    for (const { address } of source.items.values()) tabs.set(address, tabOf(source));
  return (address) => (tabs.get(address) ?? tabId) !== tabId;
}

/** The log doesn't record tabs, so this takes the calls to the tab's origins, except those to other tabs' hub names. */
export function concernsTab(seen: Seen, tabId?: number): (call: LogEntry) => boolean {
  if (tabId === undefined) return () => true;
  const own = [...seen.changes, ...seen.sources.values()].filter((one) => tabOf(one) === tabId);
  const origins = new Set<string | undefined>(own.map(({ origin }) => origin));
  const isOfOtherTab = isElsewhere(seen, tabId);
  return ({ address, origin }) => origins.has(origin) && !isOfOtherTab(address);
}

/** Newest first. */
export function mergeEvents(calls: LogEntry[], codeOf: (call: LogEntry) => string, changes: Change[]): TimelineEvent[] {
  return [
    ...changes.map((change) => ({ id: change.id, time: change.time, change })),
    ...calls.map((call) => ({ id: call.id, time: call.time, call, outcome: codeOf(call) })),
  ].sort((a, b) => b.time - a.time);
}

const NOT_FAILED = ["ok", "running", "waiting"];

export function filterEvents(events: TimelineEvent[], { shown, client, query }: Filter): TimelineEvent[] {
  const hasWords = wordFilter(query);
  return events.filter((event) => {
    if ("change" in event) {
      const { what, kind, name, address, origin } = event.change;
      return (
        (shown === "all" || shown === "changes") && !client && hasWords(`${what} ${kind} ${name} ${address} ${origin}`)
      );
    }
    const { call, outcome } = event;
    if (shown === "changes" || (shown === "failed" && NOT_FAILED.includes(outcome))) return false;
    return (!client || call.client.id === client) && (!query || matches(call, outcome, query));
  });
}

function toExported(event: TimelineEvent): object {
  const time = new Date(event.time).toISOString();
  if ("change" in event) {
    const { what, kind, name, address, origin, before, after } = event.change;
    return { time, event: what, kind, origin, name, address, before, after };
  }
  const { kind, origin, tool: name, address, client, decision, ms, cutFrom, arguments: text } = event.call;
  const args = parseJson(text) ?? text;
  return {
    time,
    event: "call",
    kind,
    origin,
    name,
    address,
    client,
    arguments: args,
    cutFrom,
    decision,
    outcome: event.outcome,
    ms,
  };
}

/** Oldest first. */
export const exportEvents = (events: TimelineEvent[]): string =>
  JSON.stringify({ version: 1, data: events.toReversed().map(toExported) }, null, 2);
