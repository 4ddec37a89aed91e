import type { LogEntry } from "../../data/log/entries";
import type { Via } from "../../shared/protocol/frame";
import type { LeftOutItem, ListedItem, SourceFacts } from "../../shared/protocol/inspect";
import { tokensInText } from "../../shared/util/tokens";

const VIA_NAMES: Record<Via, string> = {
  current: "Current API (document.modelContext)",
  older: "Older API (navigator.modelContext)",
  form: "Form (toolname)",
  server: "Page server (MCP over postMessage)",
};

export const SLEEP_NOTES: Record<NonNullable<SourceFacts["sleep"]>, string> = {
  frozen: "Chrome has frozen this tab. A call wakes it.",
  discarded: "Chrome has discarded this tab. A call loads it again.",
  busy: "This tab isn't responding. It may be showing a dialog, or be paused in the debugger.",
};

export function registrationOf({ origin, place, meta }: SourceFacts, via?: Via): string {
  if (place) return via ? VIA_NAMES[via] : "Its page";
  if (meta?.app !== undefined) return "Embedded app";
  return origin ? "Remote MCP server" : "Built in";
}

export type Cause = "removed-api" | "description" | "schema" | "other";

/** Sorts the reasons that the page script and the hub give, so that each goes to one rule. */
export function causeOf({ kind, name, error }: LeftOutItem): Cause {
  if (kind === "problem" && name.startsWith("navigator.modelContext.")) return "removed-api";
  if (/^Description is required|has no ('description'|tooldescription)/.test(error)) return "description";
  return /(in|out)putSchema|JSON Schema/.test(error) ? "schema" : "other";
}

export function leftOutLabel(item: LeftOutItem): string {
  if (item.kind !== "problem") return "Left out";
  return causeOf(item) === "removed-api" ? "Removed API" : "Registration failed";
}

/** Of the parts of a definition that a model is sent. */
export function estimateTokens({ definition: { name, description, inputSchema } }: ListedItem): number {
  return tokensInText(JSON.stringify({ name, description, inputSchema }));
}

/** A hub name can pass to another origin once the browser restarts, so the origin must agree too. */
export function callsTo(log: LogEntry[], { origin }: SourceFacts, { kind, name, address }: ListedItem): LogEntry[] {
  const prefix = kind === "template" ? address.split("{")[0] : undefined;
  const isAsked = (entry: LogEntry): boolean =>
    prefix ? entry.address.startsWith(prefix) : entry.kind === kind && entry.address === address;
  // A built-in tool is logged under the site that it acts on.
  return log.filter(
    (entry) => isAsked(entry) && (!origin || (entry.origin === origin && (!!prefix || entry.tool === name))),
  );
}
