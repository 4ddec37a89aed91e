import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { ModelMessage } from "ai";
import { batched } from "../../../shared/util/time";
import { ModelFailure } from "../../models/failure";
import type { StepEvent, StepResult } from "../../models/reply";
import type { CurrentModel } from "../../models/settings";
import { streamStep } from "../../models/step";
import type { ChatTask, Waiting } from "../calls/send";
import { withLastStep, withMessage } from "../edits";
import { stamped } from "../format";
import { type Budget, tokensOfTools } from "../request/budget";
import { historyOf } from "../request/fit";
import { tokensOf } from "../request/messages";
import { unsentOf } from "../request/unsent";

const SHOW_EVERY_MS = 50;
const MIN_ROOM = 500;
const MAX_RETRIES = 4;

/** By model: how many tokens of history it took, after it had refused more. */
const rooms = new Map<string, number>();

function waitingAt(event: StepEvent): Waiting | undefined {
  if (event.type === "waiting") return event;
  if (event.type === "silence" && event.isSilent) return { reason: "The model has gone quiet", isStalled: true };
  if (event.type === "download") return { reason: "Downloading Chrome's on-device model…", progress: event.progress };
  return event.type === "tool-call" ? { reason: "Preparing a call…" } : undefined;
}

/** Puts a stream into the last step a few times a second, rather than at every token. */
function streamIntoChat(task: ChatTask): { onEvent(event: StepEvent): void; flush(): void } {
  const unseen = { text: "", reasoning: "" };
  function flush(): void {
    const { text, reasoning } = unseen;
    if (!text && !reasoning) return;
    Object.assign(unseen, { text: "", reasoning: "" });
    task.change((chat) =>
      withLastStep(chat, (step) => ({ text: step.text + text, reasoning: step.reasoning + reasoning })),
    );
  }
  const flushSoon = batched(SHOW_EVERY_MS, flush);
  function onEvent(event: StepEvent): void {
    task.waiting(waitingAt(event));
    if (!("text" in event)) return;
    unseen[event.type] += event.text;
    flushSoon();
  }
  return { onEvent, flush };
}

interface Start {
  system: string;
  tools: Tool[];
  /** All that the model may call, sent or not. */
  allowed: Tool[];
  notes?: ModelMessage[];
  budget: Budget;
}

/** Some servers would answer all the same, after dropping the question without a word. */
function doesNotFit({ model, contextTokens = 0 }: CurrentModel, tokens: number): ModelFailure {
  const [needed, held] = [tokens, contextTokens].map((count) => count.toLocaleString("en"));
  return new ModelFailure(
    "context",
    `This is too long for ${model}, so it wasn't sent. It takes about ${needed} tokens, and the model holds ${held} with its answer.`,
    "Shorten your message, choose fewer tools, or use a model with a larger context.",
  );
}

/** Groq fails a whole answer that calls a tool which the request only named. */
function toolMissedIn({ message }: ModelFailure, allowed: Tool[]): Tool | undefined {
  const name = /attempted to call tool '([^']+)' which was not in request/.exec(message)?.[1];
  return allowed.find((tool) => tool.name === name);
}

/** Adds a step to the chat and streams the answer into it. It asks again with less history, or with a missed tool. */
export async function ask(task: ChatTask, model: CurrentModel, start: Start): Promise<StepResult> {
  const { system, allowed, notes = [], budget } = start;
  const tools = [...start.tools];
  const before = task.chat().messages;
  const key = `${model.baseUrl} ${model.model} ${model.contextTokens}`;
  const fixed = tokensOf(system) + tokensOfTools(tools) + tokensOf(notes);
  let room = Math.min(rooms.get(key) ?? Number.POSITIVE_INFINITY, budget.tokens - fixed);
  let history = historyOf(before, room);
  if (budget.most && fixed + history.tokens > budget.most) throw doesNotFit(model, fixed + history.tokens);
  const { onEvent, flush } = streamIntoChat(task);
  task.change((chat) =>
    withMessage(chat, { kind: "step", ...stamped(), model: model.model, text: "", reasoning: "", calls: [] }),
  );
  let hasShrunk = false;
  for (let retries = 0; ; retries++) {
    const { messages, tokens, leftOut } = history;
    if (leftOut) task.change((chat) => withLastStep(chat, () => ({ leftOut })));
    try {
      const result = await streamStep({
        system,
        messages: [...notes, ...messages],
        tools,
        signal: task.signal,
        onEvent,
      });
      if (hasShrunk) rooms.set(key, room);
      const unsent = unsentOf(before, history, result);
      if (unsent.length) task.change((chat) => withLastStep(chat, () => ({ unsent })));
      return result;
    } catch (error) {
      if (!(error instanceof ModelFailure) || retries === MAX_RETRIES) throw error;
      const missed = toolMissedIn(error, allowed);
      if (missed && !tools.includes(missed)) tools.push(missed);
      else if (error.kind === "context") {
        hasShrunk = true;
        room = Math.max(MIN_ROOM, Math.floor(tokens / 2));
        history = historyOf(before, room);
        if (history.tokens >= tokens) throw error;
      } else throw error;
      flush();
      task.change((chat) => withLastStep(chat, () => ({ text: "", reasoning: "" })));
    } finally {
      flush();
      task.waiting(undefined);
    }
  }
}
