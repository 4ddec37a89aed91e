import { HubError } from "../../shared/calls/errors";
import type { Answer } from "../../shared/calls/results";
import type { JsonObject } from "../../shared/util/json";
import type { Hub } from "../hub/hub";
import type { CallContext, PreparedCall, Source } from "../hub/source";
import type { BuiltInTool } from "./tool";

/** Tools that run in the worker, as a source with no origin. */
export class BuiltInSource implements Source {
  readonly origin = "";
  readonly isUnlisted: boolean;
  #tools = new Map<string, BuiltInTool>();

  constructor(
    private readonly hub: Hub,
    { isUnlisted = false } = {},
  ) {
    this.isUnlisted = isUnlisted;
  }

  /** These take the place of the tools that it had. */
  offer(tools: BuiltInTool[]): void {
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

  prepare(name: string, args: JsonObject, call: CallContext): Promise<PreparedCall> {
    return (this.#tools.get(name) as BuiltInTool).prepare(args, { hub: this.hub, call });
  }

  async request(): Promise<Answer> {
    throw new HubError("unknown_resource", "Tabwire has no such resource of its own.");
  }
}
