import { CHANGE_RUN_TOOL, GET_RUN_TOOL, START_RUN_TOOL } from "../../../shared/runs/format";
import { isSheetName } from "../../sheets/kinds";
import type { Message } from "../format";
import { callsOf } from "../format";

export const SHEET_ADVICE =
  "To enter a sheet's rows into a site, never go through them yourself. If a recipe or the site's own tool fits, give it and the file to start_run. Otherwise enter the first row by hand, save those steps with save_recipe, with a parameter for each column, and call start_run with the file and skip: [1]. The person sees the run's progress, so then end your answer, unless they need you to go on with its results.";

/** The tools for runs join a chat only once it has a sheet or a run, since most chats never do. */
export function runToolsFor(messages: Message[]): string[] {
  const calls = messages.flatMap(callsOf);
  const attached = messages.flatMap((message) => (message.kind === "user" ? message.attachments : []));
  return [
    ...(attached.some(({ name }) => isSheetName(name)) ? [START_RUN_TOOL, "save_recipe"] : []),
    ...(calls.some(({ name }) => name === START_RUN_TOOL) ? [GET_RUN_TOOL, CHANGE_RUN_TOOL] : []),
  ];
}
