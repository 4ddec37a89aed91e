import { closePage } from "../../page-actions/tools/close-page";
import { PAGE_ACTIONS } from "../../page-actions/tools/list";
import { navigatePage } from "../../page-actions/tools/navigate-page";
import { openPage } from "../../page-actions/tools/open-page";
import { runSteps } from "../../page-actions/tools/run-steps";
import { saveRecipe } from "../../recipes/save-recipe";
import type { BuiltInTool } from "../../tools/tool";
import { VIEW_TOOLS } from "../../views/tools/list";
import { diffWebmcpTools } from "./diff-webmcp-tools";
import { findTools } from "./find-tools";
import { injectScript } from "./inject-script";
import { listConsoleMessages } from "./list-console-messages";
import { listNetworkRequests } from "./list-network-requests";
import { listPages } from "./list-pages";
import { requestSites } from "./request-sites";

export const BUILT_IN_TOOLS: BuiltInTool[] = [
  findTools,
  requestSites,
  listPages,
  openPage,
  closePage,
  navigatePage,
  ...PAGE_ACTIONS,
  runSteps,
  saveRecipe,
  listConsoleMessages,
  listNetworkRequests,
  diffWebmcpTools,
  injectScript,
  ...VIEW_TOOLS,
];
