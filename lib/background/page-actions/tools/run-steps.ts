import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { invalidArguments } from "../../../shared/calls/errors";
import { outcomeOf, textOf } from "../../../shared/calls/outcome";
import { whichRan, wordDownload, wordOutcome } from "../../../shared/calls/wording";
import { fileLinksOf } from "../../../shared/files/link";
import { SUMMARY_KEY } from "../../../shared/protocol/contract";
import type { Step } from "../../../shared/protocol/control";
import { isReference } from "../../../shared/protocol/reader";
import { describeStepPlainly } from "../../../shared/recipes/sentences";
import { onlyReads, toolsWhere, traitsOf } from "../../../shared/tools/traits";
import { countOf, shorten } from "../../../shared/util/format";
import type { JsonObject } from "../../../shared/util/json";
import { leavesChoice } from "../../tools/choice";
import type { StepsTaken } from "../../tools/steps";
import { stepsFailed, takeSteps } from "../../tools/steps";
import type { TabTarget } from "../../tools/tab-target";
import { defineTool, ToolReply } from "../../tools/tool";
import { inPage } from "../engine/in-page";
import { checkCancellation } from "../engine/perform";
import { aimAtPage, asPageAction } from "../engine/target";
import { TAB } from "./arguments";
import { stepIssues } from "./list";

const MAX_STEPS = 50;

interface GivenStep {
  tool: string;
  arguments: JsonObject;
}

/** Every step is checked before the first runs, so that a mistake in the last leaves nothing half done. */
function checkStep({ tool, arguments: args }: GivenStep, index: number, tabId: number): void {
  const path = ["steps", String(index)];
  if (traitsOf(tool)?.tab !== "page") {
    const names = toolsWhere(({ tab }) => tab === "page").join(", ");
    throw invalidArguments([{ path: [...path, "tool"], message: `A step is one of ${names}.` }]);
  }
  const issues = stepIssues(tool, args, index);
  if ((args.tabId ?? tabId) !== tabId)
    issues.push({ path: [...path, "arguments", "tabId"], message: "All steps run in the call's own tab." });
  if (issues.length) throw invalidArguments(issues);
}

async function show({ tool, arguments: args }: GivenStep, tab: TabTarget): Promise<Step> {
  const verb = traitsOf(tool)?.title ?? tool;
  const { ref } = args;
  if (typeof ref !== "string") return { tool, verb, arguments: args };
  const report = isReference(ref) && !tab.load ? await inPage(tab, "describe", ref, "none") : undefined;
  return { tool, verb, element: report?.element ?? ref, isSecret: report?.isSecret || undefined, arguments: args };
}

/** A step in the middle, whose changes the later steps mostly replace. */
function inOneLine(result: CallToolResult): string {
  const outcome = outcomeOf(result);
  const { navigation, messages = [], downloads = [] } = outcome;
  const lines = wordOutcome(outcome, textOf(result).split("\n", 1));
  lines.push(...downloads.map(wordDownload));
  if (navigation) lines.push(`It went to ${shorten(navigation.url, 200)}.`);
  if (messages.length) lines.push(`The page shows ${JSON.stringify(shorten(messages.join(" "), 200))}.`);
  return [...new Set(lines)].join(" ");
}

/** The log keeps each step's sentence, and single characters may spell a PIN. */
const keyToShow = (key: unknown): unknown => (String(key).length === 1 ? "a key" : key);

function replyTo(steps: GivenStep[], taken: StepsTaken): ToolReply {
  const { results, failed, outcome } = taken;
  const ran = results.map((result, index) => {
    const isWhole = traitsOf(steps[index]?.tool ?? "")?.reads || index === steps.length - 1;
    return `${index + 1}. ${isWhole ? textOf(result) : inOneLine(result)}`;
  });
  if (failed) {
    const number = ran.length + 1;
    const before = ran.length ? `These ran:\n${ran.join("\n")}` : whichRan(0);
    const after = number < steps.length ? ` The ${countOf(steps.length - number, "step")} after it didn't run.` : "";
    const place = `Stopped at step ${number} of ${steps.length} (${steps[ran.length]?.tool}).`;
    throw stepsFailed(taken, `${place}${after}\n${textOf(failed)}\n${before}`);
  }
  const did = `Ran ${countOf(steps.length, "step")}`;
  const images = results.flatMap(({ content }) => content.filter(({ type }) => type === "image"));
  // Only a chat is told these, and the log keeps none of them.
  const summaries = results.map((result, index) => {
    const { skipped, what } = outcome.steps?.[index] ?? {};
    return skipped ? `Skipped: ${what}` : (result._meta?.[SUMMARY_KEY] ?? what);
  });
  return new ToolReply(
    { content: [{ type: "text", text: [`${did}.`, ...ran].join("\n") }, ...images, ...results.flatMap(fileLinksOf)] },
    summaries.join("\n"),
    outcome,
  );
}

export const runSteps = defineTool({
  name: "run_steps",
  description: `Runs up to ${MAX_STEPS} page actions or readings in order, and stops at the first that fails. Name an element that isn't there yet as a snapshot would.`,
  input: z.object({
    steps: z
      .array(z.object({ tool: z.string(), arguments: z.looseObject({}).default({}), optional: z.boolean().optional() }))
      .min(1)
      .max(MAX_STEPS),
    ...TAB,
  }),
  async aim({ steps, tabId }, context) {
    const tab = await aimAtPage("run_steps", tabId, context);
    for (const [index, step] of steps.entries()) checkStep(step, index, tab.tabId);
    const shown = await Promise.all(steps.map((step) => show(step, tab)));
    // Each step is logged by itself, with its own secrets hidden.
    const aim = { ...tab, steps: shown, act: { verb: `Do ${countOf(steps.length, "step")}` }, secrets: ["steps"] };
    return steps.every((step) => onlyReads(step.tool, step.arguments)) ? aim : asPageAction(aim);
  },
  async run({ steps }, { call }, aim) {
    if (aim.isPageAction) await checkCancellation(aim);
    const planned = steps.map(({ tool, arguments: args, optional: isOptional }, index) => ({
      isOptional,
      what: describeStepPlainly({
        tool,
        arguments: { ...args, key: keyToShow(args.key), ref: aim.steps?.[index]?.element },
      }),
      take: () =>
        call.step(
          tool,
          { ...args, tabId: aim.tabId },
          {
            covered: [aim.origin],
            isOptional,
            leavesChoice: leavesChoice({ arguments: args }, steps.slice(index + 1)),
          },
        ),
    }));
    return replyTo(steps, await takeSteps(call, planned));
  },
});
