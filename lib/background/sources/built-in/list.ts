import { readFile } from "../../files/read-file";
import type { Hub } from "../../hub/hub";
import { listenToDebugger } from "../../page-actions/debugger/session";
import { STEP_TOOLS } from "../../page-actions/tools/list";
import { runSteps } from "../../page-actions/tools/run-steps";
import { saveRecipe } from "../../recipes/save-recipe";
import { changeRun } from "../../runs/change-run";
import { getRun } from "../../runs/get-run";
import { startRun } from "../../runs/start-run";
import { clearOldFences } from "../../tools/fence";
import { BuiltInSource } from "../../tools/source";
import type { BuiltInTool } from "../../tools/tool";
import { VIEW_TOOLS } from "../../views/tools/list";
import { pruneConsoleWatches } from "./console-watch";
import { diffWebmcpTools } from "./diff-webmcp-tools";
import { findTools } from "./find-tools";
import { injectScript } from "./inject-script";
import { listConsoleMessages } from "./list-console-messages";
import { listNetworkRequests } from "./list-network-requests";
import { listPages } from "./list-pages";
import { requestSites } from "./request-sites";
import { saveNote } from "./save-note";

export const BUILT_IN_TOOLS: BuiltInTool[] = [
  findTools,
  requestSites,
  listPages,
  ...STEP_TOOLS,
  runSteps,
  readFile,
  saveRecipe,
  saveNote,
  startRun,
  getRun,
  changeRun,
  listConsoleMessages,
  listNetworkRequests,
  diffWebmcpTools,
  injectScript,
  ...VIEW_TOOLS,
];

export function addBuiltInTools(hub: Hub): void {
  void pruneConsoleWatches();
  void clearOldFences();
  listenToDebugger();
  new BuiltInSource(hub).offer(BUILT_IN_TOOLS);
}
