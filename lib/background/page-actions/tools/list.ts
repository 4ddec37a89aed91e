import type { BuiltInTool } from "../../tools/tool";
import { click, hover } from "./click";
import { drag } from "./drag";
import { fill } from "./fill";
import { handleDialog } from "./handle-dialog";
import { readPage } from "./read-page";
import { scroll } from "./scroll";
import { takeScreenshot } from "./take-screenshot";
import { takeSnapshot } from "./take-snapshot";
import { pressKey, typeText } from "./typing";
import { uploadFile } from "./upload-file";
import { waitFor } from "./wait-for";

/** The tools that read or work one tab, and so can be steps of `run_steps`. */
export const PAGE_ACTIONS: BuiltInTool[] = [
  takeSnapshot,
  readPage,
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
