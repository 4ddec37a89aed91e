import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { type Outcome, outcomeOf } from "../../shared/calls/outcome";
import { MISMATCH_KEY, OUTCOME_KEY } from "../../shared/protocol/contract";
import type { Mismatch } from "../../shared/protocol/output";
import { formatIssue, type Issue } from "../../shared/schema/issues";
import { checkValue, timeToCheck } from "../../shared/schema/validate";
import { messageOf } from "../../shared/util/errors";

const SUCCEEDED =
  "The call ran and succeeded, so don't repeat it. It is marked as an error only because its answer doesn't fit the tool's output schema.";
const FAILED = "The tool's error came with data that doesn't fit its output schema.";
/** Not `refused`, since a refused call is safe to repeat. */
const MISFIT: Outcome = {
  status: "unknown",
  message: "It ran, but its answer doesn't match the tool's output schema.",
};

function issuesIn(json: string | undefined, schema: object): Issue[] {
  if (json === undefined) return [{ path: [], message: "It has no structured content." }];
  try {
    // As the client will get it: JSON has no Infinity.
    return checkValue(schema, JSON.parse(json), { ms: timeToCheck(json.length) }).issues;
  } catch (error) {
    return [{ path: [], message: `It can't be checked. ${messageOf(error).slice(0, 300)}` }];
  }
}

/**
 * An SDK client throws away a result that doesn't fit the listed schema, and its agent then repeats a call that has
 * run. The only other result that it lets through is an error with no structured content. `asGiven` undoes this.
 */
export function fitToSchema(result: CallToolResult, schema: unknown): CallToolResult {
  if (!schema || (result.isError && !result.structuredContent)) return result;
  const { structuredContent, ...rest } = result;
  const json: string | undefined = JSON.stringify(structuredContent);
  const issues = issuesIn(json, schema);
  if (!issues.length) return result;

  const lines = [result.isError ? FAILED : SUCCEEDED, ...issues.map(formatIssue)];
  const isInText = result.content.some((part) => part.type === "text" && part.text === json);
  if (json && !isInText) lines.push(`Its structured content: ${json}`);
  const mismatch: Mismatch = { succeeded: !result.isError, issues, structuredContent };
  return {
    ...rest,
    content: [...result.content, { type: "text", text: lines.join("\n") }],
    isError: true,
    _meta: { ...result._meta, [MISMATCH_KEY]: mismatch, [OUTCOME_KEY]: result.isError ? outcomeOf(result) : MISFIT },
  };
}
