import { z } from "zod";
import type { StoredFile } from "../../data/files/database";
import { getFile, ownerKey } from "../../data/files/database";
import { readPageOfRows, readRows } from "../../data/runs/database";
import { invalidArguments } from "../../shared/calls/errors";
import { textResult } from "../../shared/calls/results";
import { PERSON_ID } from "../../shared/policy/decide";
import { countEnded, GET_RUN_TOOL, type Run } from "../../shared/runs/format";
import { hasFailed, resultsTable } from "../../shared/runs/report";
import { HEADED_CSV, toCsv } from "../../shared/sheets/csv";
import { unlessAborted, within } from "../../shared/util/time";
import { linkTo, saveFile } from "../files/store";
import { fileOwnerOf } from "../hub/file-reads";
import type { ToolContext } from "../hub/hub";
import type { CallContext } from "../hub/source";
import { defineTool, ToolReply } from "../tools/tool";
import type { Runner } from "./runner";
import { allRuns } from "./runs";

const PAGE_ROWS = 1000;
const LISTED_ROWS = 20;
const LONGEST_WAIT_SECONDS = 3600;
const PROGRESS_MS = 250;

/** A client sees only its own runs, and none on a site that is now hidden from it. */
export async function runnerOf(runId: string, { call }: ToolContext): Promise<Runner> {
  const runner = (await allRuns()).find(runId);
  const { id } = call.caller.client;
  const sites = runner ? [...runner.run.sites, ...runner.run.read] : [];
  if (!runner || (id !== PERSON_ID && id !== runner.run.client.id))
    throw invalidArguments([{ path: ["runId"], message: "You have no run with this ID." }]);
  if (sites.every((site) => call.sees(site))) for (const site of sites) call.noteRead(site);
  return runner;
}

const isBusy = (runner: Runner): boolean =>
  (runner.isWorking || runner.run.state === "running") && !runner.run.waitsFor;

/** Waits until the run has ended or paused, and tells the caller how far it is. */
export async function waitForRun(runner: Runner, seconds: number, call: CallContext): Promise<void> {
  if (!seconds || !isBusy(runner)) return;
  const { run } = runner;
  const stopped = Promise.withResolvers<void>();
  const stopListening = (await allRuns()).onChange(() => isBusy(runner) || stopped.resolve());
  const telling = setInterval(() => {
    call.progress({ progress: countEnded(run), total: run.total });
    if (!isBusy(runner)) stopped.resolve();
  }, PROGRESS_MS);
  try {
    await unlessAborted(call.signal, within(Math.min(seconds, LONGEST_WAIT_SECONDS) * 1000, stopped.promise));
  } finally {
    clearInterval(telling);
    stopListening();
  }
}

/** The last file made of each run's results, so that asking again makes no other. */
const files = new WeakMap<Run, { key: string; file: StoredFile }>();

async function resultsFile(run: Run, context: ToolContext): Promise<StoredFile> {
  const key = `${run.updatedAt} ${ownerKey(fileOwnerOf(context.call.caller))}`;
  const made = files.get(run);
  if (made?.key === key && (await getFile(made.file.id))) return made.file;
  const { columns, rows } = resultsTable(run, await readRows(run.id));
  const blob = new Blob([toCsv(columns, rows)], { type: HEADED_CSV });
  const file = await saveFile(context, {
    name: `${run.title} results.csv`,
    mimeType: "text/csv",
    blob,
    origins: [...run.sites, ...run.read],
  });
  files.set(run, { key, file });
  return file;
}

export async function reportOn({ run }: Runner, page: number, context: ToolContext): Promise<ToolReply> {
  const isSeen = [...run.sites, ...run.read].every((site) => context.call.sees(site));
  const stored = await readPageOfRows(run.id, page - 1, PAGE_ROWS);
  const state = run.waitsFor && run.state === "running" ? "paused" : run.state;
  const reason = run.waitsFor ? "A row waits for the person." : run.pause?.message;
  // A site's words are kept from a client that may no longer see that site.
  const rows = stored.map(({ row, status, message }) => ({ row, status, message: isSeen ? message : undefined }));
  const history = run.schedule?.history.map(({ at, counts, changed }) => ({
    at: new Date(at).toISOString(),
    counts,
    changed,
  }));
  const nextAt =
    state === "scheduled" && run.schedule?.nextAt ? new Date(run.schedule.nextAt).toISOString() : undefined;
  const hasResults = isSeen && state !== "running" && run.counts.waiting < run.total;
  // A full disk is just when a caller needs to hear how the run stands.
  const file = hasResults ? await resultsFile(run, context).catch(() => undefined) : undefined;
  const facts = {
    runId: run.id,
    state,
    reason,
    waitsForPerson: run.waitsFor && true,
    counts: { ...run.counts },
    pages: Math.ceil(run.total / PAGE_ROWS),
    nextAt,
    file: file?.name,
  };
  // A model reads the text, and needs only the rows that went wrong.
  const text = JSON.stringify({
    ...facts,
    notDone: rows.filter(hasFailed).slice(0, LISTED_ROWS),
    history: history?.slice(0, 5),
  });
  const content = [...textResult(text).content, ...(file ? [linkTo(file)] : [])];
  return new ToolReply({ content, structuredContent: { ...facts, rows, history } }, undefined);
}

export const getRun = defineTool({
  name: GET_RUN_TOOL,
  description: "Gives a run's state and each row's outcome, and its results as a file.",
  input: z.object({
    runId: z.string(),
    wait: z.number().min(0).optional().describe("Seconds, until it ends or pauses."),
    page: z.int().min(1).optional(),
  }),
  async run({ runId, wait = 0, page = 1 }, context) {
    const runner = await runnerOf(runId, context);
    await waitForRun(runner, wait, context.call);
    return reportOn(runner, page, context);
  },
});
