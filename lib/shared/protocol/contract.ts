/** What MCP clients see of the hub. Programs rely on all of it: add, never change. */
export const PERSON_PORT = "mcp";
export const CHAT_PORT = "mcp-chat";

export const SOURCE_KEY = "tabwire/source";
export const ERROR_KEY = "tabwire/error";
export const OUTCOME_KEY = "tabwire/outcome";
export const ISSUES_KEY = "tabwire/issues";
export const ACCESS_KEY = "tabwire/access";
export const OUTPUT_SCHEMA_KEY = "tabwire/outputSchema";
export const NOTES_KEY = "tabwire/notes";
export const STEP_KEY = "tabwire/step";
export const MISMATCH_KEY = "tabwire/mismatch";

/**
 * From Tabwire's own pages only. A request's `{ id, call?, read? }` names its chat and the origins that chat has read;
 * a tool's result then says under `READ_KEY` what those are now.
 */
export const CHAT_KEY = "tabwire/chat";
export const READ_KEY = "tabwire/read";
/** On `save_note` in the chat's list of tools: the saved notes that the chat may see. */
export const SAVED_NOTES_KEY = "tabwire/savedNotes";
/** From the person's own screens only: the request is a view's wired button, and runs as the client that drew it. */
export const BUTTON_KEY = "tabwire/button";
/** In a built-in tool's result for a chat: one line that says which page or element the call was about. */
export const SUMMARY_KEY = "tabwire/gist";
/** For the chat: the names of the arguments that hold no secret, and so may be shown on the call's card. */
export const SHOWN_KEY = "tabwire/shown";
/** Beside it: the origin that the call was permitted on. */
export const SITE_KEY = "tabwire/site";
/** Beside it: the page actions that it took, as a recipe could repeat them. */
export const TAKEN_STEPS_KEY = "tabwire/trail";
/** In the result of a call by hand: the stack of what a page's tool threw. */
export const STACK_KEY = "tabwire/stack";
/** In a progress notice: the call waits for the person's `approval`, or for their `turn` in a page or a view. */
export const PERSON_KEY = "tabwire/person";
/**
 * From Tabwire's own pages only: a key of the screen's choosing for this call. The activity log keeps it, and
 * `STOP_METHOD` with `{ key }` stops the call. Unlike after MCP's cancellation, the call still answers with its outcome.
 */
export const CALL_KEY = "tabwire/call";
export const STOP_METHOD = "notifications/tabwire/stop";
export const AWAITS_APPROVAL = "Waiting for the person to allow this call.";

/** In the result of a call that opened a page, this starts the line of each JSON-LD block. */
export const JSON_LD_LABEL = "JSON-LD on that page: ";

/** `_meta["tabwire/source"]` of a page's tool, prompt or resource. */
export interface SourceMeta {
  origin: string;
  /** The page's own name for it. */
  name: string;
  tabId?: number;
  frameId?: number;
  url?: string;
  /** The title of the embedded app that offers it. */
  app?: string;
}

export type Access = "pending" | "denied" | "granted";

export const ERROR_CODES = [
  "access_pending",
  "access_denied",
  "no_browser",
  "not_permitted",
  "denied",
  "approval_void",
  "unknown_tool",
  "unknown_prompt",
  "unknown_resource",
  "page_error",
  "site_refused",
  "invalid_schema",
  "invalid_arguments",
  "arguments_too_large",
  "result_too_large",
  "bad_result",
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
  "page_unreachable",
  "stale_reference",
  "element_not_found",
  "ambiguous_element",
  "dialog_open",
  "debugger_unavailable",
  "server_unreachable",
  "app_closed",
  "unknown_view",
  "view_limit",
  "user_scripts_off",
  "internal",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

export const RECIPE_PREFIX = "recipe_";

/** No other source's names start so. */
export const isRecipe = ({ name }: { name: string }): boolean => name.startsWith(RECIPE_PREFIX);

export const sourceOf = (listed: { _meta?: Record<string, unknown> }): SourceMeta | undefined =>
  listed._meta?.[SOURCE_KEY] as SourceMeta | undefined;
