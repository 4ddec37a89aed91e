import { builtIns, define, isObject } from "./built-ins";
import type { ToolInit } from "./script-tools";
import { ownTool, page } from "./state";
import type { ModelContext } from "./tool";

const { addListener, Promise } = builtIns;

function keepHintsOf(runtime: ModelContext): void {
  const { registerTool } = runtime;
  if (typeof registerTool !== "function") return;
  function registerAndKeepHints(tool: ToolInit, ...rest: []): unknown {
    if (isObject(tool) && !ownTool(tool.name))
      page.givenHints.set(tool.name, tool.annotations && { ...tool.annotations });
    return registerTool.call(runtime, tool, ...rest);
  }
  builtIns.setMember(runtime, "registerTool", registerAndKeepHints);
}

/** Catches a runtime that replaces `document.modelContext` during the current task. */
function catchRuntime(): void {
  const pageObject = {}.constructor as ObjectConstructor;
  const { defineProperty } = pageObject;
  const restore = (): unknown =>
    pageObject.defineProperty === spy && builtIns.setMember(pageObject, "defineProperty", defineProperty);
  function spy<Owner>(owner: Owner, key: PropertyKey, descriptor: PropertyDescriptor): Owner {
    if (owner === document && key === "modelContext" && isObject(descriptor.value)) {
      restore();
      keepHintsOf(descriptor.value as ModelContext);
    }
    return defineProperty(owner, key, descriptor);
  }
  if (builtIns.sourceOf.call(defineProperty) === builtIns.sourceOf.call(spy)) return;
  builtIns.setMember(pageObject, "defineProperty", spy);
  void Promise.resolve().then(restore);
}

/**
 * @mcp-b/global 5.1 drops `consequentialHint` and `debugging` before we see a tool, so its own `registerTool` has to
 * be wrapped, and a bundled app calls that at once. Its only warning is that it first listens for `toolchange`.
 */
export function watchForRuntime(contextPrototype: object): void {
  function addEventListener(this: EventTarget, ...args: Parameters<typeof addListener>): void {
    if (args[0] === "toolchange") catchRuntime();
    addListener.apply(this, args);
  }
  define(contextPrototype, "addEventListener", { enumerable: true, writable: true, value: addEventListener });
}
