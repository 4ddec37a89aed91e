import { fireToolEvent } from "./events";
import { findForm, runNativeForm } from "./forms/native";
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
  const schemaIsText = typeof inputSchema === "string";
  return {
    kind: "tool",
    name,
    via: findForm(name) ? "form" : "current",
    definition: {
      name,
      title: title || undefined,
      description,
      inputSchema: schemaIsText ? parse(inputSchema) : inputSchema,
      annotations,
    },
    run(args, run) {
      const execute = async (): Promise<unknown> => {
        const input = isNative && !schemaIsText ? args : stringify(args);
        const text = await context.executeTool(tool, input, { signal: run.signal });
        if (text === null) return run.navigating();
        if (text === "undefined") return undefined;
        try {
          return /^[[{]/.test(text) ? parse(text) : text;
        } catch {
          return text;
        }
      };
      const form = findForm(name);
      return form ? runNativeForm(form, name, args, run, execute) : execute();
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
  // Earlier drafts fired a form's events at the window.
  for (const type of ["toolactivated", "toolcancel"])
    context.addEventListener(type, (event) => {
      const { toolName } = event as Event & { toolName: string };
      if (event.isTrusted && adoptedTools.has(toolName)) fireToolEvent(type, toolName, window);
    });
  if (late) refresh();
  return () => reading;
}
