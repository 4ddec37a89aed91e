import { findTools } from "./find-tools";
import type { BuiltInTool } from "./tool";

export const BUILT_IN_TOOLS: BuiltInTool[] = [findTools];
