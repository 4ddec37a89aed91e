import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import type { PageProgress, PageRequest } from "../protocol/frame";
import { MAX_CALLS_PER_CLIENT, PERSON_WAIT_MS } from "../protocol/limits";
import type { JsonObject } from "../util/json";
import { checkArguments, checkPatterns, checkSize } from "./arguments";
import type { Entry } from "./catalog";
import type { Client } from "./client";
import { HubError, MAY_HAVE_RUN } from "./errors";
import type { Hub } from "./hub";
import { toToolResult } from "./results";
import type { Answer, Run, Source } from "./source";

/** While a person is being waited for, the caller hears of it this often, so that its own time limit restarts. */
const REMINDER_MS = 15_000;

const underWay = new Map<string, number>();

/** One request of a client, on the one path: resolve, check the arguments, run. */
export class Call implements Run {
  onStop?: (reason: Error) => void;
  stopped?: Error;
  /** The source that the call reached. */
  source?: Source;
  /** That source's list changed while the call ran. */
  changedList = false;
  #timer?: ReturnType<typeof setTimeout>;
  #reminder?: ReturnType<typeof setInterval>;

  constructor(
    private readonly hub: Hub,
    private readonly client: Client,
    private readonly tellCaller?: (update: PageProgress) => void,
  ) {}

  stop(reason: Error): void {
    this.stopped ??= reason;
    this.onStop?.(reason);
  }

  progress(update: PageProgress): void {
    this.#restartClock(update.person);
    if (update.person) this.#reminder = setInterval(() => this.tellCaller?.(update), REMINDER_MS);
    if (update.progress !== undefined || update.message) this.tellCaller?.(update);
  }

  /** Never throws: a failure is a result that a model can read. */
  async tool(name: string, args: JsonObject): Promise<CallToolResult> {
    try {
      this.#begin();
      let entry = this.#resolve(name);
      if (entry.source.wake) {
        await entry.source.wake(name);
        entry = this.#resolve(name);
      }
      const size = checkSize(args);
      const untested = checkArguments(entry, args, size);
      if (untested.length) {
        this.#restartClock();
        await checkPatterns(entry, args, size, untested, this);
      }
      const answer = await this.#run(entry.source, {
        method: "tools/call",
        params: { name: entry.item.name, arguments: args },
      });
      return toToolResult(answer, !!entry.definition.outputSchema);
    } catch (error) {
      return HubError.from(error).toResult();
    } finally {
      this.#end();
    }
  }

  /** Gets a prompt or reads a resource. */
  async read(source: Source, request: PageRequest): Promise<unknown> {
    try {
      this.#begin();
      checkSize(request.params);
      const { value, error } = await this.#run(source, request);
      if (error !== undefined) throw new HubError("page_error", error);
      return value;
    } finally {
      this.#end();
    }
  }

  #resolve(name: string): Entry {
    const entry = this.hub.catalog.find("tool", name);
    if (entry) return entry;
    throw new HubError(
      "unknown_tool",
      `There is no tool named ${name.slice(0, 100)} now, so nothing ran. Its tab may have closed or changed. List the tools again.`,
    );
  }

  async #run(source: Source, request: PageRequest): Promise<Answer> {
    if (this.stopped) throw this.stopped;
    const revision = (): number | undefined => this.hub.catalog.shelves.get(source)?.revision;
    const before = revision();
    this.source = source;
    const answering = source.request(request, this);
    this.#restartClock();
    const answer = await answering;
    this.changedList = revision() !== before;
    return answer;
  }

  #restartClock(forPerson = false): void {
    clearTimeout(this.#timer);
    clearInterval(this.#reminder);
    const ms = forPerson ? PERSON_WAIT_MS : this.hub.callSeconds() * 1000;
    this.#timer = setTimeout(() => {
      const who = forPerson ? "The person didn't answer" : "The tool didn't answer";
      this.stop(
        new HubError(
          "timeout",
          `${who} within the time limit of ${ms / 1000} s, so the call was cancelled. ${MAY_HAVE_RUN}`,
        ),
      );
    }, ms);
  }

  #begin(): void {
    const count = (underWay.get(this.client.id) ?? 0) + 1;
    underWay.set(this.client.id, count);
    if (count > MAX_CALLS_PER_CLIENT)
      throw new HubError(
        "too_many_calls",
        `This client is at the limit of ${MAX_CALLS_PER_CLIENT} calls under way, so nothing ran. Wait for some to end.`,
      );
  }

  #end(): void {
    clearTimeout(this.#timer);
    clearInterval(this.#reminder);
    underWay.set(this.client.id, (underWay.get(this.client.id) ?? 1) - 1);
  }
}
