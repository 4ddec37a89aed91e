import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf, textOf } from "../../shared/calls/outcome";
import { ERROR_KEY, JSON_LD_LABEL } from "../../shared/protocol/contract";
import { shorten } from "../../shared/util/format";
import { isObject } from "../../shared/util/json";
import { parseJson, Unparsed } from "../schema-form/json";

/** The value that `text` spells, or else the text. */
export function valueIn(text: string): unknown {
  const value = parseJson(text);
  return value === undefined || value instanceof Unparsed ? text : value;
}

export const resultOf = (value: unknown): CallToolResult => ({
  content: [{ type: "text", text: typeof value === "string" ? value : JSON.stringify(value) }],
});

/**
 * What the page may have returned: MCP makes the same text of `"1"` and `1`. For a call that opened a page,
 * webmcp-evals takes the list of that page's JSON-LD.
 */
export function readingsOf(result: CallToolResult): unknown[] {
  const texts = result.content.flatMap((part) => (part.type === "text" ? part.text : []));
  const [, ...jsonLd] = texts.at(-1)?.split(`\n${JSON_LD_LABEL}`) ?? [];
  return [
    ...(result.structuredContent ? [result.structuredContent] : []),
    ...(jsonLd.length ? [jsonLd.map(valueIn)] : []),
    valueIn(texts[0] ?? ""),
    textOf(result),
    result,
  ];
}

/** The hub's own error code, unless it only passes on what the page threw. */
export function hubErrorOf(result: CallToolResult): unknown {
  const code = result._meta?.[ERROR_KEY];
  return code === "page_error" ? undefined : code;
}

/** Why a result counts as a failure. Pages often report one in a value instead of throwing. */
export function failureIn(result: CallToolResult): string | undefined {
  const text = textOf(result);
  const value = result.structuredContent ?? valueIn(text);
  const reportsOne = isObject(value)
    ? value.success === false || value.isError === true || (typeof value.error === "string" && value.error !== "")
    : /^\s*error[:\s]/i.test(text);
  const { status, message = text } = outcomeOf(result);
  if (status === "done" && !reportsOne) return undefined;
  return `The call failed: ${shorten(result.isError && !hubErrorOf(result) ? text : message, 400)}`;
}
