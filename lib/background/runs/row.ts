import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { readBlob } from "../../data/files/database";
import { writePicture } from "../../data/runs/database";
import { unknownTool } from "../../shared/calls/errors";
import { type Outcome, outcomeOf, textOf } from "../../shared/calls/outcome";
import { fileIdOf, fileLinksOf } from "../../shared/files/link";
import { ERROR_KEY } from "../../shared/protocol/contract";
import { resultIndexOf, traitsOfStep } from "../../shared/recipes/recipe";
import type { Pause, Row, RowStatus, Run } from "../../shared/runs/format";
import { shorten } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import type { Hub } from "../hub/hub";
import { callJudgingForm } from "../recipes/form-tool";
import { reachSiteTool } from "../tools/site-tool";
import type { RunTabs } from "./tabs";
import { recipeOf } from "./tool";

const LONGEST_RESULT = 4000;
/** A run of one row is often a schedule that watches a whole table. */
const LONGEST_LONE_RESULT = 1_000_000;

export interface RowEnd {
  row: Row;
  /** The row can't go on without the person. */
  pause?: Pause;
}

/** Makes a call on the one path, as the run's starter. */
export type RunCall = (name: string, args: JsonObject) => Promise<CallToolResult>;

async function callTool(run: Run, args: JsonObject, call: RunCall, tabs: RunTabs, hub: Hub): Promise<CallToolResult> {
  const { address, origin, name, page } = run.tool;
  if (!origin) return call(address, args);
  const listed = hub.catalog.find("tool", address);
  if (listed?.source.origin === origin && listed.item.name === name)
    return callJudgingForm(listed, () => call(address, args));
  async function open(url: string): Promise<CallToolResult> {
    const opened = await call("open_page", { url });
    if (typeof opened.structuredContent?.tabId === "number") tabs.add(opened.structuredContent.tabId);
    return opened;
  }
  const found = await reachSiteTool({ origin, name, page }, undefined, open, hub).catch(() => undefined);
  if (!found || "failure" in found) return unknownTool(name).toResult();
  run.tool = { ...run.tool, address: found.address };
  return callJudgingForm(found, () => call(found.address, args));
}

/** What the tool gave, without the tab's number and the references, which differ each time. */
async function resultText(run: Run, result: CallToolResult): Promise<string | undefined> {
  const recipe = recipeOf(run);
  const step = recipe?.steps[resultIndexOf(recipe)];
  const action = traitsOfStep(step);
  if ((step && "ask" in step) || (action && !action.reads)) return undefined;
  // A check's reply is an outline, written for a model. The site's own message says it better.
  if (action?.waits && !run.schedule && outcomeOf(result).messages?.length) return undefined;
  const [link] = action ? fileLinksOf(result) : [];
  const id = link && fileIdOf(link.uri);
  const given = id ? await (await readBlob(id)).text() : textOf(result);
  const text = action && !id ? given.replace(/^Tab \d+: .*\n\n?/, "").replace(/ \[ref=\w+\]/g, "") : given;
  return shorten(text, run.total === 1 ? LONGEST_LONE_RESULT : LONGEST_RESULT);
}

/** Otherwise its recipe is content with a table's first page, or its first rows. */
const readsToTheEnd = (run: Run): boolean =>
  !!recipeOf(run)?.steps.some((step) => "tool" in step && step.arguments.next && !step.arguments.limit);

function statusOf({ status, submitted }: Outcome): RowStatus {
  // The next row takes the tab, so an answer that is still to come will never be seen.
  if (status === "pending") return "unknown";
  return status === "stopped" && !submitted ? "not_run" : status;
}

function pauseFor(result: CallToolResult, { needsSignIn, message = "" }: Outcome): Pause | undefined {
  if (needsSignIn) return { cause: "sign_in", message: "The site wants you to sign in. Sign in, then Resume." };
  const code = result._meta?.[ERROR_KEY];
  return code === "denied" || code === "cancelled" ? { cause: "denied", message } : undefined;
}

/** Calls the run's tool once, and gives the row as it then stands. */
export async function takeRow(run: Run, given: Row, call: RunCall, tabs: RunTabs, hub: Hub): Promise<RowEnd> {
  const result = await callTool(run, given.arguments, call, tabs, hub);
  const outcome = outcomeOf(result);
  const { submitted, messages = [], steps = [], unread } = outcome;
  const row: Row = { row: given.row, arguments: given.arguments, status: statusOf(outcome), submitted };
  if (row.status === "done") {
    const text = await resultText(run, result).catch(() => undefined);
    const said = unread ? ["It didn't read the whole table.", unread.why] : messages;
    // The missing rows would be told as a change.
    const status = unread && run.schedule && readsToTheEnd(run) ? "stopped" : "done";
    return { row: { ...row, status, message: said.join(" ") || undefined, result: text } };
  }
  const pause = pauseFor(result, outcome);
  if (pause && row.status === "not_run") return { row: { ...row, status: "waiting" }, pause };
  const at = row.status !== "refused" && steps.at(-1)?.what;
  return {
    row: { ...row, message: at ? `${outcome.message} It was at step ${steps.length}: ${at}.` : outcome.message },
    pause,
  };
}

/** Keeps what the page showed when a row failed. A screenshot hides secrets and other sites' frames. */
export async function takePicture(run: Run, row: Row, call: RunCall, tabId: number): Promise<boolean> {
  const image = (await call("take_screenshot", { tabId })).content.find((part) => part.type === "image");
  if (!image) return false;
  const picture = new Blob([Uint8Array.fromBase64(image.data)], { type: image.mimeType });
  return writePicture(run.id, row.row, picture).then(
    () => true,
    () => false,
  );
}
