import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { readRows } from "../../data/runs/database";
import { outcomeOf } from "../../shared/calls/outcome";
import { PERSON_ID } from "../../shared/policy/decide";
import { ISSUES_KEY } from "../../shared/protocol/contract";
import { MAX_ARGUMENT_BYTES } from "../../shared/protocol/limits";
import { CHANGE_RUN_TOOL, MANAGE_RUN_TOOL, type Run, START_RUN_TOOL } from "../../shared/runs/format";
import { resultsTable } from "../../shared/runs/report";
import { headingFor, propertiesOf } from "../../shared/runs/values";
import { formatBytes } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { personHub } from "../client/person";
import { downloadTable } from "../sheets/export";
import { liveRuns } from "./live";
import type { RunTool } from "./place";
import { labelOfRow } from "./words";

const NOTIFICATIONS: chrome.permissions.Permissions = { permissions: ["notifications"] };

/** Rejects with what a person should read. */
async function call(name: string, args: JsonObject): Promise<CallToolResult> {
  const result = await personHub().callTool({ name, arguments: args });
  if (!result.isError) return result;
  const issues = result._meta?.[ISSUES_KEY] as { message: string }[] | undefined;
  throw new Error(issues?.[0]?.message ?? outcomeOf(result).message);
}

export const mayNotify = (): Promise<boolean> => chrome.permissions.contains(NOTIFICATIONS);

/** Chrome asks only during a press. */
export const askToNotify = (): Promise<boolean> => chrome.permissions.request(NOTIFICATIONS).catch(() => false);

/** Gives the run's ID. The first one asks about notifications, and doesn't wait for the answer. */
export async function beginRun({ address }: RunTool, args: JsonObject): Promise<string> {
  const { size } = new Blob([JSON.stringify(args)]);
  if (size > MAX_ARGUMENT_BYTES)
    throw new Error(
      `These rows hold ${formatBytes(size)}, and one run takes ${formatBytes(MAX_ARGUMENT_BYTES)}. Split the sheet, and run each part.`,
    );
  if (
    !liveRuns()
      .get()
      .runs?.some(({ client }) => client.id === PERSON_ID)
  )
    void askToNotify();
  const { structuredContent } = await call(START_RUN_TOOL, { tool: address, ...args });
  return String(structuredContent?.runId);
}

export const steerRun = (
  runId: string,
  action: "pause" | "resume" | "cancel" | "retry",
  rows?: number[],
): Promise<unknown> => call(CHANGE_RUN_TOOL, { runId, action, rows });

type Management = "seen" | "delete" | "show_tab" | "run_now" | "mark_done" | "correct" | "tell_changes" | "load";

export const manage = (runId: string | undefined, action: Management, details: JsonObject = {}): Promise<unknown> =>
  call(MANAGE_RUN_TOOL, { runId, action, ...details });

export async function downloadResults(run: Run, format: "xlsx" | "csv"): Promise<void> {
  const rows = await readRows(run.id);
  const table = resultsTable(run, rows);
  const statusColumn = table.columns.lastIndexOf("Status");
  const worded = rows.map(({ status }, index) => table.rows[index]?.with(statusColumn, labelOfRow(status)) ?? []);
  await downloadTable(`${run.title} results`, table.columns, worded, format);
}

export function downloadBlankSheet({ title, inputSchema }: RunTool): Promise<void> {
  const headings = Object.keys(propertiesOf(inputSchema)).map((name) => headingFor(name, inputSchema));
  return downloadTable(title, headings, [], "xlsx");
}
