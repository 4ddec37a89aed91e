import type { OptionSearch } from "../../../shared/protocol/acting";
import type { Action } from "../engine/action";
import { insertText } from "./keyboard";
import { clickSomehow } from "./mouse";

/** Suggestions usually come 300 ms after the last key. */
export const SUGGESTIONS_MS = 600;
const OPENING_MS = 800;
const SEARCHING_MS = 2000;

/** Clicks the option of that label, if it comes. */
export async function chooseOption(action: Action, value: string, patienceMs: number): Promise<OptionSearch> {
  const search = await action.ask("aimAtOption", value, patienceMs);
  if (search.state === "found") await clickSomehow(action);
  return search;
}

/** Opens a list that the page draws itself, and chooses there as a person would. */
export async function chooseInDropDown(action: Action, value: string): Promise<void> {
  if (await action.ask("aimAtOpener")) await clickSomehow(action);
  let search = await chooseOption(action, value, OPENING_MS);
  const firstOffered = search.offered ?? [];
  if (search.state === "missing" && (await action.ask("focusSearchBox"))) {
    await insertText(action, value);
    search = await chooseOption(action, value, SEARCHING_MS);
  }
  if (!search.offered) return;
  if (search.state === "several")
    action.giveUp({ obstacle: "Several of its options have that label.", advice: "Click the right one." });
  const offered = search.offered.length && !firstOffered.length ? search.offered : firstOffered;
  if (!offered.length)
    action.giveUp({
      obstacle: "The page draws its own list, and no option showed.",
      advice: "Take a snapshot, and click the option.",
    });
  action.giveUp({
    obstacle: `It has no such option. Its list is open, with ${offered.map((label) => JSON.stringify(label)).join(", ")}.`,
  });
}
