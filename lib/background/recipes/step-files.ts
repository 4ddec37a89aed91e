import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { outcomeOf } from "../../shared/calls/outcome";
import { fileLinksOf } from "../../shared/files/link";
import { valueOfResult } from "../../shared/recipes/placeholders";

/** What `{{steps.N.file}}` names. A download may begin only while the next step, such as a wait, is running. */
export function fileOfStep(results: CallToolResult[], index: number): string | undefined {
  const own = results[index];
  // A site's own tool may have a `file` in its result.
  if (!own || Object.hasOwn(Object(valueOfResult(own)), "file")) return undefined;
  const next = results[index + 1];
  const late = next && outcomeOf(next).download;
  return fileLinksOf(own)[0]?.name ?? (next && fileLinksOf(next).find(({ name }) => name === late)?.name);
}

/** A recipe's result links the files of all its steps. */
export function withFilesOf(results: CallToolResult[], result: CallToolResult | undefined): CallToolResult | undefined {
  const links = results.filter((other) => other !== result).flatMap(fileLinksOf);
  return result && { ...result, content: [...result.content, ...links] };
}
