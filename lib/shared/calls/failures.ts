import type { ErrorCode } from "../protocol/contract";

interface Failure {
  /** What a person reads, unless the error has a closer account. The status says whether anything ran. */
  message: string;
  /** The code is given only before anything has reached a page. */
  nothingRan?: true;
}

const early = (message: string): Failure => ({ message, nothingRan: true });

export const FAILURES: Record<ErrorCode, Failure> = {
  access_pending: early("You haven't allowed this program yet."),
  access_denied: early("This program isn't allowed to use Tabwire."),
  no_browser: { message: "The browser closed, or Tabwire stopped." },
  not_permitted: { message: "It isn't allowed on that site." },
  denied: early("You didn't allow it."),
  approval_void: early("The page changed while you were being asked."),
  unknown_tool: early("That tool isn't there any more. If its site is closed, open it."),
  unknown_prompt: early("That prompt isn't there any more."),
  unknown_resource: early("That resource isn't there any more."),
  page_error: { message: "The page didn't take it." },
  site_refused: { message: "The site refused it." },
  invalid_schema: early("The tool has a fault, which its maker has to mend."),
  invalid_arguments: early("The values don't fit the tool."),
  arguments_too_large: early("The values are over the limit of 8 MB."),
  result_too_large: { message: "It ran, but its answer is over the limit of 16 MB." },
  bad_result: { message: "It ran, but its answer can't be read." },
  too_many_calls: early("Too many calls are under way."),
  timeout: { message: "No answer came in time." },
  cancelled: { message: "It was stopped." },
  tab_closed: { message: "The tab was closed." },
  tab_crashed: { message: "The page crashed." },
  tab_frozen: { message: "The tab isn't responding." },
  tab_discarded: { message: "Chrome unloaded the tab to save memory." },
  navigated: { message: "The tab went to another page." },
  frame_removed: { message: "That part of the page was removed." },
  unknown_tab: early("That tab isn't open, or isn't a web page."),
  page_unreachable: { message: "Tabwire can't reach the page." },
  stale_reference: { message: "The page has changed, and that part of it is gone." },
  element_not_found: { message: "It isn't on the page." },
  ambiguous_element: { message: "Several things on the page have that name." },
  dialog_open: { message: "The page is showing a question, which has to be answered first." },
  debugger_unavailable: { message: "Chrome doesn't let Tabwire use the mouse and keyboard in this tab." },
  server_unreachable: { message: "Tabwire can't reach the server." },
  app_closed: { message: "The app was closed." },
  unknown_view: early("That view isn't there."),
  view_limit: early("The view is over a limit."),
  user_scripts_off: early("Chrome doesn't let Tabwire run scripts yet."),
  internal: { message: "Something went wrong in Tabwire." },
};
