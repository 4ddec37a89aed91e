import type { Case } from "../../shared/evals/format";
import { refusal } from "../chat/calls/send";
import { toolResult } from "../chat/request/messages";
import type { Connection } from "../models/providers";
import type { StepEvent, StepResult } from "../models/reply";
import { streamStep } from "../models/step";
import { callsIn, expectationOf, requestOf } from "./cases";
import { conversationOf, instructions } from "./conversation";
import type { ActualCall } from "./grade";
import { readingsOf, resultOf } from "./results";
import { offerOf } from "./tools";
import { addCall, type TrialContext } from "./trial";

function waitingFor(event: StepEvent): string | undefined {
  if (event.type === "download") return `Downloading the model: ${Math.round(event.progress * 100)}%`;
  return event.type === "waiting" ? `${event.reason} Waiting to try again.` : undefined;
}

function checkFinished({ finishReason }: StepResult): void {
  if (finishReason === "length") throw new Error("The model's answer was cut off at its length limit.");
  if (finishReason === "content-filter") throw new Error("The provider's content filter stopped the answer.");
}

/** Lets the model answer a case, and grades its calls. Unless `callsPage`, each gets the case's `mockOutput`. */
export async function runWithModel(
  one: Case,
  context: TrialContext,
  connection: Connection,
  callsPage: boolean,
): Promise<void> {
  const { trial, signal } = context;
  const expected = expectationOf(one);
  const unusedMocks = callsIn(expected);
  const most = unusedMocks.length;
  const messages = conversationOf(one.messages);
  const actual: ActualCall[] = [];

  function mockFor(name: string): unknown {
    const at = unusedMocks.findIndex(({ functionName }) => functionName === name);
    const mock = at < 0 ? undefined : unusedMocks.splice(at, 1)[0]?.mockOutput;
    return mock === undefined ? {} : mock;
  }

  // One call too many has failed the case, so it isn't sent and the model isn't asked again.
  while (actual.length <= most) {
    const offer = offerOf(await context.tools(), requestOf(one));
    if (!offer.size && !actual.length) throw new Error("There are no tools to give the model.");
    const reply = await streamStep({
      connection,
      signal,
      messages,
      system: instructions(),
      tools: [...offer].map(([name, { description, inputSchema }]) => ({ name, description, inputSchema })),
      onEvent: (event) => context.waiting(waitingFor(event)),
    });
    trial.tokens += reply.usage.inputTokens + reply.usage.outputTokens;
    trial.answer = reply.messages
      .flatMap(({ content }) =>
        typeof content === "string" ? content : content.map((part) => (part.type === "text" ? part.text : "")),
      )
      .join("");
    checkFinished(reply);
    if (!reply.toolCalls.length) break;

    messages.push(...reply.messages);
    for (const asked of reply.toolCalls) {
      const tool = offer.get(asked.name);
      const call = addCall(trial, asked, tool);
      const made: ActualCall = { name: call.label, arguments: call.arguments };
      actual.push(made);
      if (actual.length > most) continue;
      if (asked.error || !tool) {
        made.fault = tool ? "Its arguments are not a JSON object." : "No such tool was offered.";
        call.result = refusal(tool ? "invalid_arguments" : "unknown_tool", asked.error ?? made.fault);
      } else if (callsPage) made.readings = readingsOf(await context.send(call, tool));
      else call.result = resultOf(mockFor(call.label));
      messages.push({ role: "tool", content: [toolResult(call)] });
    }
  }
  const { passed, ...graded } = await context.grader.grade(expected, actual);
  Object.assign(trial, graded, { outcome: passed ? "pass" : "fail" });
}
