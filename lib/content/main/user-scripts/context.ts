import { SCRIPT_MARK } from "../../../shared/protocol/user-scripts";
import type { Script } from "./script";
import { callerOf } from "./stack";

interface Tool {
  name: string;
  description?: string;
  _meta?: object;
  execute(...args: unknown[]): unknown;
}

type Registered = (Partial<Promise<void>> & { unregister?(): void }) | undefined;

interface Context {
  registerTool(tool: Tool, options?: { signal?: AbortSignal }): Registered;
  unregisterTool?(name: string): void;
}

export type Scripts = ReadonlyMap<string, Script>;

function marked(tool: Tool, script: Script): Tool {
  // Anything but a tool is passed on unchanged, so that `registerTool` refuses it with its usual error.
  if (typeof tool?.execute !== "function") return tool;
  return {
    ...tool,
    name: tool.name,
    description: tool.description,
    _meta: { ...tool._meta, [SCRIPT_MARK]: script.launch.kind },
    async execute(...args) {
      try {
        return await tool.execute(...args);
      } catch (thrown) {
        throw script.explain(thrown);
      }
    },
  };
}

/**
 * `context` as one script sees it: its tools are marked and tracked, and clearing leaves the page's own alone.
 * They go to `registry`, beneath any runtime of the page's, which would drop the mark.
 */
function contextFor(script: Script, context: Context, registry: Context, scripts: Scripts): Context {
  function registerTool(tool: Tool, options?: { signal?: AbortSignal }): Registered {
    // A timer of a script that has been replaced may still fire.
    if (script.stopped) return Promise.resolve();
    const at = callerOf(registerTool);
    const name = String(tool?.name);
    // An injected script is often the next version of a saved one, or the other way round.
    for (const other of scripts.values()) if (other.launch.kind !== script.launch.kind) other.tools.get(name)?.abort();

    const registration = new AbortController();
    const signal = AbortSignal.any([registration.signal, ...(options?.signal ? [options.signal] : [])]);
    const registered = registry.registerTool(marked(tool, script), { ...options, signal });
    const forget = (): unknown => script.tools.get(name) === registration && script.tools.delete(name);
    function remove(): void {
      if (!forget()) return;
      // Older runtimes take no signal.
      if (registered?.unregister) registered.unregister();
      else registry.unregisterTool?.(name);
    }
    if (!script.tools.has(name) && !signal.aborted) script.tools.set(name, registration);
    signal.addEventListener("abort", remove);
    registered?.catch?.((thrown) => {
      forget();
      if (!signal.aborted) script.fail(thrown, at);
    });
    return registered;
  }

  const own: Record<PropertyKey, unknown> = {
    registerTool,
    clearContext: () => script.removeTools(),
    unregisterTool(tool: string | Tool): void {
      const name = typeof tool === "string" ? tool : tool?.name;
      const registration = script.tools.get(name);
      if (registration) registration.abort();
      else context.unregisterTool?.(name);
    },
    provideContext(given?: { tools?: Tool[] }): void {
      script.removeTools();
      for (const tool of given?.tools ?? []) registerTool(tool);
    },
  };
  return new Proxy(context, {
    get(_, key) {
      const value = Reflect.get(context, key);
      if (typeof value !== "function" || /^(on|constructor)/.test(String(key))) return value;
      return Object.hasOwn(own, key) ? own[key] : value.bind(context);
    },
    set: (_, key, value) => Reflect.set(context, key, value),
  });
}

const getters = new WeakSet<object>();

/**
 * Gives a script its own view of `owner.modelContext`, and all other code the page's. The caller is known by its
 * place in the stack, which holds after an `await`, in a timer and in a bundled library. A stand-in for `document`
 * would not do: the DOM's methods refuse one.
 */
export function interceptContext(owner: Document | Navigator, scripts: Scripts): void {
  let earlier = Object.getOwnPropertyDescriptor(owner, "modelContext");
  if (!("modelContext" in owner) || (earlier?.get && getters.has(earlier.get))) return;

  function get(): unknown {
    const inherited = (): Context | undefined => Reflect.get(Object.getPrototypeOf(owner), "modelContext", owner);
    const context = earlier ? (earlier.get?.call(owner) ?? earlier.value) : inherited();
    const script = scripts.get(callerOf(get)?.id ?? "");
    return script && context ? contextFor(script, context, inherited() ?? context, scripts) : context;
  }
  function set(value: unknown): void {
    earlier = { value };
  }
  getters.add(get);
  Reflect.defineProperty(owner, "modelContext", { configurable: true, enumerable: true, get, set });
}
