import { offerChanged, parse, stringify } from "./offer";
import { mirrorTo, type RegisterOptions, registerScriptTool, type ToolInit } from "./script-tools";
import { adoptedTools, type ModelContext, type PageTool, type RegisteredTool, scriptTools } from "./tool";

/** Keeps the page's own tool objects: Chromium drops their output schemas, some hints and their error messages. */
export function wrapNativeApi(context: ModelContext): void {
  const prototype: ModelContext = Object.getPrototypeOf(context);
  const { registerTool } = prototype;
  mirrorTo((tool, options) => registerTool.call(context, tool, options));
  prototype.registerTool = async function (this: ModelContext, tool: unknown, options: RegisterOptions = {}) {
    if (this !== context) return registerTool.call(this, tool, options);
    return registerScriptTool(tool as ToolInit, options, "current");
  };
}

function adopt(context: ModelContext, tool: RegisteredTool, isNative: boolean): PageTool {
  const { name, title, description, inputSchema, annotations } = tool;
  const findForm = (): Element | null => document.querySelector(`form[toolname="${CSS.escape(name)}"]`);
  const schemaIsText = typeof inputSchema === "string";
  return {
    kind: "tool",
    name,
    via: findForm() ? "form" : "current",
    definition: {
      name,
      title: title || undefined,
      description,
      inputSchema: schemaIsText ? parse(inputSchema) : inputSchema,
      annotations,
    },
    async run(args, { signal, progress, navigating }) {
      if (findForm()?.hasAttribute("toolautosubmit") === false)
        progress({ person: true, message: "The form is filled in. Waiting for the person to submit it." });
      const text = await context.executeTool(tool, isNative && !schemaIsText ? args : stringify(args), { signal });
      if (text === null) return navigating();
      if (text === "undefined") return undefined;
      try {
        return /^[[{]/.test(text) ? parse(text) : text;
      } catch {
        return text;
      }
    },
  };
}

/**
 * Lists the tools that only `context` can run: the browser's forms, and all that was registered before
 * this script arrived. Returns a probe for a reading that is under way.
 */
export function adoptTools(context: ModelContext, isNative: boolean, late: boolean): () => Promise<void> | undefined {
  let reading: Promise<void> | undefined;
  let stale = false;
  const read = async (): Promise<void> => {
    while (stale) {
      stale = false;
      const registered = new Set(scriptTools.keys());
      const listed = await Promise.resolve(context.getTools()).catch(() => []);
      const before = stringify([...adoptedTools]);
      adoptedTools.clear();
      for (const tool of listed)
        if ((tool.window ?? window) === window && !registered.has(tool.name) && !scriptTools.has(tool.name))
          adoptedTools.set(tool.name, adopt(context, tool, isNative));
      if (stringify([...adoptedTools]) !== before) offerChanged();
    }
    reading = undefined;
  };
  const refresh = (): void => {
    stale = true;
    reading ??= read();
  };
  context.addEventListener("toolchange", refresh);
  if (late) refresh();
  return () => reading;
}
