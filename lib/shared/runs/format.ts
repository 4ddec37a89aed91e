import { z } from "zod";
import { Status } from "../calls/outcome";

export const MAX_ROWS = 50_000;
export const START_RUN_TOOL = "start_run";
export const GET_RUN_TOOL = "get_run";
export const CHANGE_RUN_TOOL = "change_run";
/** No client lists it, and only the person may call it. */
export const MANAGE_RUN_TOOL = "manage_run";

const Arguments = z.record(z.string(), z.unknown());

/** A row is `pending` from just before its first step until its outcome is stored. */
export const RowStatus = z.enum([...Status.options, "waiting"]);

export const Row = z.object({
  /** Counted from 1 among the rows that were given, so one that was skipped leaves a gap. */
  row: z.int(),
  arguments: Arguments,
  status: RowStatus,
  /** In the site's own words, where it had any. */
  message: z.string().optional(),
  /** What the tool gave or the recipe read. */
  result: z.string().optional(),
  /** One of its steps sent the site something that it may have kept. */
  submitted: z.boolean().optional(),
  hasPicture: z.boolean().optional(),
});

/** The person's answers to what a cell could mean. Without one, such a cell doesn't fit. */
export const Conventions = z.object({
  decimalMark: z.enum([".", ","]).optional(),
  dateOrder: z.enum(["day first", "month first"]).optional(),
});

const Counts = z.record(RowStatus, z.int());

const Schedule = z.object({
  cron: z.string(),
  /** Absent while it is switched off. */
  nextAt: z.number().optional(),
  /** When the time that is under way began. */
  startedAt: z.number().optional(),
  /** How many times in a row it has failed. */
  failures: z.int(),
  /** Newest first. */
  history: z.array(z.object({ at: z.number(), counts: Counts, changed: z.boolean(), message: z.string().optional() })),
});

const PauseCause = z.enum([
  "person",
  "client",
  "failures",
  "sign_in",
  "denied",
  "revoked",
  "changed",
  "restart",
  "storage",
  "imported",
  "trial",
]);

export const Run = z.object({
  id: z.string(),
  /** The tool's name for people. */
  title: z.string(),
  /** `address` is the hub's name at the start. A recipe has no `origin`, and has a `revision`. */
  tool: z.object({
    address: z.string(),
    origin: z.string().optional(),
    name: z.string(),
    /** The page that offered a site's tool, to open when no tab has it. */
    page: z.string().optional(),
    revision: z.string().optional(),
    inputSchema: Arguments,
  }),
  sites: z.array(z.string()),
  /** Who started it. Each row is judged and logged as theirs. */
  client: z.object({ id: z.string(), name: z.string() }),
  chat: z.string().optional(),
  /** The reasons for asking every time that the person has allowed for all its rows. */
  allowed: z.array(z.string()),
  /** A grant or full trust covered it, so it pauses when that goes. */
  restsOnGrant: z.boolean(),
  /** The further sites whose words may be in its results. */
  read: z.array(z.string()),
  state: z.enum(["running", "paused", "finished", "cancelled", "scheduled"]),
  /** Why it is paused. `message` is for the person. */
  pause: z.object({ cause: PauseCause, message: z.string() }).optional(),
  /** The running row waits for the person's approval, or for their turn in its tab. */
  waitsFor: z.enum(["approval", "turn"]).optional(),
  /** It has ended, paused or changed in a way that the person hasn't looked at yet. */
  isUnseen: z.boolean().optional(),
  total: z.int(),
  counts: Counts,
  /** A moving average, for the time that is left. */
  msPerRow: z.number().optional(),
  createdAt: z.number(),
  updatedAt: z.number(),
  conventions: Conventions.optional(),
  /** It pauses after this row, until it is resumed from there. */
  trialRow: z.int().optional(),
  schedule: Schedule.optional(),
  /** The person isn't told when the schedule's result changes. */
  ignoresChanges: z.boolean().optional(),
});

export type RowStatus = z.infer<typeof RowStatus>;
export type Row = z.infer<typeof Row>;
export type Conventions = z.infer<typeof Conventions>;
export type Counts = z.infer<typeof Counts>;
export type Run = z.infer<typeof Run>;
export type Pause = NonNullable<Run["pause"]>;

export function countRows(rows: Row[]): Counts {
  const counts = Object.fromEntries(RowStatus.options.map((status) => [status, 0])) as Counts;
  for (const { status } of rows) counts[status]++;
  return counts;
}

export const countEnded = ({ total, counts }: Run): number => total - counts.waiting - counts.pending;

export const isActive = ({ state }: Run): boolean => state === "running" || state === "scheduled";

/** Whether running the row again can't enter anything twice. */
export const isSafeToRetry = ({ status, submitted }: Row): boolean =>
  (status === "refused" || status === "not_run") && !submitted;

/** One name for a tool, whichever tab offers it. */
export const keyOfTool = ({ origin = "", name }: Pick<Run["tool"], "origin" | "name">): string => `${origin} ${name}`;
