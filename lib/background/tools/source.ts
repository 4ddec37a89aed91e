import type { Answer } from "../../shared/calls/results";
import type { JsonObject } from "../../shared/util/json";
import type { Hub } from "../hub/hub";
import type { Target } from "../hub/permit";
import type { CallContext, Source } from "../hub/source";
import { listenToDebugger } from "../page-actions/debugger/session";
import { notingStep } from "../recipes/taken-steps";
import { pruneConsoleWatches } from "../sources/built-in/console-watch";
import { BUILT_IN_TOOLS } from "../sources/built-in/list";
import { clearOldFences } from "./fence";
import { type OfferedTool, ToolReply } from "./tool";

const answerOf = (value: unknown): Answer =>
  value instanceof ToolReply ? { value: value.value, gist: value.gist } : { value };

/** Tools that run in the worker, as a source with no origin. */
export class BuiltInSource implements Source {
  readonly origin = "";
  readonly isUnlisted: boolean;
  #tools = new Map<string, OfferedTool>();
  #prepared = new WeakMap<CallContext, () => unknown>();

  constructor(
    private readonly hub: Hub,
    { isUnlisted = false } = {},
  ) {
    this.isUnlisted = isUnlisted;
  }

  /** These take the place of the tools that it had. */
  offer(tools: OfferedTool[]): void {
    const before = [...this.#tools.keys()].map((name): ["tool", string] => ["tool", name]);
    this.#tools = new Map(tools.map((tool) => [tool.name, tool]));
    const items = tools.map((tool) => ({ kind: "tool" as const, name: tool.name, definition: tool.describe() }));
    if (items.length || before.length) this.hub.catalog.update(this, items, before);
  }

  sitesOf(name: string): string[] {
    return this.#tools.get(name)?.sites ?? [];
  }

  nameFor(name: string): string {
    return name;
  }

  async targetOf(name: string, args: JsonObject, call: CallContext): Promise<Target> {
    const prepared = await (this.#tools.get(name) as OfferedTool).prepare(args, { hub: this.hub, call });
    const { target, run } = prepared;
    this.#prepared.set(call, call.caller.chat && target ? () => notingStep(name, args, target, call, run) : run);
    if (prepared.target) return { ...prepared.target, isBuiltIn: true };
    return { origin: "", tool: name, readOnly: true, risky: false, hasArguments: false, isUnchanged: () => true };
  }

  request(_request: unknown, call: CallContext): Promise<Answer> {
    return new Promise((resolve, reject) => {
      call.onStop = reject;
      Promise.try(() => this.#prepared.get(call)?.()).then((value) => resolve(answerOf(value)), reject);
    });
  }
}

export function addBuiltInTools(hub: Hub): void {
  void pruneConsoleWatches();
  void clearOldFences();
  listenToDebugger();
  new BuiltInSource(hub).offer(BUILT_IN_TOOLS);
}
