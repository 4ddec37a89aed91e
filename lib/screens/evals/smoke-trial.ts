import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf } from "../../shared/calls/outcome";
import type { Case, ExpectedCall } from "../../shared/evals/format";
import { poll } from "../../shared/util/time";
import { requiredCalls } from "./cases";
import type { Pair } from "./grade";
import { failureIn, hubErrorOf, readingsOf } from "./results";
import { sampleArguments } from "./samples";
import { ownName } from "./tools";
import { addCall, type TrialContext } from "./trial";

/** A page may register a tool a moment after the call that leads to it. */
const APPEAR_MS = 2000;

async function findTool(name: string, context: TrialContext): Promise<Tool | undefined> {
  const [tool, rival] =
    (await poll(APPEAR_MS, async () => {
      const found = (await context.tools()).filter((one) => ownName(one) === name);
      return found.length ? found : undefined;
    })) ?? [];
  if (rival) throw new Error(`More than one tab or frame offers ${name}, so it was not called. Choose one tab.`);
  return tool;
}

async function makeCall(expected: ExpectedCall, context: TrialContext): Promise<Pair> {
  const { functionName: name, result: wanted } = expected;
  const tool = await findTool(name, context);
  if (!tool) return { expected, problems: ["The page doesn't offer this tool."] };
  const args = sampleArguments(expected.arguments, tool.inputSchema);
  const actual = context.trial.calls.length;
  const result = await context.send(
    addCall(context.trial, { id: crypto.randomUUID(), name, arguments: args }, tool),
    tool,
  );
  // A case that names its result may well expect the page to refuse.
  const isInDoubt = !result.isError && outcomeOf(result).status !== "done";
  if (wanted === undefined || hubErrorOf(result) || isInDoubt)
    return { expected, actual, problems: [failureIn(result) ?? []].flat() };
  const made = { name, arguments: args, readings: readingsOf(result) };
  const { pairs } = await context.grader.grade([{ functionName: name, result: wanted }], [made]);
  return { expected, actual, problems: pairs.flatMap(({ problems }) => problems) };
}

/** Makes a case's required calls as they are written, until one fails. */
export async function runSmoke(one: Case, context: TrialContext): Promise<void> {
  const { trial } = context;
  const calls = requiredCalls(one);
  if (!calls.length) {
    trial.outcome = "skipped";
    trial.note = "It has no call to make.";
    return;
  }
  let hasFailed = false;
  for (const expected of calls) {
    const pair: Pair = hasFailed ? { expected, problems: ["Not tried."] } : await makeCall(expected, context);
    trial.pairs.push(pair);
    hasFailed = pair.problems.length > 0;
  }
  trial.outcome = hasFailed ? "fail" : "pass";
}
