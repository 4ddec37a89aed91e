import type { Outcome } from "../../shared/calls/outcome";
import { shorten } from "../../shared/util/format";
import { type Call, type Chat, callsOf, type Message, type Step } from "./format";

const TITLE_LENGTH = 60;

export function withRead(chat: Chat, origins: readonly (string | undefined)[]): Chat {
  const fresh = origins.filter((origin): origin is string => !!origin && !chat.read.includes(origin));
  return fresh.length ? { ...chat, read: [...new Set([...chat.read, ...fresh])] } : chat;
}

export function titleOf(message: Message): string {
  const text = message.kind === "user" ? message.text || message.attachments[0]?.name : message.calls[0]?.label;
  return shorten((text ?? "").replace(/\s+/g, " ").trim(), TITLE_LENGTH) || "Untitled";
}

export const withMessage = (chat: Chat, message: Message): Chat => ({
  ...withRead(chat, message.kind === "user" ? message.attachments.map(({ origin }) => origin) : []),
  title: chat.title || titleOf(message),
  messages: [...chat.messages, message],
});

export function withLastStep(chat: Chat, edit: (step: Step) => Partial<Step>): Chat {
  const last = chat.messages.at(-1);
  return last?.kind === "step" ? { ...chat, messages: chat.messages.with(-1, { ...last, ...edit(last) }) } : chat;
}

/** Calls go by position, since some servers give several the same ID. */
export function withCall(chat: Chat, index: number, changes: Partial<Call>): Chat {
  const last = chat.messages.at(-1);
  if (!last || last.kind === "user") return chat;
  const calls = last.calls.map((call, at) => (at === index ? { ...call, ...changes } : call));
  return { ...chat, messages: chat.messages.with(-1, { ...last, calls }) };
}

/** Drops the last answer so that it can be asked for again. A step with calls stays, so no tool runs twice. */
export function withoutLastAnswer(chat: Chat): Chat {
  const kept = chat.messages.findLastIndex((message) => message.kind !== "step" || message.calls.length > 0);
  return { ...chat, messages: chat.messages.slice(0, kept + 1) };
}

/** Puts back the whole answer that `before` ended with, if asking again failed or was stopped before anything came of it. */
export function withBetterAnswer(chat: Chat, before: Chat): Chat {
  const old = before.messages.at(-1);
  const fresh = stepsOf(chat.messages.slice(withoutLastAnswer(before).messages.length));
  const wasWhole = old?.kind === "step" && old.wire && old.text.trim() && !old.calls.length;
  if (!wasWhole || fresh.some(({ calls }) => calls.length)) return chat;
  if (chat.status.kind === "failed") return { ...chat, messages: before.messages };
  const isEmpty = chat.status.kind === "stopped" && !fresh.some(({ text }) => text);
  return isEmpty ? { ...chat, messages: before.messages, status: { kind: "idle" } } : chat;
}

export function withoutEmptyStep(chat: Chat): Chat {
  const last = chat.messages.at(-1);
  const isEmpty = last?.kind === "step" && !last.text && !last.reasoning && !last.calls.length;
  return isEmpty ? { ...chat, messages: chat.messages.slice(0, -1) } : chat;
}

/** A chat that was cut off while it ran. `endings` has, by their keys, the calls whose end is known. */
export function interrupted(chat: Chat, endings?: Map<string | undefined, Outcome | undefined>): Chat {
  let next = withoutEmptyStep(chat);
  const last = next.messages.at(-1);
  for (const [index, call] of (last ? callsOf(last) : []).entries())
    if (call.state === "running")
      next = withRead(withCall(next, index, { state: "unknown", outcome: endings?.get(call.key) }), [call.origin]);
  return { ...next, status: { kind: last?.kind === "command" ? "idle" : "interrupted" } };
}

/** What the person said or ran, and all that the model did in reply. */
export function turnsOf(messages: Message[]): Message[][] {
  const turns: Message[][] = [];
  for (const message of messages) {
    const open = message.kind === "step" ? turns.at(-1) : undefined;
    if (open) open.push(message);
    else turns.push([message]);
  }
  return turns;
}

export const stepsOf = (messages: Message[]): Step[] => messages.filter((message) => message.kind === "step");

export const usageOf = (messages: Message[]): { input: number; output: number } =>
  stepsOf(messages).reduce(
    (sum, { usage }) => ({ input: sum.input + (usage?.input ?? 0), output: sum.output + (usage?.output ?? 0) }),
    { input: 0, output: 0 },
  );
