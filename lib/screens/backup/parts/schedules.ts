import { z } from "zod";
import { rememberedUrl } from "../../../data/remembered/sites";
import { deleteRun, listRuns, RUN_TABLES, readRows, writeRun } from "../../../data/runs/database";
import { countRows, MAX_ROWS, type Row, Run } from "../../../shared/runs/format";
import { faultOfSchedule } from "../../../shared/runs/schedule";
import { redact, withoutHidden } from "../../../shared/schema/redact";
import type { Format } from "../../../shared/storage/format";
import { wrap } from "../../../shared/storage/format";
import type { JsonObject } from "../../../shared/util/json";
import { manage } from "../../runs/actions";
import { COPY_MARK } from "../comparer";
import type { Part } from "../part";
import { unwrapEach } from "../part";
import { mergeRows, type Table } from "./rows";

const SavedSchedule = Run.pick({
  id: true,
  title: true,
  tool: true,
  sites: true,
  client: true,
  ignoresChanges: true,
}).extend({
  cron: z.string().refine((cron) => !faultOfSchedule(cron), "it must be a cron pattern"),
  rows: z.array(z.looseObject({})).min(1).max(MAX_ROWS),
});
type SavedSchedule = z.infer<typeof SavedSchedule>;

const FORMAT: Format<SavedSchedule> = { label: "your schedules", version: 1, schema: SavedSchedule };

/** Its values without their secrets, and nothing of what it has read. */
async function savedFormOf({ id, title, tool, sites, client, ignoresChanges, schedule }: Run): Promise<SavedSchedule> {
  const rows = (await readRows(id)).map((row) => redact(row.arguments, tool.inputSchema) as JsonObject);
  // A query may hold a secret.
  const page = tool.page && rememberedUrl(tool.page);
  return { id, title, tool: { ...tool, page }, sites, client, ignoresChanges, cron: schedule?.cron ?? "", rows };
}

function rowOf(saved: JsonObject, index: number): Row {
  const { value, dropped } = withoutHidden(saved);
  const message = dropped ? "A backup holds no secrets. Enter this one again." : undefined;
  return { row: index + 1, arguments: value, status: dropped ? "not_run" : "waiting", message };
}

function addSchedule({ cron, rows: saved, ...facts }: SavedSchedule): Promise<unknown> {
  const rows = saved.map(rowOf);
  const run: Run = {
    ...facts,
    // The site that the person is shown must be the one that it would work on.
    sites: facts.tool.origin ? [facts.tool.origin] : facts.sites,
    allowed: [],
    restsOnGrant: false,
    read: [],
    state: "paused",
    pause: { cause: "imported", message: "It came from a backup. Check its values, then switch it on." },
    total: rows.length,
    counts: countRows(rows),
    createdAt: Date.now(),
    updatedAt: Date.now(),
    schedule: { cron, failures: 0, history: [] },
  };
  return writeRun(run, rows);
}

async function removeSchedules(ids: string[]): Promise<void> {
  // The worker knows only of those that it has loaded.
  for (const id of ids) await manage(id, "delete").catch(() => deleteRun(id));
}

const SCHEDULES: Table<SavedSchedule> = {
  ids: async () => (await listRuns()).map(({ id }) => id),
  async load(id) {
    const run = (await listRuns()).find((one) => one.id === id);
    return run && savedFormOf(run);
  },
  idOf: ({ id }) => id,
  // A schedule is never edited, so one with the same ID and times is the same one.
  contentOf: ({ cron }) => [cron],
  copyOf: (saved, id) => ({ ...saved, id, title: `${saved.title} (${COPY_MARK})` }),
  async add(schedules) {
    try {
      for (const saved of schedules) await addSchedule(saved);
      await manage(undefined, "load");
    } catch (error) {
      await removeSchedules(schedules.map(({ id }) => id));
      throw error;
    }
  },
  remove: removeSchedules,
};

/** Runs stay behind: they are a record of what this browser has sent. */
export const schedulesPart: Part = {
  id: "runs",
  title: "Schedules",
  tables: RUN_TABLES,
  async save({ note }) {
    const schedules = (await listRuns()).filter(({ schedule, state }) => schedule && state !== "cancelled");
    const saved = await Promise.all(schedules.map(savedFormOf));
    for (const { title, rows } of saved)
      if (rows.some((row) => withoutHidden(row).dropped)) note(`The schedule “${title}” is saved without its secrets.`);
    return saved.map((one) => wrap(FORMAT, one));
  },
  read(saved) {
    const schedules = unwrapEach(FORMAT, saved);
    return async (pending) =>
      (await mergeRows(SCHEDULES, schedules, pending)).map((effect) => (effect === "added" ? "off" : effect));
  },
};
