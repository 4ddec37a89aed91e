import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import {
  ErrorCode,
  McpError,
  PaginatedResultSchema,
  type Prompt,
  PromptSchema,
  type Resource,
  ResourceSchema,
  type ResourceTemplate,
  ResourceTemplateSchema,
  type Tool,
  ToolSchema,
} from "@modelcontextprotocol/sdk/types.js";

export interface Lists {
  tools: Tool[];
  prompts: Prompt[];
  resources: Resource[];
  resourceTemplates: ResourceTemplate[];
}

export type ListName = keyof Lists;

export const LISTS = {
  tools: { method: "tools/list", capability: "tools", item: ToolSchema },
  prompts: { method: "prompts/list", capability: "prompts", item: PromptSchema },
  resources: { method: "resources/list", capability: "resources", item: ResourceSchema },
  resourceTemplates: { method: "resources/templates/list", capability: "resources", item: ResourceTemplateSchema },
} as const;

/**
 * Every page of one list. `client.listTools` would compile each output schema and drop a parameter
 * named `__proto__`, so items are checked here and kept as they came.
 */
export async function fetchList<Name extends ListName>(client: Client, name: Name): Promise<Lists[Name]> {
  const { method, capability, item } = LISTS[name];
  const items: unknown[] = [];
  if (!client.getServerCapabilities()?.[capability]) return [];
  let cursor: string | undefined;
  try {
    do {
      const page = await client.request({ method, params: { cursor } }, PaginatedResultSchema);
      const listed = page[name];
      if (!Array.isArray(listed)) throw new Error(`The answer to ${method} holds no list.`);
      for (const one of listed) if (item.safeParse(one).success) items.push(one);
      cursor = page.nextCursor;
    } while (cursor);
  } catch (error) {
    if (!(error instanceof McpError && error.code === ErrorCode.MethodNotFound)) throw error;
  }
  return items as Lists[Name];
}
