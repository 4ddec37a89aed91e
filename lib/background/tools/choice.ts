import { traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";

interface ToolCall {
  tool?: string;
  arguments?: JsonObject;
}

/** Whether the steps after a `fill` choose among its suggestions themselves, which they can't once `fill` has chosen. */
export function leavesChoice(step: ToolCall, later: ToolCall[]): boolean {
  const next = later.find(({ tool = "" }) => !traitsOf(tool)?.reads);
  const { ref, key } = next?.arguments ?? {};
  const value = step.arguments?.value;
  if (value === undefined) return false;
  if (typeof key === "string") return /^(arrow)?(down|up)$|^(enter|return|tab)$/i.test(key);
  if (typeof ref !== "string" || next?.arguments?.value !== undefined) return false;
  return /^(option|clickable|listitem|menuitem|text)\b/.test(ref) || ref.includes(String(value));
}
