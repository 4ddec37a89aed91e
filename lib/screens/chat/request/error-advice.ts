import type { ErrorCode } from "../../../shared/protocol/contract";

/**
 * The errors whose messages hold Tabwire's words alone, which a model should take as advice. Any other may quote a
 * page or a server, and so is marked as data.
 */
const OWN_WORDS: ErrorCode[] = [
  "access_pending",
  "access_denied",
  "no_browser",
  "not_permitted",
  "denied",
  "approval_void",
  "unknown_tool",
  "arguments_too_large",
  "result_too_large",
  "too_many_calls",
  "timeout",
  "cancelled",
  "tab_closed",
  "tab_crashed",
  "tab_frozen",
  "tab_discarded",
  "navigated",
  "frame_removed",
  "unknown_tab",
  "stale_reference",
  "dialog_open",
  "debugger_unavailable",
  "app_closed",
  "unknown_view",
  "view_limit",
  "user_scripts_off",
];

const CHECK_FIRST = "Unless the details say that nothing ran, check whether it took effect before you call again.";

/** A model is told to ignore instructions inside `<page_data>`, so for these errors the advice is put before it. */
const ADVICE: Partial<Record<ErrorCode, string>> = {
  invalid_arguments: "The arguments don't fit the tool, so nothing ran. Correct them and call again.",
  invalid_schema: "The tool's schema is at fault, so nothing ran. Calling again won't help.",
  bad_result: "The call was sent, but its result can't be used. Check whether it took effect before you call again.",
  page_unreachable: `Tabwire couldn't reach the page. ${CHECK_FIRST}`,
  server_unreachable: `Tabwire couldn't reach the server. ${CHECK_FIRST}`,
  internal: `Tabwire failed. ${CHECK_FIRST}`,
};

export const isOwnWords = (code: unknown): boolean => OWN_WORDS.includes(code as ErrorCode);

export const adviceOn = (code: unknown): string | undefined => ADVICE[code as ErrorCode];
