import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { RequestOptions } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { CallToolResult, Progress } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { CHANGE_RUN_TOOL, GET_RUN_TOOL, Row, Run, START_RUN_TOOL } from "../../lib/shared/runs/format";
import { hasFailed, summaryOf } from "../../lib/shared/runs/report";
import { messageOf } from "../../lib/shared/util/errors";
import type { JsonObject } from "../../lib/shared/util/json";
import { pause } from "../../lib/shared/util/time";
import type { BrowserLink } from "../bridge/browser-link";
import type { Browsers } from "../bridge/browsers";
import { withBrowsers } from "../bridge/one-shot";
import { forward } from "../bridge/tools";
import { withPartsSaved } from "../call/saving";
import type { Command } from "../command";
import { parseCommandLine, UsageError } from "../command";
import { print, printError, progressPrinter, textOf } from "../terminal";
import { toDesktopName } from "./call";

const BAR_WIDTH = 30;
const WAIT_SECONDS = 5;
/** As base64 it has to fit in one call's arguments. */
const MAX_FILE_BYTES = 5.5 * 1024 ** 2;

const Report = z.object({
  state: z.string(),
  reason: z.string().optional(),
  waitsForPerson: z.boolean().optional(),
  counts: Run.shape.counts,
  pages: z.int(),
  rows: z.array(Row.pick({ row: true, status: true, message: true })),
});
type Report = z.infer<typeof Report>;

function drawBar({ progress, total }: Progress): void {
  if (!total || !process.stderr.isTTY) return;
  const bar = "█".repeat(Math.round((BAR_WIDTH * progress) / total)).padEnd(BAR_WIDTH, "░");
  process.stderr.write(`\r${bar} ${Math.floor(progress)} of ${total}`);
}

function sheetAt(path: string): JsonObject {
  const bytes = readFileSync(path);
  if (bytes.length > MAX_FILE_BYTES)
    throw new Error(`${path} is over 5.5 MB. Start it from Recipes in the side panel.`);
  return { file: basename(path), base64: bytes.toString("base64") };
}

function columnsIn(pairs: string[] = []): Record<string, string> {
  const entries = pairs.map((pair) => /^([^=]+)=(.+)$/s.exec(pair)?.slice(1));
  if (entries.includes(undefined)) throw new UsageError("Give --column as PARAMETER=HEADING.");
  return Object.fromEntries(entries as string[][]);
}

async function runSheet(
  browsers: Browsers,
  typedName: string,
  sheet: JsonObject,
  out: string | undefined,
  stop: AbortSignal,
): Promise<void> {
  const tool = toDesktopName(browsers, typedName);
  // A run belongs to the profile that has its tool.
  const link = browsers.links.find((one) => one.hubNameOf(tool));
  if (!link) throw new Error(`There is no tool named ${typedName}. "tabwire list" has their names.`);
  async function ask(name: string, args: JsonObject, options?: RequestOptions): Promise<CallToolResult> {
    const result = await forward(link as BrowserLink, name, args, options);
    if (result.isError) throw new Error(textOf(result));
    return result;
  }
  const started = await ask(START_RUN_TOOL, { tool, ...sheet }, { signal: stop, onprogress: progressPrinter() });
  const { runId, warning } = started.structuredContent ?? {};
  if (warning) printError(String(warning));

  let result: CallToolResult;
  let report: Report | undefined;
  do {
    const asking = ask(GET_RUN_TOOL, { runId, wait: WAIT_SECONDS }, { signal: stop, onprogress: drawBar });
    result = await asking.catch((error: unknown) => {
      if (stop.aborted) return ask(CHANGE_RUN_TOOL, { runId, action: "pause" });
      throw new Error(`${messageOf(error)}\nThe run may still go on. Recipes in the side panel has its rows.`);
    });
    const wasWaiting = report?.waitsForPerson;
    report = Report.parse(result.structuredContent);
    if (report.waitsForPerson && !wasWaiting) printError("A row waits for you in the browser…");
    if (report.waitsForPerson) await pause(1000);
  } while (!stop.aborted && (report.state === "running" || report.waitsForPerson));

  const { counts, pages, reason, rows, state } = report;
  for (let page = 2; page <= pages; page++)
    rows.push(...Report.parse((await ask(GET_RUN_TOOL, { runId, page })).structuredContent).rows);
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  print(summaryOf({ counts, total: rows.length }, rows.filter(hasFailed)));
  if (state === "paused") printError(`It is paused. ${reason} Resume it under Recipes in the side panel.`);
  if (counts.done < rows.length) process.exitCode = 1;
  if (out) await withPartsSaved(browsers, result, out);
}

export const run: Command = {
  name: "run",
  summary: "Run a tool once for each row of a spreadsheet",
  help: `Usage: tabwire run TOOL FILE [--out FILE] [--column PARAMETER=HEADING]…

Runs a recipe, or a site's or server's tool, once for each row of a CSV or XLSX file. Columns match the parameters
of the same name. Ctrl-C pauses the run. Exits with 1 unless every row is done.

Options:
  --out FILE    Save the rows with their outcomes and results here, as CSV
  --column P=H  Take the parameter P from the column headed H`,

  async run(args, stop) {
    const { values, positionals } = parseCommandLine({
      args,
      options: { out: { type: "string" }, column: { type: "string", multiple: true } },
      allowPositionals: true,
    });
    const [tool, file, extra] = positionals;
    if (!tool || !file || extra) throw new UsageError("Name the tool and one file.");
    if (/\.xlsx?$/i.test(values.out ?? ""))
      throw new UsageError("--out writes CSV, so give it a name that ends in .csv.");
    const sheet = { ...sheetAt(file), columns: columnsIn(values.column) };
    await withBrowsers(stop, (browsers) => runSheet(browsers, tool, sheet, values.out, stop));
  },
};
