import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { HubError, invalidArguments } from "../../../shared/calls/errors";
import { ERROR_KEY, type ErrorCode, STEP_KEY } from "../../../shared/protocol/contract";
import type { Step } from "../../../shared/protocol/control";
import { countOf } from "../../../shared/util/format";
import type { JsonObject } from "../../../shared/util/json";
import { waitForEarlier } from "../../tools/queue";
import type { TabTarget } from "../../tools/tab-target";
import { type BuiltInTool, defineTool, ToolReply } from "../../tools/tool";
import { inPage } from "../engine/in-page";
import { isReference } from "../engine/locate";
import { checkCancellation } from "../engine/perform";
import { cutAtLine } from "../engine/reply";
import { aimInTurn, asPageAction } from "../engine/target";
import { TAB } from "./arguments";
import { PAGE_ACTIONS } from "./list";

const MAX_STEPS = 50;
/** Of a step in the middle, whose changes the later steps mostly replace. */
const SHORT_REPLY = 400;
const READING = ["take_snapshot", "read_page", "take_screenshot", "wait_for"];

interface GivenStep {
  tool: string;
  arguments: JsonObject;
}

/** Checks every step before the first runs, so that a mistake in the last leaves nothing half done. */
function toolOf({ tool, arguments: args }: GivenStep, index: number, tabId: number): BuiltInTool {
  const found = PAGE_ACTIONS.find(({ name }) => name === tool);
  const names = PAGE_ACTIONS.map(({ name }) => name).join(", ");
  if (!found)
    throw invalidArguments([{ path: ["steps", String(index), "tool"], message: `A step is one of ${names}.` }]);
  const issues = found.check(args);
  if ((args.tabId ?? tabId) !== tabId)
    issues.push({ path: ["tabId"], message: "All steps run in the call's own tab." });
  if (!issues.length) return found;
  throw invalidArguments(
    issues.map(({ path, message }) => ({ path: ["steps", String(index), "arguments", ...path], message })),
  );
}

async function show(step: GivenStep, index: number, tab: TabTarget): Promise<Step> {
  const { title } = toolOf(step, index, tab.tabId);
  const { ref } = step.arguments;
  if (typeof ref !== "string") return { verb: title, arguments: step.arguments };
  const report = isReference(ref) && !tab.load ? await inPage(tab, "describe", ref, "none") : undefined;
  return { verb: title, element: report?.element ?? ref, arguments: step.arguments };
}

export const textOf = ({ content }: CallToolResult): string =>
  content.flatMap((part) => (part.type === "text" ? [part.text] : [])).join("\n");

/** The error of a step that failed, with its own code. `ran` are the replies of the steps before it. */
export function stepFailed(result: CallToolResult, tool: string, ran: string[], count: number): HubError {
  const number = ran.length + 1;
  const before = ran.length ? `These ran:\n${ran.join("\n")}` : "No step before it ran.";
  const after = number < count ? ` The ${countOf(count - number, "step")} after it didn't run.` : "";
  const message = `Stopped at step ${number} of ${count} (${tool}).${after}\n${textOf(result)}\n${before}`;
  return new HubError((result._meta?.[ERROR_KEY] as ErrorCode) ?? "page_error", message, { [STEP_KEY]: number });
}

export const runSteps = defineTool({
  name: "run_steps",
  title: "Run several steps",
  description: `Runs up to ${MAX_STEPS} page actions or readings in order, and stops at the first that fails. Name an element that isn't there yet as a snapshot would.`,
  input: z.object({
    steps: z
      .array(z.object({ tool: z.string(), arguments: z.looseObject({}).default({}) }))
      .min(1)
      .max(MAX_STEPS),
    ...TAB,
  }),
  annotations: { readOnlyHint: false },
  async aim({ steps, tabId }, context) {
    const tab = await aimInTurn("run_steps", tabId, "page", context);
    const shown = await Promise.all(steps.map((step, index) => show(step, index, tab)));
    // Each step is logged by itself, with its own secrets hidden.
    const aim = { ...tab, steps: shown, act: { verb: `Do ${countOf(steps.length, "step")}` }, secrets: ["steps"] };
    return steps.every(({ tool }) => READING.includes(tool)) ? aim : asPageAction(aim);
  },
  async run({ steps }, { call }, aim) {
    await waitForEarlier(call, aim.tabId);
    if (aim.isPageAction) await checkCancellation(aim);
    // A stop has to be reported here, where it is known which steps ran.
    call.onStop = undefined;
    const ran: string[] = [];
    const images: CallToolResult["content"] = [];
    for (const [index, { tool, arguments: args }] of steps.entries()) {
      const result = await call
        .step(tool, { ...args, tabId: aim.tabId }, [aim.origin])
        .catch((error: unknown) => HubError.from(error).toResult());
      if (result.isError) throw stepFailed(result, tool, ran, steps.length);
      const isWhole = READING.includes(tool) || index === steps.length - 1;
      ran.push(`${index + 1}. ${isWhole ? textOf(result) : cutAtLine(textOf(result), SHORT_REPLY)}`);
      images.push(...result.content.filter(({ type }) => type === "image"));
    }
    const did = `Ran ${countOf(steps.length, "step")}`;
    return new ToolReply({ content: [{ type: "text", text: [`${did}.`, ...ran].join("\n") }, ...images] }, did);
  },
});
