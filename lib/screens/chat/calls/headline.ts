import type { Progress } from "@modelcontextprotocol/sdk/types.js";
import { AWAITS_APPROVAL, PERSON_KEY, SITE_KEY, SUMMARY_KEY } from "../../../shared/protocol/contract";
import type { Call } from "../format";
import { outcomeOf } from "./outcome";

/** What happened, for the built-in tools whose results don't say so in a sentence. */
const HEADLINES: Record<string, string | undefined> = {
  list_pages: "Listed your tabs",
  open_page: "Opened a page",
  find_tools: "Searched for tools",
  list_console_messages: "Read the console",
  inject_webmcp_script: "Ran a script",
  show: "Drew a view",
  show_table: "Drew a table",
  show_dashboard: "Drew a dashboard",
  update_view: "Updated the view",
  present_form: "Asked you",
  wait_for_input: "Waited for your input",
};
/** Where a result of these has no gist, as in an older chat, its first line serves. */
const PAGE_TOOLS = ["take_snapshot", "read_page", "click", "fill", "close_page"];

const asText = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function detailOf({ name, arguments: args, result }: Call): string | undefined {
  const firstLine = result?.content.find((block) => block.type === "text")?.text.split("\n", 1)[0];
  return asText(result?.structuredContent?.url) ?? (PAGE_TOOLS.includes(name) ? firstLine : asText(args.query));
}

/** How a call reads on its card. Only one that is done is told as having happened. */
export function headlineOf(call: Call): { headline: string; detail?: string } {
  const name = call.title ?? call.label;
  if (call.origin || outcomeOf(call) !== "Done") return { headline: name };
  const gist = asText(call.result?._meta?.[SUMMARY_KEY]);
  return gist ? { headline: gist } : { headline: HEADLINES[call.name] ?? name, detail: detailOf(call) };
}

/** The site that a call ran on. A built-in tool has none of its own, so the hub says which. */
export const originOf = ({ origin, result }: Call): string | undefined => origin ?? asText(result?._meta?.[SITE_KEY]);

/** What a running call needs of the person: an approval, or their turn in a page or a view. */
export function waitOf(call: Call, progress?: Progress & { _meta?: object }): "approval" | "turn" | undefined {
  if (call.state !== "running" || !(PERSON_KEY in (progress?._meta ?? {}))) return undefined;
  return progress?.message === AWAITS_APPROVAL ? "approval" : "turn";
}
