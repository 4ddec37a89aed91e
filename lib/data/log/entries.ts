import { z } from "zod";
import { Outcome } from "../../shared/calls/outcome";
import type { Format } from "../../shared/storage/format";
import { defineDatabase } from "../storage/database";

export const KEPT_ENTRIES = 5000;
export const KEPT_ARGUMENT_CHARACTERS = 8000;

const LogEntry = z.object({
  id: z.string(),
  time: z.int().min(0).max(8.64e15),
  client: z.object({ id: z.string(), name: z.string() }),
  kind: z.enum(["tool", "prompt", "resource"]),
  /** The hub's name or URI, as the client asked for it. */
  address: z.string(),
  origin: z.string().optional(),
  /** The source's own name for it. */
  tool: z.string().optional(),
  /** JSON text, without password-like fields. */
  arguments: z.string(),
  /** The whole text's length, where it was cut. */
  cutFrom: z.number().optional(),
  /** A `Permit`, or `asked`, `denied`, `hidden` or `refused`. */
  decision: z.string(),
  /** `ok`, `tool_error` or one of the hub's error codes. Absent while the call runs. */
  outcome: z.string().optional(),
  /** How it ended, without the site's words. Absent while the call runs, and in entries of earlier releases. */
  ending: Outcome.pick({ status: true, message: true, steps: true, stepCount: true }).optional(),
  /** What a screen gave as the call's `CALL_KEY`, to learn later how it ended. */
  key: z.string().optional(),
  ms: z.number().optional(),
});

export type LogEntry = z.infer<typeof LogEntry>;

/**
 * One row holds the entries of one write, and the whole part of its key counts all calls so far.
 * A later entry replaces one with its ID.
 */
export const BATCH: Format<LogEntry[]> = { label: "the activity log", version: 1, schema: z.array(LogEntry) };
export const BATCHES = "batches";

export const logDatabase = defineDatabase({
  name: "activity",
  label: BATCH.label,
  upgrades: [(db) => db.createObjectStore(BATCHES)],
});
