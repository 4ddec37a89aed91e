import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import {
  BATCH,
  BATCHES,
  KEPT_ARGUMENT_CHARACTERS,
  KEPT_ENTRIES,
  type LogEntry,
  logDatabase,
} from "../../data/log/entries";
import { outcomeOf } from "../../shared/calls/outcome";
import type { ErrorCode } from "../../shared/protocol/contract";
import { ERROR_KEY } from "../../shared/protocol/contract";
import { redact } from "../../shared/schema/redact";
import type { Wrapped } from "../../shared/storage/format";
import type { JsonObject } from "../../shared/util/json";
import { isObject, parseJson } from "../../shared/util/json";
import { batched } from "../../shared/util/time";
import { hideInArguments, hideInOutcome } from "./secret-values";

const WRITE_DELAY_MS = 150;
/** A row that only brings earlier entries up to date needs a key of its own, without counting as an entry. */
const UPDATE_STEP = 2 ** -16;

/** An entry as the call path fills it in. The costly parts are left for the write. */
export interface OpenLogEntry extends Omit<LogEntry, "id" | "arguments" | "cutFrom"> {
  id?: string;
  args: JsonObject;
  schema?: unknown;
  secrets?: string[];
  /** The values to hide wherever they are, as far as that is known when the entry is written. */
  secretValues?(): string[];
}

export const redactedArguments = ({ args, schema, secrets }: OpenLogEntry): unknown =>
  redact(args, secrets ? undefined : schema, secrets);

/** The names of the arguments that the log keeps as they are. */
export function harmlessArguments(logEntry: OpenLogEntry): string[] {
  const kept = parseJson(argumentsText(logEntry, logEntry.secretValues?.() ?? []));
  if (!isObject(kept)) return [];
  return Object.keys(kept).filter((name) => JSON.stringify(kept[name]) === JSON.stringify(Object(logEntry.args)[name]));
}

function argumentsText(logEntry: OpenLogEntry, secretValues: string[]): string {
  try {
    const redacted = redactedArguments(logEntry);
    return JSON.stringify(secretValues.length ? hideInArguments(redacted, secretValues) : redacted);
  } catch {
    return '"(too deep to keep)"';
  }
}

function toEntry(logEntry: OpenLogEntry): LogEntry {
  const { id = "", time, client, kind, address, origin, tool, decision, outcome, key, ms } = logEntry;
  const secretValues = logEntry.secretValues?.() ?? [];
  const ending = logEntry.ending && hideInOutcome(logEntry.ending, secretValues);
  const text = argumentsText(logEntry, secretValues);
  const cutFrom = text.length > KEPT_ARGUMENT_CHARACTERS ? text.length : undefined;
  const kept = {
    address: address.slice(0, 500),
    tool: tool?.slice(0, 500),
    arguments: text.slice(0, KEPT_ARGUMENT_CHARACTERS),
  };
  return { id, time, client, kind, origin, decision, outcome, ending, key, ms, cutFrom, ...kept };
}

/** Writes the activity log in batches, off the call's path. A slow call is written as it starts, and again as it ends. */
export class LogWriter {
  readonly startedAt = Date.now();
  #due = new Set<OpenLogEntry>();
  #count = 0;
  #countWritten = 0;

  add(logEntry: OpenLogEntry): void {
    logEntry.id ??= `${this.startedAt}-${++this.#count}`;
    this.#due.add(logEntry);
    this.#writeSoon();
  }

  /** A screen may ask at once how a call that was cut off has ended, so that is written without delay. */
  finish(logEntry: OpenLogEntry, result: CallToolResult, wasCutOff: boolean): void {
    const { status, message, steps, stepCount } = outcomeOf(result);
    const code = result._meta?.[ERROR_KEY] as ErrorCode | undefined;
    // A site's words may repeat a secret that it was sent.
    logEntry.ending = { status, message: status === "refused" ? undefined : message, steps, stepCount };
    logEntry.outcome = code ?? (result.isError ? (status === "refused" ? "tool_error" : "bad_result") : "ok");
    logEntry.ms = Date.now() - logEntry.time;
    // Cancel on Chrome's bar has this code too, and comes after the call was allowed.
    if (code === "denied" && logEntry.decision === "asked") logEntry.decision = "denied";
    if (!logEntry.id) return;
    this.add(logEntry);
    if (wasCutOff && logEntry.key) this.#write();
  }

  readonly #writeSoon = batched(WRITE_DELAY_MS, () => this.#write());

  #write(): void {
    if (!this.#due.size) return;
    const data = [...this.#due].slice(-KEPT_ENTRIES).map(toEntry);
    const row: Wrapped = { version: BATCH.version, data };
    const added = Math.min(this.#count - this.#countWritten, data.length);
    this.#countWritten = this.#count;
    this.#due.clear();
    // A storage failure is already shown on every screen.
    logDatabase
      .write(async (db) => {
        const { store, done } = db.transaction(BATCHES, "readwrite", { durability: "relaxed" });
        const last = Number((await store.openKeyCursor(null, "prev"))?.key ?? 0);
        const key = added ? Math.floor(last) + added : last + UPDATE_STEP;
        await Promise.all([store.put(row, key), store.delete(IDBKeyRange.upperBound(key - KEPT_ENTRIES)), done]);
      })
      .catch(() => {});
  }
}
