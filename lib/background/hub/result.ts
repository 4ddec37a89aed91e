import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf, withOutcome } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import { toToolResult } from "../../shared/calls/results";
import { PERSON_ID } from "../../shared/policy/decide";
import { STACK_KEY, SUMMARY_KEY } from "../../shared/protocol/contract";
import { stampApp } from "./apps";
import type { Entry } from "./catalog";
import type { Caller } from "./client";
import { fitToSchema } from "./output";

/** What a caller gets for a tool's answer. A site's own success gains no outcome, so that it passes unchanged. */
export function resultFor(caller: Caller, { source, item, definition }: Entry, answer: Answer): CallToolResult {
  let result = toToolResult(answer, !!definition.outputSchema);
  if (!source.origin || result.isError) result = withOutcome(result, answer.outcome ?? outcomeOf(result));
  if (answer.summary && caller.chat) result._meta = { ...result._meta, [SUMMARY_KEY]: answer.summary };
  if (answer.stack && caller.client.id === PERSON_ID && !caller.chat)
    result._meta = { ...result._meta, [STACK_KEY]: answer.stack };
  return fitToSchema(stampApp(result, caller, { source, name: item.name, tool: definition }), definition.outputSchema);
}
