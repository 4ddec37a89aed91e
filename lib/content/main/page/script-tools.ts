import type { Via } from "../../../shared/protocol/frame";
import { MISPLACED_SCHEMAS } from "../../../shared/protocol/frame";
import { builtIns, define } from "./built-ins";
import { nextTask, toolsChanged } from "./events";
import { checkOptions, type Options } from "./options";
import { applyStandardSchema, toJsonSchema, validatesItself } from "./standard-schema";
import { offerChanged, ownTool, page, reportProblem } from "./state";
import {
  type Arguments,
  type Definition,
  domError,
  modelContextOf,
  type PageTool,
  TOOL_NAME,
  type ToolCall,
} from "./tool";

const { AbortController, Map, String, TypeError } = builtIns;
const { scriptTools } = page;

export interface ToolInit extends Definition {
  readOnly?: unknown;
  execute(args: Arguments, agent: object): unknown;
}

/** Registers a tool with the browser too, where the browser has WebMCP. */
export type Mirror = (tool: ToolInit, options: Options) => Promise<void> | undefined;

const registrations = new Map<string, { remove(): void; copyToBrowser(): Promise<void> | undefined }>();
let mirror: Mirror | undefined;

export function mirrorTo(register: Mirror): void {
  mirror = register;
  // These were registered before an origin trial began. They work whether or not the browser takes them.
  for (const { copyToBrowser } of registrations.values()) copyToBrowser()?.catch(() => {});
}

function readTool(init: ToolInit, via: Via): PageTool {
  for (const member of ["description", "execute", "name"] as const)
    if (init?.[member] === undefined) throw new TypeError(`The tool has no '${member}'.`);
  const { execute, inputSchema, readOnly, annotations } = init;
  if (typeof execute !== "function") throw new TypeError("The tool's 'execute' is not a function.");
  if (annotations && typeof annotations !== "object") throw new TypeError("The tool's 'annotations' is not an object.");
  const name = String(init.name);
  const hints = readOnly === undefined ? annotations : { readOnlyHint: readOnly, ...annotations };
  const definition: Definition = {
    name,
    title: init.title === undefined ? undefined : String(init.title),
    description: String(init.description),
    inputSchema: toJsonSchema(inputSchema, "input"),
    annotations: hints === undefined ? undefined : { ...hints },
    _meta: init._meta,
  };
  // Only the name goes along, for the inspector: what it holds may not be JSON.
  for (const member of MISPLACED_SCHEMAS) if (inputSchema === undefined && member in init) definition[member] = true;
  try {
    definition.outputSchema = toJsonSchema(init.outputSchema, "output");
  } catch (error) {
    // Chromium ignores outputSchema, so a bad one must not fail the registration.
    reportProblem(name, via, error);
  }
  if (ownTool(name)) throw domError("Duplicate tool name");
  if (!TOOL_NAME.test(name)) throw domError("Invalid tool name");
  if (!definition.description) throw domError("Description is required");

  const run: PageTool["run"] = (args, { signal, progress, fromBrowser }) => {
    const agent = fromBrowser ?? { signal };
    async function requestUserInteraction(interact: () => unknown): Promise<unknown> {
      progress({ person: true, message: "Waiting for the person to answer on the page." });
      try {
        return await interact();
      } finally {
        progress({});
      }
    }
    // Not enumerable, since Chromium has no such member.
    if (!("requestUserInteraction" in agent))
      define(agent, "requestUserInteraction", { value: requestUserInteraction });
    return validatesItself(inputSchema)
      ? applyStandardSchema(inputSchema, args).then((checked) => execute.call(init, checked, agent))
      : execute.call(init, args, agent);
  };
  return { kind: "tool", name, via, definition, run };
}

/** Throws what can be known at once; the promise is the browser's own answer, if there is one. */
export function registerScriptTool(init: ToolInit, options: Options | null | undefined, via: Via): Promise<void> {
  const { signal } = options ?? {};
  const report = (error: unknown): void => {
    if (!signal?.aborted) reportProblem(String(init?.name).slice(0, 200), via, error);
  };
  try {
    const tool = readTool(init, via);
    checkOptions(options, "exposedTo");
    signal?.throwIfAborted();
    return add(tool, init, options ?? {}).catch((error: unknown) => {
      report(error);
      throw error;
    });
  } catch (error) {
    report(error);
    throw error;
  }
}

async function add(tool: PageTool, init: ToolInit, options: Options): Promise<void> {
  const { name, definition } = tool;
  const { signal } = options;
  const registration = new AbortController();
  const remove = (): void => {
    if (scriptTools.get(name) !== tool) return;
    scriptTools.delete(name);
    registrations.delete(name);
    signal?.removeEventListener("abort", remove);
    registration.abort(signal?.reason);
    toolsChanged();
  };
  const execute: ToolInit["execute"] = (args, agent) =>
    tool.run(args, { signal: (agent as ToolCall)?.signal, fromBrowser: agent, progress() {}, navigating() {} });
  // The browser may know members of a tool, and options, that we don't.
  const copyToBrowser = (): Promise<void> | undefined =>
    mirror?.({ ...init, ...definition, execute }, { ...options, signal: registration.signal });
  page.checkForNative();
  scriptTools.set(name, tool);
  registrations.set(name, { remove, copyToBrowser });
  signal?.addEventListener("abort", remove);
  const announced = toolsChanged();
  try {
    await (copyToBrowser() ?? announced);
    // A runtime that passed this tool on lists its full definition only after this promise resolves.
    if (modelContextOf(document)?.listTools) void nextTask().then(offerChanged);
    signal?.throwIfAborted();
  } catch (error) {
    // Removal through the older API aborts the browser's copy, which is no failure for the page.
    if (registration.signal.aborted && !signal?.aborted) return;
    remove();
    throw error;
  }
}

export const removeScriptTool = (name: string): void => registrations.get(name)?.remove();
export const removeAllScriptTools = (): void => [...registrations.keys()].forEach(removeScriptTool);
