import { builtIns } from "./built-ins";
import type { Options } from "./options";
import { registerScriptTool, removeAllScriptTools, removeScriptTool, type ToolInit } from "./script-tools";
import { toJsonSchema } from "./standard-schema";
import { offerChanged, ownTools, page, reportProblem } from "./state";
import { defineAttribute, type Extra, type ModelContext, type PromptInit, type ResourceInit } from "./tool";

const { assign, getMember, getOwnPropertyDescriptor, getPrototypeOf, navigator, Proxy, setMember, String } = builtIns;
const { extras } = page;

interface Handle {
  unregister(): void;
}

function addExtra(key: string, extra: Extra): Handle {
  extras.set(key, extra);
  offerChanged();
  return { unregister: () => removeExtra(key) };
}

function removeExtra(key: string): void {
  if (extras.delete(key)) offerChanged();
}

const registerPrompt = (prompt: PromptInit & { argsSchema?: unknown }): Handle =>
  addExtra(String(prompt.name), { prompt, schema: toJsonSchema(prompt.argsSchema, "input") });

const registerResource = (resource: ResourceInit): Handle => addExtra(String(resource.uri), { resource });

function createOlderContext(context: ModelContext): object {
  const noteRemoved = (method: string): void =>
    reportProblem(`navigator.modelContext.${method}`, "older", "This method was removed from WebMCP.");
  const clear = (): void => {
    removeAllScriptTools();
    [...extras.keys()].forEach(removeExtra);
  };
  const registerTool = (tool: ToolInit, options?: Options): Promise<void> & Handle => {
    const registered = registerScriptTool(tool, options, "older");
    // Callers of this API expect no promise, so none may be left to reject unhandled.
    registered.catch(() => {});
    return assign(registered, { unregister: () => removeScriptTool(tool.name) });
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
  // Every other member, events included, is passed on to the current API.
  return new Proxy(methods, {
    has: (own, key) => key in own || key in context,
    get(own, key) {
      if (getOwnPropertyDescriptor(own, key)) return getMember(own, key);
      const value = getMember(context, key);
      return typeof value === "function" && !/^(on|constructor)/.test(String(key)) ? value.bind(context) : value;
    },
    set: (own, key, value) => setMember(String(key).startsWith("on") ? context : own, key, value),
  });
}

export function supplyOlderApi(current: () => ModelContext): void {
  let older: object | undefined;
  defineAttribute(getPrototypeOf(navigator), "modelContext", () => {
    older ??= createOlderContext(current());
    return older;
  });
}
