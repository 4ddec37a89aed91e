import { type CallToolResult, CallToolResultSchema } from "@modelcontextprotocol/sdk/types.js";
import { JSON_LD_LABEL } from "../protocol/contract";
import { isObject, type JsonObject, parseJson } from "../util/json";
import { withoutHubMeta } from "./definitions";
import type { Outcome } from "./outcome";

/** The page that a call loaded in place of its own. */
export interface Arrival {
  url: string;
  jsonLd: string[];
}

export interface Answer {
  value?: unknown;
  /** The message of what the tool threw. */
  error?: string;
  /** Its stack, which only the person gets. */
  stack?: string;
  arrival?: Arrival;
  /** From a built-in tool: one line for the call's card in the chat. */
  summary?: string;
  /** From a built-in tool. A source's own answer can't have one. */
  outcome?: Outcome;
}

export const textResult = (text: string): CallToolResult => ({ content: [{ type: "text", text }] });

export const dataResult = (data: JsonObject): CallToolResult => ({
  ...textResult(JSON.stringify(data)),
  structuredContent: data,
});

const isPlainText = (part: unknown): boolean =>
  isObject(part) && part.type === "text" && typeof part.text === "string" && Object.keys(part).length === 2;

function isMcpResult(value: unknown): value is CallToolResult {
  if (!isObject(value) || !Array.isArray(value.content)) return false;
  // Most results are this simple, and the full check is slow without generated code.
  if (Object.keys(value).length === 1 && value.content.every(isPlainText)) return true;
  return CallToolResultSchema.safeParse(value).success;
}

function fromValue(value: unknown, hasOutputSchema: boolean): CallToolResult {
  if (value === undefined) return textResult("The tool ran and returned nothing.");
  if (isMcpResult(value)) return value._meta ? { ...value, _meta: withoutHubMeta(value._meta) } : value;
  const isText = typeof value === "string";
  const result = textResult(isText ? value : JSON.stringify(value));
  const structured = hasOutputSchema && (isText ? parseJson(value) : value);
  if (isObject(structured)) result.structuredContent = structured;
  return result;
}

const describeArrival = ({ url, jsonLd }: Arrival): string =>
  [`The call opened ${url}`, ...jsonLd.map((data) => JSON_LD_LABEL + data)].join("\n");

/** What a client gets for what a tool did. */
export function toToolResult({ value, error, arrival }: Answer, hasOutputSchema: boolean): CallToolResult {
  if (error !== undefined) return { ...textResult(error || "The tool failed and gave no reason."), isError: true };
  if (!arrival) return fromValue(value, hasOutputSchema);
  const own = value === undefined ? { content: [] } : fromValue(value, hasOutputSchema);
  return { ...own, content: [...own.content, { type: "text", text: describeArrival(arrival) }] };
}
