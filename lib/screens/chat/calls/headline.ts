import { SITE_KEY, SUMMARY_KEY } from "../../../shared/protocol/contract";
import { traitsOf } from "../../../shared/tools/traits";
import type { Call } from "../format";
import { stateOf } from "./outcome";

const asText = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** How a call reads on its card. Only a call that is done is worded in the past tense. */
export function headlineOf(call: Call): { headline: string; detail?: string } {
  const name = call.title ?? call.label;
  if (call.origin || stateOf(call).status !== "done") return { headline: name };
  const summary = asText(call.result?._meta?.[SUMMARY_KEY]);
  if (summary) return { headline: summary };
  const detail = asText(call.result?.structuredContent?.url) ?? asText(call.arguments.query);
  return { headline: traitsOf(call.name)?.summary ?? name, detail };
}

/** The site that a call ran on. A built-in tool has none of its own, so the hub says which. */
export const originOf = ({ origin, result }: Call): string | undefined => origin ?? asText(result?._meta?.[SITE_KEY]);
