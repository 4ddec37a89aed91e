import type { Issue } from "../../../shared/schema/issues";
import type { JsonObject } from "../../../shared/util/json";
import type { DefinedTool } from "../../tools/tool";
import { click, hover } from "./click";
import { closePage } from "./close-page";
import { drag } from "./drag";
import { fill } from "./fill";
import { handleDialog } from "./handle-dialog";
import { navigatePage } from "./navigate-page";
import { openPage } from "./open-page";
import { readPage } from "./read-page";
import { readTable } from "./read-table";
import { readText } from "./read-text";
import { scroll } from "./scroll";
import { takeScreenshot } from "./take-screenshot";
import { takeSnapshot } from "./take-snapshot";
import { pressKey, typeText } from "./typing";
import { uploadFile } from "./upload-file";
import { waitFor } from "./wait-for";

/** The tools that can be steps. */
export const STEP_TOOLS: DefinedTool[] = [
  openPage,
  closePage,
  navigatePage,
  takeSnapshot,
  readPage,
  readText,
  readTable,
  click,
  fill,
  typeText,
  pressKey,
  hover,
  scroll,
  drag,
  waitFor,
  handleDialog,
  uploadFile,
  takeScreenshot,
];

/** What a step's tool finds wrong with its arguments, with paths from the list of steps. */
export function stepIssues(tool: string, args: JsonObject, index: number): Issue[] {
  const issues = STEP_TOOLS.find(({ name }) => name === tool)?.check(args) ?? [];
  return issues.map(({ path, message }) => ({ path: ["steps", String(index), "arguments", ...path], message }));
}
