import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { HubError, noAccess, unknownTool } from "../../shared/calls/errors";
import type { Answer } from "../../shared/calls/results";
import type { Decision } from "../../shared/policy/decide";
import { PERSON_ID } from "../../shared/policy/decide";
import { AWAITS_APPROVAL, READ_KEY, SHOWN_KEY, SITE_KEY, TAKEN_STEPS_KEY } from "../../shared/protocol/contract";
import type { PageRequest } from "../../shared/protocol/frame";
import { MAX_CALLS_PER_CLIENT } from "../../shared/protocol/limits";
import type { TakenStep } from "../../shared/recipes/recipe";
import type { Pair } from "../../shared/schema/validate";
import { trace } from "../../shared/util/errors";
import type { JsonObject } from "../../shared/util/json";
import { hideInProgress, hideInResult } from "../log/secret-values";
import type { OpenLogEntry } from "../log/writer";
import { harmlessArguments, redactedArguments } from "../log/writer";
import { findTool, isFor } from "./apps";
import { checkArguments, checkPatterns, checkSize } from "./arguments";
import { type Entry, isSeen } from "./catalog";
import type { Caller } from "./client";
import { Clock } from "./clock";
import type { Hub } from "./hub";
import { accessRevoked, deciderOf, permit, revoked, stepsRevoked } from "./permit";
import { resultFor } from "./result";
import type { CallContext, CallProgress, PreparedCall, SecretValues, Source, StepTerms, Target } from "./source";
import { isJudgedAlike, readingTarget, toolTarget } from "./targets";

/** A tool call whose name has been resolved and whose arguments have been checked. */
interface ResolvedCall extends PreparedCall {
  entry: Entry;
  /** Of the arguments, in characters. */
  size: number;
  /** The schema's pattern tests that are still to be made. */
  untested: Pair[];
}

const underWay = new Map<string, number>();

/** One request of a client, on the one path: resolve, check the arguments, permit, run, log. */
export class Call implements CallContext {
  asStep?: CallContext["asStep"];
  takenSteps: TakenStep[] = [];
  wasSent = false;
  secretValues?: SecretValues;
  /** The source that the call reached. */
  source?: Source;
  /** That source's list changed while the call ran. */
  changedList = false;
  /** Its entry in the activity log. */
  logId?: string;
  readonly #clock: Clock;
  readonly #stop = new AbortController();
  readonly signal = this.#stop.signal;
  readonly #endListeners: (() => void)[] = [];
  #runningAt?: string;
  #step?: Call;
  #hasSteps = false;
  #logEntry?: OpenLogEntry;
  /** Absent after Allow once, which is no grant, and so can't be revoked. */
  #decideAgain?: () => Decision;

  constructor(
    private readonly hub: Hub,
    readonly caller: Caller,
    private readonly tellCaller?: (update: CallProgress) => void,
  ) {
    const tell = (update: CallProgress): void =>
      tellCaller?.(this.secretValues ? hideInProgress(update, this.secretValues.possible) : update);
    this.#clock = new Clock((error) => this.stop(error), tell);
  }

  stop(reason: HubError): void {
    this.#step?.stop(reason);
    this.#stop.abort(reason);
  }

  whenEnded(listener: () => void): void {
    this.#endListeners.push(listener);
  }

  markSent(): void {
    this.signal.throwIfAborted();
    this.wasSent = true;
    this.asStep?.parent.markSent();
  }

  async step(name: string, args: JsonObject, terms: StepTerms): Promise<CallToolResult> {
    this.#hasSteps = true;
    this.#stopStepsIfRevoked();
    this.signal.throwIfAborted();
    // The screen's key names the whole call, whose entry in the log says which steps ran.
    const step = new Call(this.hub, { ...this.caller, key: undefined }, this.tellCaller);
    step.asStep = { ...terms, parent: this };
    step.takenSteps = this.takenSteps;
    step.secretValues = this.secretValues;
    this.#step = step;
    // Each step has a time limit of its own.
    this.#clock.suspend();
    const result = await step.tool(name, args);
    this.#step = undefined;
    this.#clock.restart();
    return result;
  }

  async permitMore(target: Target): Promise<void> {
    const logEntry = this.#logEntry as OpenLogEntry;
    await this.#ask(target, logEntry.args, logEntry).finally(() => this.#clock.restart());
    this.signal.throwIfAborted();
  }

