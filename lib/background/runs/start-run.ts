import { z } from "zod";
import { findRepeats } from "../../data/runs/database";
import { type HubError, invalidArguments } from "../../shared/calls/errors";
import { dataResult } from "../../shared/calls/results";
import { Conventions, countRows, MAX_ROWS, type Row, type Run, START_RUN_TOOL } from "../../shared/runs/format";
import { hasFailed } from "../../shared/runs/report";
import { fitRow, matchColumns, propertiesOf, requiredOf, rowsFromSheet } from "../../shared/runs/values";
import { countOf } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { rowsOfBlob, rowsOfFile } from "../files/rows";
import { findFile } from "../files/store";
import type { ToolContext } from "../hub/hub";
import { runJob } from "../offscreen/jobs";
import { defineTool, ToolReply } from "../tools/tool";
import { isGranted, targetOfRun } from "./permission";
import { allRuns } from "./runs";
import { factsOfTool } from "./tool";

const Arguments = z.looseObject({});

const Input = z.object({
  tool: z.string(),
  rows: z.array(Arguments).max(MAX_ROWS).optional(),
  file: z.string().optional().describe("A spreadsheet's name, in place of rows."),
  base64: z.base64().optional().describe("The file's content, if Tabwire doesn't have it."),
  columns: z
    .record(z.string(), z.string())
    .optional()
    .describe("Parameter to heading. Equal names match by themselves."),
  arguments: Arguments.optional().describe("For all rows."),
  skip: z.array(z.int().min(1)).optional().describe("The rows, from 1, that are entered already."),
  tryFirst: z.boolean().optional().describe("Pauses after one row."),
  ...Conventions.shape,
  schedule: z.string().optional().describe("A cron pattern, in the person's time zone."),
});
type Input = z.infer<typeof Input>;

const invalid = (key: string, message: string): HubError => invalidArguments([{ path: [key], message }]);

async function rowsInFile(
  { file = "", base64, columns, arguments: common = {} }: Input,
  schema: JsonObject,
  context: ToolContext,
): Promise<JsonObject[]> {
  const sheet = await (base64 === undefined
    ? rowsOfFile(await findFile(context, file))
    : rowsOfBlob(new Blob([Uint8Array.fromBase64(base64)]), file));
  const headings = `Its headings are ${sheet.columns.map((heading) => JSON.stringify(heading)).join(", ")}.`;
  for (const [name, heading] of Object.entries(columns ?? {})) {
    if (!sheet.columns.includes(heading))
      throw invalid("columns", `The file has no column ${JSON.stringify(heading)}. ${headings}`);
    if (!Object.hasOwn(propertiesOf(schema), name))
      throw invalid("columns", `The tool has no parameter ${JSON.stringify(name)}.`);
  }
  const matched = { ...matchColumns(schema, sheet.columns), ...columns };
  const missing = requiredOf(schema).find((name) => !(name in matched || name in common));
  if (missing) throw invalid("columns", `Say which column holds ${missing}. ${headings}`);
  if (!Object.keys(matched).length) throw invalid("columns", `No column matches a parameter. ${headings}`);
  return rowsFromSheet(sheet, matched);
}

async function rowsFor(input: Input, schema: JsonObject, context: ToolContext): Promise<Row[]> {
  const { rows, file, schedule, arguments: common } = input;
  if ((rows && file !== undefined) || (!rows && file === undefined && schedule === undefined))
    throw invalid("rows", "Give either rows or a file.");
  const all = file === undefined ? (rows ?? [{}]) : await rowsInFile(input, schema, context);
  const skipped = new Set(input.skip);
  const given = [...all.entries()].filter(([index]) => !skipped.has(index + 1));
  if (!given.length) throw invalid("rows", "There are no rows.");
  if (given.length > MAX_ROWS) throw invalid("file", "A run has at most 50,000 rows.");
  return given.map(([index, cells]) => {
    const own = Object.entries(cells).filter(([name, cell]) => cell !== "" || !common || !(name in common));
    const { arguments: args, problem } = fitRow(schema, { ...common, ...Object.fromEntries(own) }, input);
    return { row: index + 1, arguments: args, status: problem ? "not_run" : "waiting", message: problem };
  });
}

export const startRun = defineTool({
  name: START_RUN_TOOL,
  description:
    "Calls a recipe, or a site's or server's tool, once for each row, in order and never twice, with no more of your work. For many rows: do one yourself, save_recipe, then run the rest.",
  input: Input,
  async aim(input, context) {
    const { schedule } = input;
    const fault = schedule === undefined ? undefined : await runJob("faultOfSchedule", schedule);
    if (fault) throw invalid("schedule", fault);
    const { readOnly, ...facts } = await factsOfTool(input.tool, context);
    const { title, tool, allowed } = facts;
    const rows = await rowsFor(input, tool.inputSchema, context);
    const fitting = rows.flatMap((row) => (row.status === "waiting" ? [row.arguments] : []));
    if (schedule && fitting.length < rows.length) throw invalid("rows", rows.find(hasFailed)?.message ?? "");
    const repeats = readOnly || schedule ? 0 : (await findRepeats(tool, fitting)).length;
    return {
      ...targetOfRun(facts),
      facts,
      rows,
      onlyReads: readOnly,
      act: { verb: schedule ? "Schedule" : `Run ${countOf(fitting.length, "row")} with`, element: title },
      startsRun: {
        title,
        inputSchema: tool.inputSchema,
        rows: fitting,
        unfit: rows.length - fitting.length,
        repeats,
        schedule,
      },
      alwaysAsks: schedule ? undefined : allowed[0],
      limit: schedule || repeats ? ("once" as const) : ("now" as const),
      // Each row is logged by itself, with its own secrets hidden.
      secrets: ["rows", "base64", "arguments"],
    };
  },
  async run(
    { schedule: cron, tryFirst, decimalMark, dateOrder },
    { hub, call },
    { facts, rows, onlyReads, startsRun: { repeats, rows: fitting } },
  ) {
    const { client, chat } = call.caller;
    const run: Run = {
      ...facts,
      id: crypto.randomUUID(),
      client,
      chat: chat?.id,
      allowed: cron ? [] : facts.allowed,
      restsOnGrant: isGranted({ ...facts, client }, hub),
      read: [],
      state: cron ? "scheduled" : "running",
      total: rows.length,
      counts: countRows(rows),
      createdAt: Date.now(),
      updatedAt: Date.now(),
      conventions: { decimalMark, dateOrder },
      trialRow: tryFirst && !cron ? rows.find(({ status }) => status === "waiting")?.row : undefined,
      schedule: cron ? { cron, nextAt: await runJob("nextTime", cron), failures: 0, history: [] } : undefined,
    };
    const runs = await allRuns();
    await navigator.locks.request("starting a run", async () => {
      // Another start with these rows may have been allowed since this one was shown.
      if (!cron && !onlyReads && (await findRepeats(run.tool, fitting)).length > repeats)
        throw invalid("rows", "Another run has just taken some of these rows, so this one wasn't started.");
      call.markSent();
      await runs.add(run, rows);
    });
    const warning = repeats ? `An earlier run has sent ${repeats} of these rows, or may have.` : undefined;
    return new ToolReply(dataResult({ runId: run.id, warning }), `${cron ? "Scheduled" : "Started"} “${run.title}”`);
  },
});
