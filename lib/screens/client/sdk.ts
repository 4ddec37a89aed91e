/** All of a screen's connection that needs the MCP SDK, which a screen can be drawn without. */
import { ExtensionClientTransport } from "@mcp-b/transports";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import {
  ErrorCode,
  McpError,
  PaginatedResultSchema,
  PromptSchema,
  ResourceSchema,
  ResourceTemplateSchema,
  ToolSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { CfWorkerJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/cfworker";
import { pagesOf } from "../../shared/mcp/pages";
import { LISTS, type ListName, type Lists } from "./lists";

export { CallToolResultSchema } from "@modelcontextprotocol/sdk/types.js";

export const newClient = (name: string): Client =>
  new Client({ name, version: "1" }, { jsonSchemaValidator: new CfWorkerJsonSchemaValidator() });

export const portTransport = (portName: string): Transport => new ExtensionClientTransport({ portName }) as Transport;

const ITEMS = {
  tools: ToolSchema,
  prompts: PromptSchema,
  resources: ResourceSchema,
  resourceTemplates: ResourceTemplateSchema,
};

/**
 * Every page of one list. `client.listTools` would compile each output schema and drop a parameter
 * named `__proto__`, so items are checked here and kept as they came.
 */
export async function fetchList<Name extends ListName>(client: Client, name: Name): Promise<Lists[Name]> {
  const { method, capability } = LISTS[name];
  const items: unknown[] = [];
  if (!client.getServerCapabilities()?.[capability]) return [];
  try {
    for await (const page of pagesOf((params) => client.request({ method, params }, PaginatedResultSchema))) {
      const listed = page[name];
      if (!Array.isArray(listed)) throw new Error(`The answer to ${method} holds no list.`);
      for (const one of listed) if (ITEMS[name].safeParse(one).success) items.push(one);
    }
  } catch (error) {
    if (!(error instanceof McpError && error.code === ErrorCode.MethodNotFound)) throw error;
  }
  return items as Lists[Name];
}
