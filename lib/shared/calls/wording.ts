import { isRecipe } from "../protocol/contract";
import { countOf } from "../util/format";
import type { DownloadReport, Outcome } from "./outcome";

export const MAY_HAVE_RUN =
  "It may or may not have taken effect, and it was not retried. Check the page's state before calling again.";

export function whichRan(count: number): string {
  if (count < 2) return count ? "Step 1 ran." : "No step before it ran.";
  return `Steps 1 ${count === 2 ? "and" : "to"} ${count} ran.`;
}

/** What an action's reply begins with, unless it is done. */
export function wordVerdict({ status, message = "", dialog }: Outcome): string[] {
  if (status === "refused") return [`The site refused it: ${JSON.stringify(message)}`];
  if (status === "unknown") return [`${message} ${MAY_HAVE_RUN}`];
  if (status !== "pending" || dialog) return [];
  return [
    "It is still waiting for the site's answer, so don't repeat it. This tab's next reply tells what came of it.",
  ];
}

export function wordDialog({ type, message }: NonNullable<Outcome["dialog"]>): string {
  if (type === "print")
    return "The page has opened Chrome's print dialog. Only the person can answer it, and the page stands still until then.";
  if (type === "beforeunload")
    return 'The page asks "Leave site?", since it has unsaved changes. Call handle_dialog: accept leaves and loses them.';
  return `The page has opened a dialog (${type})${message ? `: ${JSON.stringify(message)}` : ""}. It waits for handle_dialog.`;
}

function wordNewTab({ tabId, url, state }: NonNullable<Outcome["newTab"]>): string {
  if (state === "closed") return "It opened a pop-up, which has closed itself.";
  if (state === "blank") return "It opened a pop-up that has no address so far. If it gets one, list_pages has it.";
  return url
    ? `It opened new tab ${tabId}, in the background: ${url}`
    : "It opened a tab with a page that this client can't use.";
}

export function wordDownload({ name, state, problem }: DownloadReport): string {
  const download = name ? `The download of ${JSON.stringify(name)}` : "A download";
  if (state === "kept") return `${download} has ended. It is now a file of that name, for upload_file or read_file.`;
  if (state === "not_kept")
    return `${download} didn't become a file. ${problem} The person may have it in their downloads.`;
  return `${download} is still under way, so don't repeat it. This tab's next reply tells what came of it.`;
}

function* effectsOf(outcome: Outcome): Generator<string> {
  const { status, asksForFile, newTab, tabClosed, dialog, requests } = outcome;
  if (asksForFile) yield "It asks for a file. Call upload_file on it.";
  if (newTab) yield wordNewTab(newTab);
  if (tabClosed) yield "The tab has closed.";
  if (requests && status !== "pending") yield `Still under way: ${countOf(requests, "request")} that it started.`;
  if (dialog) yield wordDialog(dialog);
}

/** The lines in which a model reads an outcome. `account` is the tool's own, such as what it clicked. */
export const wordOutcome = (outcome: Outcome, account: string[]): string[] => [...account, ...effectsOf(outcome)];

export function wordNavigation(tabId: number, title: string, navigation: NonNullable<Outcome["navigation"]>): string {
  const { url, status, loading } = navigation;
  const place = `Tab ${tabId} is at ${url}${title ? `, titled ${JSON.stringify(title)}` : ""}${status ? ` (HTTP ${status})` : ""}.`;
  return loading ? `${place} It is still loading.` : place;
}

/** What has come of an action that was `pending`. `did` is what its reply said. */
export function wordLateOutcome(did: string, outcome: Outcome): string {
  const { status, messages = [] } = outcome;
  const shown = messages.length ? ` The page shows ${messages.map((text) => JSON.stringify(text)).join(", ")}.` : "";
  const news = status === "done" ? [`The site has answered it.${shown}`] : wordVerdict(outcome);
  return wordOutcome(outcome, [`Earlier: ${did}`, ...news]).join(" ");
}

/** What a model is told of a call whose answer was lost. `outcome` is the last that is known of it. */
export function wordLostAnswer(tool: string, outcome: Outcome = { status: "unknown" }): string {
  const { status, steps = [], stepCount } = outcome;
  if (status === "not_run") return "Nothing ran.";
  if (status === "done") return "It ran, so don't repeat it. Its answer was lost.";
  const last = steps.at(-1)?.status;
  if (!last) return status === "refused" ? "It ran, and the site refused it. Its answer was lost." : MAY_HAVE_RUN;
  const effect = last === "not_run" ? "didn't run" : last === "refused" ? "the site refused" : undefined;
  const place = `${isRecipe({ name: tool }) ? "The recipe" : "It"} was at step ${steps.length} of ${stepCount}`;
  return `${place}, which ${effect ?? "may or may not have taken effect"}. ${whichRan(steps.length - 1)} No later step ran.`;
}
