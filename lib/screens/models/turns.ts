import type { LanguageModelV4Message as Message } from "@ai-sdk/provider";
import { hashHex } from "../../shared/util/hash";

const NINE_CHARACTERS = /^[a-zA-Z0-9]{9}$/;

const shortId = (id: string): string => (NINE_CHARACTERS.test(id) ? id : `c${hashHex(id)}`);

/** An answer's calls as if made one after another, each with its result. Other messages stay as they are. */
function oneCallAtATime(message: Message, next: Message | undefined): Message[] {
  if (message.role === "tool") return [];
  if (message.role !== "assistant" || next?.role !== "tool") return [message];
  const words = message.content.filter((part) => part.type !== "tool-call");
  const calls = message.content.filter((part) => part.type === "tool-call");
  const results = next.content.filter((part) => part.type === "tool-result");
  return calls.flatMap((call, index): Message[] => {
    const toolCallId = shortId(call.toolCallId);
    const sent = { ...call, toolCallId };
    const own = results.filter((result) => result.toolCallId === call.toolCallId);
    return [
      index ? { role: "assistant", content: [sent] } : { ...message, content: [...words, sent] },
      { role: "tool", content: own.map((result) => ({ ...result, toolCallId })) },
    ];
  });
}

/**
 * The prompt as the strictest servers and chat templates take it. Mistral's and Gemma's want the person and the model
 * to take turns, Mistral's want call IDs of nine letters and digits, and Llama 3's want one call in a message.
 */
export function inStrictTurns(prompt: Message[]): Message[] {
  const turns: Message[] = [];
  // Some templates put nothing between the parts of a message.
  const gap = { type: "text", text: "\n\n" } as const;
  for (const message of prompt.flatMap((one, index) => oneCallAtATime(one, prompt[index + 1]))) {
    const last = turns.at(-1);
    if (last?.role === "user" && message.role === "user")
      turns.splice(-1, 1, { ...message, content: [...last.content, gap, ...message.content] });
    else if (last?.role === "assistant" && message.role === "assistant")
      turns.splice(-1, 1, { ...message, content: [...last.content, gap, ...message.content] });
    else if (last?.role === "tool" && message.role === "user")
      turns.push({ role: "assistant", content: [{ type: "text", text: "I have the results." }] }, message);
    else turns.push(message);
  }
  return turns;
}
