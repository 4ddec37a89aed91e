import type { Item } from "../protocol/frame";
import { offerChanged, reportProblem } from "./offer";
import {
  type RegisterOptions,
  registerScriptTool,
  removeAllScriptTools,
  removeScriptTool,
  type ToolInit,
} from "./script-tools";
import { toJsonSchema } from "./standard-schema";
import { type Arguments, defineAttribute, type ModelContext, ownTools } from "./tool";

interface PromptInit {
  name: string;
  description?: string;
  argsSchema?: unknown;
  get(args: Arguments): unknown;
}

interface ResourceInit {
  uri: string;
  name: string;
  description?: string;
  mimeType?: string;
  read(uri: URL, variables?: Record<string, string>): unknown;
}

interface Handle {
  unregister(): void;
}

/** Prompts and resources of @mcp-b/global 1, which steps aside when it finds a `modelContext`. */
export const extras = new Map<string, Item & { answer(args: Arguments, uri: string): unknown; matcher?: RegExp }>();

export const findExtra = (key: string): ((args: Arguments, uri: string) => unknown) | undefined =>
  (extras.get(key) ?? [...extras.values()].find(({ matcher }) => matcher?.test(key)))?.answer;

function addExtra(extra: Parameters<typeof extras.set>[1]): Handle {
  extras.set(extra.name, extra);
  offerChanged();
  return { unregister: () => removeExtra(extra.name) };
}

function removeExtra(key: string): void {
  if (extras.delete(key)) offerChanged();
}

function registerPrompt(prompt: PromptInit): Handle {
  const { name, description } = prompt;
  const schema = toJsonSchema(prompt.argsSchema, "input") as { properties?: object; required?: string[] } | undefined;
  const args = Object.entries(schema?.properties ?? {}).map(([key, field]) => ({
    name: key,
    description: field?.description,
    required: !!schema?.required?.includes(key),
  }));
  const definition = { name, description, arguments: args };
  return addExtra({ kind: "prompt", name, via: "older", definition, answer: (values) => prompt.get(values) });
}

function registerResource(resource: ResourceInit): Handle {
  const { uri, name, description, mimeType } = resource;
  const pattern = uri.replace(/[$()*+.?[\\\]^|]/g, "\\$&").replace(/{([a-z]\w*)}/gi, "(?<$1>[^/]+)");
  const matcher = uri.includes("{") ? new RegExp(`^${pattern}$`) : undefined;
  return addExtra({
    kind: matcher ? "template" : "resource",
    name: uri,
    via: "older",
    definition: { [matcher ? "uriTemplate" : "uri"]: uri, name, description, mimeType },
    matcher,
    answer: (_, asked) => resource.read(new URL(asked), matcher?.exec(asked)?.groups),
  });
}

function createOlderContext(context: ModelContext): object {
  const noteRemoved = (method: string): void =>
    reportProblem(`navigator.modelContext.${method}`, "older", "This method was removed from WebMCP.");
  const clear = (): void => {
    removeAllScriptTools();
    [...extras.keys()].forEach(removeExtra);
  };
  const registerTool = (tool: ToolInit, options?: RegisterOptions): Promise<void> & Handle => {
    const registered = registerScriptTool(tool, options, "older");
    // Callers of this API expect no promise, so none may be left to reject unhandled.
    registered.catch(() => {});
    return Object.assign(registered, { unregister: () => removeScriptTool(tool.name) });
  };
  const methods = {
    registerTool,
    registerPrompt,
    registerResource,
    unregisterPrompt: removeExtra,
    unregisterResource: removeExtra,
    listTools: () => [...ownTools().values()].map((tool) => tool.definition),
    unregisterTool(tool: string | ToolInit): void {
      noteRemoved("unregisterTool");
      removeScriptTool(typeof tool === "string" ? tool : tool?.name);
    },
    provideContext(given?: { tools?: ToolInit[]; prompts?: PromptInit[]; resources?: ResourceInit[] }): void {
      noteRemoved("provideContext");
      clear();
      for (const tool of given?.tools ?? []) registerTool(tool);
      given?.prompts?.forEach(registerPrompt);
      given?.resources?.forEach(registerResource);
    },
    clearContext(): void {
      noteRemoved("clearContext");
      clear();
    },
  };
  // All else, events included, is the current API's.
  return new Proxy(methods, {
    has: (own, key) => key in own || key in context,
    get(own, key) {
      if (Object.hasOwn(own, key)) return Reflect.get(own, key);
      const value = Reflect.get(context, key);
      return typeof value === "function" && !/^(on|constructor)/.test(String(key)) ? value.bind(context) : value;
    },
    set: (own, key, value) => Reflect.set(String(key).startsWith("on") ? context : own, key, value),
  });
}

export function supplyOlderApi(current: () => ModelContext): void {
  let older: object | undefined;
  defineAttribute(Navigator.prototype, "modelContext", () => {
    older ??= createOlderContext(current());
    return older;
  });
}
