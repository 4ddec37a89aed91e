import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { sourceOf } from "../../../shared/protocol/contract";
import type { Selection } from "../format";
import { type Role, roleAllows } from "../settings/roles";

export const MAX_TOOLS = 64;
export const FIND_TOOLS = "find_tools";

export interface Scope {
  selection: Selection;
  role?: Role;
  /** What "this tab" means. */
  tabId?: number;
}

function isSelected(tool: Tool, { selection, tabId }: Scope): boolean {
  const source = sourceOf(tool);
  if (selection.kind === "none") return false;
  if (!source || selection.kind === "all") return true;
  return selection.kind === "sites" ? selection.origins.includes(source.origin) : isOfTab(tool, tabId);
}

export const isOfTab = (tool: Tool, tabId: number | undefined): boolean =>
  tabId !== undefined && sourceOf(tool)?.tabId === tabId;

/** The tools that a model may call. `find_tools` only leads to these, so it isn't one. */
export const allowedTools = (tools: Tool[], scope: Scope): Tool[] =>
  tools.filter(
    (tool) => tool.name !== FIND_TOOLS && isSelected(tool, scope) && (!scope.role || roleAllows(scope.role, tool)),
  );
