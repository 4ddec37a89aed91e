import { z } from "zod";
import { defineStored } from "../../../data/storage/stored";
import { sourceOf } from "../../../shared/protocol/contract";
import { TOOL_WRITER } from "./tool-writer";

/** The origin that built-in tools are filed under. */
export const BUILT_IN = "";

const RoleTools = z.union([
  z.literal("all"),
  z.object({
    /** Origins whose every tool the role has, now and later. */
    sites: z.array(z.string()),
    /** Single tools, by the page's own name. */
    tools: z.array(z.object({ origin: z.string(), name: z.string() })),
  }),
]);

const Role = z.object({ id: z.string(), name: z.string().min(1), systemPrompt: z.string(), tools: RoleTools });
const Roles = z.array(Role);

type RoleTools = z.infer<typeof RoleTools>;
export type Role = z.infer<typeof Role>;

/** The person's own roles. */
export const roles = defineStored<Role[]>({
  key: "roles",
  label: "your roles",
  version: 1,
  schema: Roles,
  initial: [],
});

/** The role that comes with Tabwire isn't stored, so an update can improve it. */
export const allRoles = (stored: Role[]): Role[] => [TOOL_WRITER, ...stored];

interface ListedTool {
  name: string;
  _meta?: Record<string, unknown>;
}

/** What a role knows a tool by. Unlike the hub's name for it, this is the same in every tab. */
export function addressOf(tool: ListedTool): { origin: string; name: string } {
  const { origin = BUILT_IN, name = tool.name } = sourceOf(tool) ?? {};
  return { origin, name };
}

export type ChosenTools = Exclude<RoleTools, "all">;

/** The sites and tool names to choose from: those that are open, and those that the role already has. */
export function choicesFor(open: ListedTool[], { sites, tools }: ChosenTools): [origin: string, names: string[]][] {
  const names = new Map(sites.map((origin) => [origin, new Set<string>()]));
  for (const { origin, name } of [...open.map(addressOf), ...tools])
    names.set(origin, (names.get(origin) ?? new Set<string>()).add(name));
  return [...names.keys()].sort().map((origin) => [origin, [...(names.get(origin) ?? [])].sort()]);
}

/** Whether a role has this tool of the hub's list. */
export function roleAllows({ tools }: Pick<Role, "tools">, tool: ListedTool): boolean {
  if (tools === "all") return true;
  const { origin, name } = addressOf(tool);
  return tools.sites.includes(origin) || tools.tools.some((one) => one.origin === origin && one.name === name);
}
