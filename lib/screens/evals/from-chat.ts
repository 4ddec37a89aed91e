import { textOf } from "../../shared/calls/outcome";
import type { Case, Expected, Message } from "../../shared/evals/format";
import { isMatcher } from "../../shared/evals/operators";
import { shorten } from "../../shared/util/format";
import { exceedsDepth, isObject } from "../../shared/util/json";
import { turnsOf } from "../chat/edits";
import { type Call, type Chat, type Message as ChatMessage, callsOf, type UserMessage } from "../chat/format";
import { FIND_TOOLS } from "../chat/request/scope";
import { hubErrorOf, valueIn } from "./results";
import { newCase, putCase } from "./suites";

const CHAT_SUITE = { id: "chats", name: "From chats", cases: [] };
const MAX_TEXT = 10_000;
const MAX_DEPTH = 50;

/** A call that the model had to correct is not one to expect, and `find_tools` belongs to the chat. */
const counts = ({ name, result }: Call): boolean =>
  name !== FIND_TOOLS && !(result && ["invalid_arguments", "unknown_tool"].includes(String(hubErrorOf(result))));

function outputOf({ result }: Call): unknown {
  if (!result || hubErrorOf(result)) return undefined;
  const text = shorten(textOf(result), MAX_TEXT);
  const value = valueIn(text);
  return exceedsDepth(value, MAX_DEPTH) ? text : value;
}

/** The format can't quote an object that looks like a matcher, such as `{ "$ref": … }`. */
function literally(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(literally);
  if (!isObject(value)) return value;
  const members = Object.entries(value);
  return isMatcher(value)
    ? { $type: "object" }
    : Object.fromEntries(members.map(([key, one]) => [key, literally(one)]));
}

function wordsOf({ text, attachments }: UserMessage): string {
  const attached = attachments.map((one) => {
    if (one.kind === "image" || one.kind === "pdf") return `[The ${one.kind} ${one.name} is left out.]`;
    return `${one.name}:\n${one.kind === "tab" ? one.url : shorten(one.text, MAX_TEXT)}`;
  });
  return [...attached, text].filter(Boolean).join("\n\n");
}

function messagesOf(message: ChatMessage): Message[] {
  if (message.kind === "user") return [{ role: "user", type: "message", content: wordsOf(message) }];
  const calls = message.calls.filter(counts);
  const said = message.kind === "step" ? message.text.trim() : "";
  return [
    ...(said ? [{ role: "model", type: "message", content: said } as const] : []),
    ...calls.map(
      (call): Message => ({ role: "model", type: "functioncall", name: call.label, arguments: call.arguments }),
    ),
    ...calls.map((call): Message => {
      const response = { result: outputOf(call) ?? "This call has no result." };
      return { role: "user", type: "functionresponse", name: call.label, response };
    }),
  ];
}

function expectedOf(message: ChatMessage): Expected[] {
  const calls = callsOf(message)
    .filter(counts)
    .map((call) => ({
      functionName: call.label,
      arguments: literally(call.arguments) as Call["arguments"],
      mockOutput: outputOf(call),
    }));
  return calls.length > 1 ? [{ unordered: calls }] : calls;
}

/** The chat up to the request with this ID, expecting the calls that answered it. */
export function caseFromTurn(messages: ChatMessage[], requestId: string): Case {
  const at = messages.findIndex(({ id }) => id === requestId);
  const [request, ...steps] = turnsOf(messages.slice(at))[0] ?? [];
  if (at < 0 || !request) throw new Error("That message is no longer in the chat.");
  const expectedCall = steps.flatMap(expectedOf);
  return {
    name: request.kind === "user" ? shorten(request.text.replace(/\s+/g, " ").trim(), 80) : undefined,
    messages: messages.slice(0, at + 1).flatMap(messagesOf),
    expectedCall: expectedCall.length ? expectedCall : null,
  };
}

export const saveTurn = ({ messages, read }: Chat, turn: ChatMessage[]): Promise<void> =>
  putCase(CHAT_SUITE, newCase(caseFromTurn(messages, turn[0]?.id ?? ""), read));