  /** A step that has reached its page is left to end, so that the outcome can say whether it ran. */
  #stopStepsIfRevoked(): void {
    if (!this.#hasSteps || !this.#decideAgain || this.#step?.wasSent) return;
    if (this.#decideAgain().verdict !== "run") this.stop(stepsRevoked());
  }

  progress(update: CallProgress): void {
    this.#clock.restart(update);
  }

  sees(origin: string): boolean {
    return this.hub.gate.sees(this.caller.client.id, origin);
  }

  noteRead(origin: string): void {
    const { client, chat, scope } = this.caller;
    if (origin && (chat || client.id !== PERSON_ID)) this.hub.gate.scopes.noteRead(scope, [origin]);
  }

  /** Stops the running call if a change of permissions has hidden its site, or no longer covers its steps. */
  review(): void {
    this.#step?.review();
    if (this.#runningAt === undefined) return;
    if (this.sees(this.#runningAt)) this.#stopStepsIfRevoked();
    else this.stop(accessRevoked());
  }

  /** Never throws: a failure is a result that a model can read. */
  async tool(name: string, args: JsonObject): Promise<CallToolResult> {
    const logEntry = this.#begin("tool", name, args);
    let result: CallToolResult;
    try {
      this.#admit();
      if (!findTool(this.hub.catalog, this.caller, name)) await this.#reach(name);
      const { entry, target, run, size, untested } = await this.#aimAndPermit(name, args, logEntry);
      if (untested.length) {
        this.#clock.restart();
        await checkPatterns(entry, args, size, untested, this);
      }
      result = resultFor(this.caller, entry, await this.#run(entry.source, target, run));
    } catch (thrown) {
      if (!(thrown instanceof HubError)) trace("calling a tool", thrown);
      result = HubError.from(thrown).toResult(this.wasSent);
    }
    if (this.secretValues && !this.asStep) result = hideInResult(result, this.secretValues.known);
    const shown = this.caller.chat && harmlessArguments(logEntry);
    this.#end(logEntry, result);
    if (!this.caller.chat) return result;
    const { read } = this.hub.gate.scopes.get(this.caller.scope);
    const taken = this.takenSteps.length ? this.takenSteps : undefined;
    const site = logEntry.origin && this.sees(logEntry.origin) ? logEntry.origin : undefined;
    return {
      ...result,
      _meta: { ...result._meta, [READ_KEY]: read, [SITE_KEY]: site, [SHOWN_KEY]: shown, [TAKEN_STEPS_KEY]: taken },
    };
  }

  /** Gets a prompt or reads a resource. `resolve` finds its source, and says whether the client filled anything in. */
  async read(
    kind: "prompt" | "resource",
    address: string,
    args: JsonObject,
    resolve: () => { source: Source; request: PageRequest; hasArguments: boolean },
  ): Promise<unknown> {
    const logEntry = this.#begin(kind, address, args);
    try {
      this.#admit();
      await this.#reach(address);
      const { source, request, hasArguments } = resolve();
      const { name, uri = "" } = request.params;
      checkSize(request.params);
      const target = readingTarget(this.hub.catalog, source, name ?? uri, hasArguments);
      await this.#permit(target, name ? args : { uri }, logEntry);
      const { value, error } = await this.#run(source, target, () => source.request(request, this));
      if (error !== undefined) throw new HubError("page_error", error, { status: "refused" });
      this.#end(logEntry, { content: [] });
      return value;
    } catch (error) {
      if (!(error instanceof HubError)) trace(`reading a ${kind}`, error);
      this.#end(logEntry, HubError.from(error).toResult(this.wasSent));
      throw error;
    }
  }

  #begin(kind: OpenLogEntry["kind"], address: string, args: JsonObject): OpenLogEntry {
    const { client, scope, hasRead, key } = this.caller;
    underWay.set(client.id, (underWay.get(client.id) ?? 0) + 1);
    if (hasRead) this.hub.gate.scopes.noteRead(scope, hasRead);
    const logEntry: OpenLogEntry = { time: Date.now(), client, kind, address, key, args, decision: "refused" };
    logEntry.secretValues = () => this.secretValues?.possible ?? [];
    this.#logEntry = logEntry;
    // A client that isn't allowed could otherwise push all other entries out of the log.
    if (this.hub.gate.accessOf(client.id) === "granted") this.hub.log.add(logEntry);
    this.logId = logEntry.id;
    return logEntry;
  }

  #admit(): void {
    const { id } = this.caller.client;
    const { gate } = this.hub;
    const access = gate.accessOf(id);
    // A client that was revoked or unblocked while connected has no prompt yet.
    if (access === "pending" && !this.signal.aborted && !this.caller.button) void gate.introduce(this.caller.client);
    if (access !== "granted") throw noAccess(access, gate.problem);
    if ((underWay.get(id) ?? 0) <= MAX_CALLS_PER_CLIENT) return;
    const message = `This client is at the limit of ${MAX_CALLS_PER_CLIENT} calls under way, so nothing ran. Wait for some to end.`;
    throw new HubError("too_many_calls", message);
  }

  #reach(address: string): Promise<void> {
    return this.hub.reach(this.caller.app?.handle ?? address, this);
  }

  /** A hidden tool gets the same answer as one that doesn't exist. */
  #resolve(name: string, logEntry: OpenLogEntry): Entry {
    const entry = findTool(this.hub.catalog, this.caller, name);
    if (entry)
      Object.assign(logEntry, {
        origin: entry.source.origin,
        tool: entry.item.name,
        schema: entry.definition.inputSchema,
      });
    const isHidden = entry && !isSeen(entry, (origin) => this.sees(origin));
    if (entry && !isHidden && isFor(this.caller, entry)) return entry;
    if (isHidden) logEntry.decision = "hidden";
    throw unknownTool(name);
  }

  async #aim(name: string, args: JsonObject, logEntry: OpenLogEntry): Promise<ResolvedCall> {
    const entry = this.#resolve(name, logEntry);
    const { source, item, address } = entry;
    const size = checkSize(args);
    if (source.prepare) return { entry, ...(await source.prepare(item.name, args, this)), size, untested: [] };
    const { wake } = source;
    // A busy tab can't be woken, so `wake` throws here, before the person is asked for nothing.
    if (wake && source.condition?.sleep === "busy") await wake(address);
    const untested = checkArguments(entry, args, size);
    const target = toolTarget(this.hub.catalog, entry, args);
    if (wake) target.load = () => wake(address);
    const request = { method: "tools/call", params: { name: item.name, arguments: args } };
    return { entry, target, run: () => source.request(request, this), size, untested };
  }

