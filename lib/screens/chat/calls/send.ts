import type { CallToolRequest, CallToolResult, Progress, Tool } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { outcomeOf } from "../../../shared/calls/outcome";
import { CHAT_KEY, ERROR_KEY, type ErrorCode, READ_KEY } from "../../../shared/protocol/contract";
import { messageOf } from "../../../shared/util/errors";
import type { CallOptions } from "../../client/connection";
import { toolEntry } from "../../client/entries";
import { NoAnswerError } from "../../client/errors";
import { withCall, withRead } from "../edits";
import type { Call, Chat, Message } from "../format";
import { withFormId } from "./views";

export interface Waiting {
  reason: string;
  /** When the wait ends, in epoch milliseconds. */
  until?: number;
  /** From 0 to 1. */
  progress?: number;
  /** It may never end, so the person is offered another try. */
  isStalled?: boolean;
}

/** How an answer or a slash command reads and changes the chat that it runs in. */
export interface ChatTask {
  signal: AbortSignal;
  chat(): Chat;
  /** Shows a change, and saves it soon. */
  change(edit: (chat: Chat) => Chat): void;
  /** Resolves once all changes so far are stored. */
  save(): Promise<void>;
  /** By the call's position in the last message. */
  progress(index: number, progress: Progress): void;
  /** Says what the chat is waiting for. */
  waiting(waiting: Waiting | undefined): void;
}

export type Send = (options: CallOptions) => Promise<CallToolResult>;

const Origins = z.array(z.string());

/** The tabs that the person has pointed at with `@`, which the chat may read unasked while they stay on that site. */
const mentionedIn = (messages: Message[]): { tabId: number; origin?: string }[] =>
  messages
    .flatMap((message) => (message.kind === "user" ? message.attachments : []))
    .flatMap((one) => (one.kind === "tab" ? { tabId: one.tabId, origin: one.origin } : []));

/** Tells the hub which chat is calling. Only the hub can track the sites that built-in tools and navigations read. */
export const paramsOf = ({ id, read, messages, tabsLeftOut }: Chat, call: Call): CallToolRequest["params"] => ({
  name: call.name,
  arguments: call.arguments,
  _meta: { [CHAT_KEY]: { id, call: call.id, read, mentioned: mentionedIn(messages), tabsLeftOut } },
});

export const refusal = (code: ErrorCode, text: string): CallToolResult => ({
  content: [{ type: "text", text }],
  isError: true,
  _meta: { [ERROR_KEY]: code },
});

export function newCall(id: string, name: string, args: Call["arguments"], tool: Tool | undefined): Call {
  const entry = tool && toolEntry(tool);
  const { origin, url, tabId } = entry?.source ?? {};
  return {
    id,
    name,
    label: entry?.name ?? name,
    title: entry?.title,
    origin,
    url,
    tabId,
    arguments: args,
    state: "running",
    key: crypto.randomUUID(),
    startedAt: Date.now(),
  };
}

async function sendAndRecord(task: ChatTask, call: Call, index: number, send: Send): Promise<void> {
  const { signal } = task;
  let ending: Partial<Call> = { state: "skipped" };
  let read: (string | undefined)[] = [];
  try {
    if (!signal.aborted) {
      const result = await send({ signal, key: call.key, onProgress: (progress) => task.progress(index, progress) });
      const wasStopped = signal.aborted && result._meta?.[ERROR_KEY] === "cancelled";
      ending = wasStopped ? { state: "cancelled", result, outcome: outcomeOf(result) } : { state: "answered", result };
      read = Origins.safeParse(result._meta?.[READ_KEY]).data ?? [call.origin];
    }
  } catch (error) {
    if (error instanceof NoAnswerError)
      ending = { state: signal.aborted ? "cancelled" : "unknown", outcome: error.outcome };
    else ending = { state: "answered", result: refusal("internal", messageOf(error)) };
    read = [call.origin];
  }
  task.change((chat) => withRead(withCall(chat, index, { ...ending, ms: Date.now() - call.startedAt }), read));
}

/**
 * Sends the running calls of the chat's last message, all at once and each once. They are stored first, so a chat
 * that reopens knows of every call that may have run.
 */
export async function runCalls(task: ChatTask, calls: Call[], sender: (call: Call) => Send): Promise<void> {
  const due = [...calls.entries()].filter(([, call]) => call.state === "running");
  try {
    await task.save();
  } catch (error) {
    for (const [index] of due) task.change((chat) => withCall(chat, index, { state: "skipped" }));
    throw error;
  }
  // The stored call keeps its arguments as they were given.
  const sendOf = (call: Call): Send => sender({ ...call, arguments: withFormId(call.name, call.arguments) });
  await Promise.all(due.map(([index, call]) => sendAndRecord(task, call, index, sendOf(call))));
}
