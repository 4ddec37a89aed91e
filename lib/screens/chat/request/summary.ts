import type { ModelMessage } from "ai";
import { countOf, shorten } from "../../../shared/util/format";
import { labelOf } from "../../results/outcome-words";
import { resultText, stateOf } from "../calls/outcome";
import type { Call, Message } from "../format";
import { asPageData } from "./messages";

const KEPT = { request: 600, answer: 400, arguments: 150, result: 150 };

const brief = (text: string, length: number): string =>
  shorten(
    text
      .slice(0, length * 4)
      .replace(/\s+/g, " ")
      .trim(),
    length,
  );

function callLine(call: Call): string {
  const args = brief(JSON.stringify(call.arguments), KEPT.arguments);
  return `${call.name} ${args}: ${labelOf(stateOf(call))}. ${brief(resultText(call), KEPT.result)}`;
}

/**
 * A message in a few lines. No model writes them, so they cost no request and claim nothing that didn't happen.
 * An answer can repeat a page's words, so it is marked as data too.
 */
export function summaryOf(message: Message): string {
  if (message.kind === "user") {
    const attached = message.attachments.length ? ` (with ${countOf(message.attachments.length, "attachment")})` : "";
    return `I wrote${attached}: ${brief(message.text, KEPT.request)}`;
  }
  const who = message.kind === "step" ? "You" : "I";
  const said = message.kind === "step" && message.text.trim() ? [`You said: ${brief(message.text, KEPT.answer)}`] : [];
  const lines = [...said, ...message.calls.map((call) => `${who} called ${callLine(call)}`)];
  return lines.length ? asPageData(undefined, lines.join("\n")) : "";
}

/** One message in place of several. An empty summary stands for a message that was dropped for lack of room. */
export function summaryMessage(summaries: string[]): ModelMessage[] {
  if (!summaries.length) return [];
  const kept = summaries.filter(Boolean);
  const lost = summaries.length - kept.length;
  const intro = `[To save room, this part of the chat is only summarised${lost ? `, with ${lost} left out` : ""}.]`;
  return [{ role: "user", content: [{ type: "text", text: [intro, ...kept].join("\n") }] }];
}
