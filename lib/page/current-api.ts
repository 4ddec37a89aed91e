import { nextTask, sameOriginPeers } from "./events";
import { parse, stringify } from "./offer";
import { type RegisterOptions, registerScriptTool, runWithEvents, type ToolInit } from "./script-tools";
import {
  type Arguments,
  define,
  defineAttribute,
  domError,
  type ModelContext,
  ownTool,
  type RegisteredTool,
} from "./tool";

const HINTS = ["consequentialHint", "debugging", "readOnlyHint", "untrustedContentHint"];
const copy = <T>(value: T): T => parse(stringify(value));

/** Runs a tool for the page itself, with the strings and the errors that Chromium gives. */
export function executeForPage(name: string, args: object, signal?: AbortSignal): Promise<string | null> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const tool = ownTool(name);
    if (!tool) throw domError(`There is no tool named "${name}".`, "UnknownError");
    const input = copy(args) as Arguments;
    const controller = new AbortController();
    const abort = (): void => {
      reject(signal?.reason);
      controller.abort();
    };
    signal?.addEventListener("abort", abort);
    const run = { signal: controller.signal, progress() {}, navigating: () => resolve(null) };
    nextTask()
      .then(() => signal?.aborted || runWithEvents(tool, input, run))
      .then((value) => resolve((typeof value === "object" ? stringify(value) : String(value)) || "Operation succeeded"))
      .catch((error: Error) =>
        reject(
          domError(tool.via === "form" ? error?.message : "The tool ran, but its invocation failed.", "UnknownError"),
        ),
      )
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** Defines `document.modelContext` where the browser has none. */
export function supplyCurrentApi(): () => ModelContext {
  class SuppliedContext extends EventTarget implements ModelContext {
    async registerTool(tool: unknown, options: RegisterOptions | null = {}): Promise<void> {
      return registerScriptTool(tool as ToolInit, options, "current");
    }

    async getTools(): Promise<RegisteredTool[]> {
      const listed: RegisteredTool[] = [];
      for (const [view, peer] of sameOriginPeers())
        for (const { definition } of peer.tools().values()) {
          const { name, title = "", description, inputSchema, annotations } = definition;
          const hints = annotations && Object.fromEntries(HINTS.map((hint) => [hint, !!annotations[hint]]));
          const tool = copy({ annotations: hints, description, inputSchema, name, origin: view.origin, title });
          listed.push({ ...tool, window: view });
        }
      return listed.sort((a, b) => (a.name < b.name ? -1 : 1));
    }

    async executeTool(tool: RegisteredTool, args: unknown = {}, options?: RegisterOptions): Promise<string | null> {
      if (!tool?.window) throw new TypeError("executeTool takes a tool from getTools().");
      // Chromium 150 took JSON text, and the runtimes built on it still pass that.
      const input: unknown = typeof args === "string" ? parse(args) : args;
      if (Object(input) !== input) throw new TypeError("The tool's input is not an object.");
      const peer = sameOriginPeers().get(tool.window);
      if (!peer) throw domError("The tool's document is gone.", "UnknownError");
      return peer.execute(tool.name, input as object, options?.signal);
    }
  }

  const { prototype } = SuppliedContext;
  define(SuppliedContext, "name", { value: "ModelContext" });
  define(prototype, Symbol.toStringTag, { value: "ModelContext" });
  for (const method of ["registerTool", "getTools", "executeTool"]) define(prototype, method, { enumerable: true });
  for (const type of ["toolchange", "toolactivated", "toolcancel"]) {
    let handler: EventListener | null = null;
    const listener = (event: Event): unknown => handler?.call(context, event);
    define(prototype, `on${type}`, {
      enumerable: true,
      get: () => handler,
      set(value: EventListener | null) {
        handler = typeof value === "function" ? value : null;
        get().addEventListener(type, listener);
      },
    });
  }

  let context: SuppliedContext | undefined;
  const get = (): SuppliedContext => {
    context ??= new SuppliedContext();
    return context;
  };
  defineAttribute(Document.prototype, "modelContext", get);
  define(window, "ModelContext", { writable: true, value: SuppliedContext });
  return get;
}
