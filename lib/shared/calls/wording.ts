import { isRecipe } from "../protocol/contract";
import type { Outcome } from "./outcome";

export const MAY_HAVE_RUN =
  "It may or may not have taken effect, and it was not retried. Check the page's state before calling again.";

export function whichRan(count: number): string {
  if (count < 2) return count ? "Step 1 ran." : "No step before it ran.";
  return `Steps 1 ${count === 2 ? "and" : "to"} ${count} ran.`;
}

function* effectsOf({ download, asksForFile, newTab, dialog }: Outcome): Generator<string> {
  if (download !== undefined) yield `It started the download of ${JSON.stringify(download)}.`;
  if (asksForFile) yield "It asks for a file. Call upload_file on it.";
  if (newTab?.url) yield `It opened new tab ${newTab.tabId}, in the background: ${newTab.url}`;
  else if (newTab) yield "It opened a tab with a page that this client can't use.";
  if (!dialog) return;
  const words = dialog.message ? `: ${JSON.stringify(dialog.message)}` : "";
  yield `The page has opened a dialog (${dialog.type})${words}. It waits for handle_dialog.`;
}

/** The lines in which a model reads an outcome. `account` is the tool's own, such as what it clicked. */
export const wordOutcome = (outcome: Outcome, account: string[]): string[] => [...account, ...effectsOf(outcome)];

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
