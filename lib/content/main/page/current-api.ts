import { builtIns, define, isObject, on, stringify } from "./built-ins";
import { nextTask, runWithEvents, sameOriginPeers } from "./events";
import { checkOptions, type Options, originOf } from "./options";
import { watchForRuntime } from "./runtime-hints";
import { registerScriptTool, type ToolInit } from "./script-tools";
import { ownTool, ownTools, page } from "./state";
import { type Arguments, defineAttribute, domError, type ModelContext, type RegisteredTool } from "./tool";

const { AbortController, documentPrototype, EventTarget, fromEntries, parse, Promise, String, Symbol, TypeError } =
  builtIns;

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
    async registerTool(tool: unknown, options: Options | null = {}): Promise<void> {
      return registerScriptTool(tool as ToolInit, options, "current");
    }

    async getTools(options?: Options): Promise<RegisteredTool[]> {
      checkOptions(options, "fromOrigins");
      const peers = sameOriginPeers();
      const coming = [...peers.values()].map((peer) => peer.findForms());
      for (const forms of coming) if (forms) await forms;
      const listed: RegisteredTool[] = [];
      for (const [view, peer] of peers)
        for (const { definition } of ownTools(peer).values()) {
          const { name, title = "", description, inputSchema, annotations } = definition;
          const hints = annotations && fromEntries(HINTS.map((hint) => [hint, !!annotations[hint]]));
          const tool = copy({ annotations: hints, description, inputSchema, name, origin: builtIns.origin, title });
          listed.push({ ...tool, window: view });
        }
      return listed.sort((a, b) => (a.name < b.name ? -1 : 1));
    }

    async executeTool(tool: RegisteredTool, args: unknown = {}, options?: Options): Promise<string | null> {
      const { name, description, origin, window: view } = tool ?? {};
      if (!view || view.window !== view || [name, description, origin].includes(undefined))
        throw new TypeError("executeTool takes a tool from getTools().");
      checkOptions(options);
      // A sandboxed app has no origin to name.
      const named = origin === builtIns.origin ? origin : originOf(origin);
      if (!named) throw domError("The provided origin is invalid.", "NotSupportedError");
      // Chromium 150 took JSON text, and the runtimes built on it still pass that.
      const input: unknown = typeof args === "string" ? parse(args) : args;
      if (!isObject(input)) throw new TypeError("The tool's input is not an object.");
      const peer = sameOriginPeers().get(view);
      if (!peer || named !== builtIns.origin)
        throw domError("That origin's document has no such tool.", "UnknownError");
      return peer.execute(name, input, options?.signal);
    }
  }

  const { prototype } = SuppliedContext;
  define(SuppliedContext, "name", { value: "ModelContext" });
  define(prototype, Symbol.toStringTag, { value: "ModelContext" });
  for (const method of ["registerTool", "getTools", "executeTool"]) define(prototype, method, { enumerable: true });
  for (const type of ["toolchange", "toolactivated", "toolcancel"]) {
    let handler: EventListener | null = null;
    const listener = (event: Event): unknown => handler?.call(get(), event);
    define(prototype, `on${type}`, {
      enumerable: true,
      get: () => handler,
      set(value: EventListener | null) {
        handler = typeof value === "function" ? value : null;
        on(get(), type, listener);
      },
    });
  }

  watchForRuntime(prototype);

  const get = (): ModelContext => {
    page.suppliedContext ??= new SuppliedContext();
    return page.suppliedContext;
  };
  defineAttribute(documentPrototype, "modelContext", get);
  define(window, "ModelContext", { writable: true, value: SuppliedContext });
  return get;
}