  /** A discarded tab is judged as it was left, then loaded, and judged again if it has come back different. */
  async #aimAndPermit(name: string, args: JsonObject, logEntry: OpenLogEntry): Promise<ResolvedCall> {
    const aim = await this.#aim(name, args, logEntry);
    await this.#permit(aim.target, args, logEntry);
    if (!aim.target.load) return aim;
    this.signal.throwIfAborted();
    if (!this.sees(aim.target.origin)) throw revoked();
    this.#clock.suspend();
    await aim.target.load();
    const loaded = await this.#aim(name, args, logEntry);
    if (loaded.target.load)
      throw new HubError("tab_discarded", "Chrome has discarded this tab and didn't load it again, so nothing ran.");
    // `#aim` logged the source's origin, which is empty for a built-in tool. The log needs the site's.
    logEntry.origin = loaded.target.origin;
    if (!isJudgedAlike(aim.target, loaded.target)) await this.#permit(loaded.target, args, logEntry);
    return loaded;
  }

  async #permit(target: Target, args: JsonObject, logEntry: OpenLogEntry): Promise<void> {
    if (this.asStep?.covered.includes(target.origin)) target.covered = true;
    Object.assign(logEntry, { origin: target.origin, tool: target.tool, secrets: target.secrets });
    this.asStep?.onAimed?.(target, redactedArguments(logEntry));
    const decideAgain = deciderOf(this.hub, this.caller, target);
    await this.#ask(target, args, logEntry);
    this.#decideAgain = logEntry.decision === "allowed once" ? undefined : decideAgain;
  }

  async #ask(target: Target, args: JsonObject, logEntry: OpenLogEntry): Promise<void> {
    logEntry.decision = await permit(this.hub, this.caller, target, args, this, () => {
      logEntry.decision = "asked";
      this.#clock.suspend({ person: true, isApproval: true, message: AWAITS_APPROVAL });
      this.hub.log.add(logEntry);
    });
    this.hub.log.add(logEntry);
  }

  async #run(source: Source, { origin }: Target, run: PreparedCall["run"]): Promise<Answer> {
    this.signal.throwIfAborted();
    if (!this.sees(origin)) throw revoked();
    const revision = (): number | undefined => this.hub.catalog.listings.get(source)?.revision;
    const before = revision();
    this.source = source;
    this.#runningAt = origin;
    const answering = run();
    this.#clock.restart();
    // Progress and errors carry the site's words too, so this doesn't wait for the result.
    this.noteRead(origin);
    const answer = await answering;
    this.review();
    if (!this.sees(origin)) this.signal.throwIfAborted();
    this.changedList = revision() !== before;
    if (!answer.arrival) return answer;
    const arrivedAt = URL.parse(answer.arrival.url)?.origin ?? "null";
    if (!this.sees(arrivedAt))
      return { ...answer, arrival: { url: "a site that is hidden from this client.", jsonLd: [] } };
    this.noteRead(arrivedAt);
    return answer;
  }

  #end(logEntry: OpenLogEntry, result: CallToolResult): void {
    const { id } = this.caller.client;
    this.#clock.suspend();
    this.#runningAt = undefined;
    for (const listener of this.#endListeners) listener();
    underWay.set(id, (underWay.get(id) ?? 1) - 1);
    this.hub.log.finish(logEntry, result, this.signal.aborted);
  }
}
