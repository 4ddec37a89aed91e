import { ExtensionClientTransport } from "@mcp-b/transports";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { ErrorCode, McpError, type Progress } from "@modelcontextprotocol/sdk/types.js";
import { badResult, HubError, resultTooLarge } from "../../../shared/calls/errors";
import type { Answer } from "../../../shared/calls/results";
import { type Lister, readItems } from "../../../shared/mcp/offer";
import { PERSON_PORT } from "../../../shared/protocol/contract";
import type { Item, PageRequest } from "../../../shared/protocol/frame";
import { exceedsBytes, MAX_RESULT_BYTES, MAX_RESULT_DEPTH, NO_TIMEOUT_MS } from "../../../shared/protocol/limits";
import { type Challenge, extensionIdOf, serverOrigin } from "../../../shared/protocol/servers";
import { exceedsDepth } from "../../../shared/util/json";
import { coalesced } from "../../../shared/util/store";
import { pause, within } from "../../../shared/util/time";
import type { CallContext } from "../../hub/source";
import type { Approvals } from "../../policy/approvals";
import type { Credentials, ServerSetup } from "./credentials";
import { callFailure, challengeOf, connectionLost, HttpFailure, isRateLimit, reasonOf, waitMsOf } from "./failures";
import { needsTask, usableItems } from "./items";
import { Pace, pacedOpening } from "./pace";
import { Peer } from "./peer";
import { Asker } from "./questions";
import { sendAndFollow } from "./rounds";
import { openTransport } from "./transport";

const ANSWER_MS = 10_000;
const FIRST_CHECK_MS = 15_000;
/** A server may end a session that it hasn't heard from. */
const KEEP_SESSION_MS = 60_000;
const RATE_LIMIT_REST_MS = 60_000;
const RELIST_GAP_MS = 100;
const TERMINATE_MS = 1000;
const PROGRESS_PER_SECOND = 50;
const NO_EXTENSION = "That extension isn't installed, is turned off, or closed its mcp port.";

interface SessionEvents {
  onItems(items: Item[]): void;
  /** The session is over. Not called after `close`. */
  onLost(loss: { reason: string; challenge?: Challenge; waitMs: number }): void;
  /** A call needs a sign-in that allows more. */
  onChallenge(challenge: Challenge): void;
}

/** One connection to a server, from the first request until it is lost. */
export class Session {
  readonly #peer = new Peer();
  readonly #transport: Transport & { terminateSession?(): Promise<void> };
  readonly #isExtension: boolean;
  readonly #asker: Asker;
  #tools = new Map<unknown, unknown>();
  #isOpen = true;
  #isListening = false;
  #underWay = 0;
  #listedAt = 0;
  readonly #checks = new Pace(FIRST_CHECK_MS);
  #nextCheck?: ReturnType<typeof setTimeout>;
  /** Until then the server has asked to be left alone, and only calls go to it. */
  #restsUntil = 0;
  #hasLists = false;
  #missedChange = false;
  /** Resolves once the changes that the server has announced are known. */
  listing?: Promise<void>;

  constructor(
    setup: ServerSetup,
    private readonly credentials: Credentials,
    approvals: Approvals,
    private readonly events: SessionEvents,
  ) {
    const extensionId = extensionIdOf(setup.url);
    const inputSchemaOf = (tool: unknown): unknown => Object(this.#tools.get(tool)).inputSchema;
    // A change may have been announced while a stream was down. Before the first list, the handshake is still on.
    const onStreamEnd = (): unknown => this.listing && this.#ping().then(() => this.#relist());
    this.#isExtension = !!extensionId;
    this.#transport = extensionId
      ? (new ExtensionClientTransport({ extensionId, portName: PERSON_PORT }) as Transport)
      : openTransport({ url: setup.url, credentials, inputSchemaOf }, onStreamEnd);
    this.#asker = new Asker({ id: serverOrigin(setup), name: setup.name }, approvals);
    this.#peer.onclose = () => this.#lose(new HttpFailure(NO_EXTENSION));
    this.#peer.fallbackRequestHandler = (request, { signal }) => this.#asker.ask(request, signal);
    this.#peer.fallbackNotificationHandler = async ({ method }) => {
      if (/\/(list_changed|acknowledged)$/.test(method)) await this.#relist();
    };
  }

  get instructions(): string | undefined {
    return this.#peer.instructions && this.#scrub(this.#peer.instructions);
  }

  /** Resolves once the session has its lists or is lost. */
  async open(): Promise<void> {
    // The SDK puts no limit on the notification that ends the handshake.
    const deadline = setTimeout(() => this.#lose(new McpError(ErrorCode.RequestTimeout, "")), ANSWER_MS);
    await this.#peer
      .connect(this.#transport)
      .then(() => (this.#isExtension ? this.#peer.initialize(ANSWER_MS) : this.#peer.negotiate(ANSWER_MS)))
      .catch((error: unknown) => this.#lose(error));
    clearTimeout(deadline);
    if (!this.#isOpen) return;
    this.#planCheck();
    if (this.#peer.isStateless) void this.#listen();
    await this.#relist();
  }

  /** Sends a request once, whatever becomes of it. */
  async request({ method, params }: PageRequest, call: CallContext): Promise<Answer> {
    const stop = new AbortController();
    // The SDK sends the reason to the server as text, and would cancel a request that has long been answered.
    const cancel = (): void => stop.abort(call.signal.reason.message);
    call.markSent();
    call.signal.addEventListener("abort", cancel);
    let rate = { since: 0, count: 0 };
    const onprogress = ({ progress, total, message }: Progress): void => {
      if (Date.now() - rate.since > 1000) rate = { since: Date.now(), count: 0 };
      if (rate.count++ >= PROGRESS_PER_SECOND) return;
      const text = message && this.#scrub(message).slice(0, 1000);
      call.progress({ progress, total, message: text, person: this.#asker.isAsking || undefined });
    };
    const isTask = method === "tools/call" && !this.#peer.isStateless && needsTask(this.#tools.get(params.name));
    const pending = {
      peer: this.#peer,
      options: { signal: stop.signal, onprogress, timeout: NO_TIMEOUT_MS },
      answer: (request: unknown) => this.#asker.ask(request, stop.signal),
      isStarted: false,
    };
    this.#underWay++;
    this.#asker.join(call);
    try {
      const value = await sendAndFollow(pending, method, isTask ? { ...params, task: {} } : { ...params });
      if (this.#isExtension && exceedsBytes(JSON.stringify(value), MAX_RESULT_BYTES)) throw resultTooLarge();
      if (!exceedsDepth(value, MAX_RESULT_DEPTH)) return { value };
      throw badResult(`is over ${MAX_RESULT_DEPTH} levels deep.`);
    } catch (error) {
      const outcome = await this.#asker.offerPages(error, stop.signal);
      return this.#explain(call.signal.reason ?? outcome, pending.isStarted);
    } finally {
      call.signal.removeEventListener("abort", cancel);
      this.#underWay--;
      this.#asker.leave(call);
      this.#checks.reset();
      this.#planCheck();
    }
  }

  /** Tells the server that the session is over. */
  async close(): Promise<void> {
    this.#end();
    await within(TERMINATE_MS, Promise.resolve(this.#transport.terminateSession?.()));
    await this.#peer.close();
  }

  #explain(error: unknown, isStarted: boolean): Answer {
    if (error instanceof HubError) throw error;
    if (error instanceof McpError) {
      if (error.data instanceof HubError) throw error.data;
      if (!this.#isOpen) throw connectionLost();
      return { error: this.#scrub(error.message) };
    }
    if (!this.#isOpen && !(error instanceof HttpFailure)) throw connectionLost();
    const challenge = challengeOf(error);
    if (error instanceof HttpFailure && error.endsSession) this.#lose(error);
    else if (challenge && this.#isOpen) this.events.onChallenge(challenge);
    else if (!this.#restsAfter(error)) void this.#ping();
    throw callFailure(error, isStarted);
  }

  readonly #scrub = (text: string): string => this.credentials.scrub(text);

  /** A stateless server announces changes only on a stream that is asked for, and may end that at any time. */
  async #listen(): Promise<void> {
    const lists = ["tools", "prompts", "resources"].filter((list) => Object(this.#peer.capabilities[list]).listChanged);
    const notifications = Object.fromEntries(lists.map((list) => [`${list}ListChanged`, true]));
    this.#isListening = lists.length > 0;
    const beforeOpening = pacedOpening();
    while (this.#isListening) {
      await beforeOpening();
      if (this.#restMs) await pause(this.#restMs);
      if (!this.#isOpen) return;
      await this.#peer.ask("subscriptions/listen", { notifications }, { timeout: NO_TIMEOUT_MS }).catch((error) => {
        // A stream that broke or was put off is asked for again. One that was refused isn't.
        this.#isListening = this.#restsAfter(error) || (error instanceof McpError && error.data instanceof HubError);
      });
    }
  }

  get #restMs(): number {
    return Math.max(0, this.#restsUntil - Date.now());
  }

  /** A server that limits its rate is still there, so its tools stay. */
  #restsAfter(error: unknown): boolean {
    if (!isRateLimit(error)) return false;
    this.#restsUntil = Date.now() + (waitMsOf(error) || RATE_LIMIT_REST_MS);
    return true;
  }

  #planCheck(): void {
    clearTimeout(this.#nextCheck);
    // A port says by itself when it closes.
    if (!this.#isOpen || this.#isExtension) return;
    const gap = Math.min(this.#checks.next(), this.#transport.sessionId ? KEEP_SESSION_MS : Infinity);
    this.#nextCheck = setTimeout(() => this.#checkUp().then(() => this.#planCheck()), Math.max(gap, this.#restMs));
  }

  /** A server with no session and no stream has no way to announce a change, so its lists are read again. */
  async #checkUp(): Promise<void> {
    await this.#ping();
    const isMute = !this.#isListening && !this.#transport.sessionId;
    if ((isMute || this.#missedChange) && !this.#underWay) await this.#relist();
  }

  #relist(): Promise<void> {
    this.listing = this.#readLists();
    return this.listing;
  }

  readonly #readLists = coalesced(async () => {
    await pause(Math.max(0, this.#listedAt + RELIST_GAP_MS - Date.now()));
    this.#missedChange = true;
    if (!this.#isOpen || (this.#hasLists && this.#restMs)) return;
    try {
      const lister: Lister = {
        request: ({ method, params }, _schema, options) => this.#peer.ask(method, params, options),
      };
      const items = usableItems(await readItems(lister, this.#peer.capabilities), this.#peer);
      const tools = items.filter(({ kind }) => kind === "tool");
      this.#tools = new Map(tools.reverse().map(({ name, definition }) => [name, definition]));
      for (const item of items) item.error &&= this.#scrub(item.error);
      this.#hasLists = true;
      this.#missedChange = false;
      if (this.#isOpen) this.events.onItems(items);
    } catch (error) {
      if (!this.#hasLists || !this.#restsAfter(error)) this.#lose(error);
    }
    this.#listedAt = Date.now();
  });

  readonly #ping = coalesced(async () => {
    if (!this.#isOpen || this.#restMs) return;
    const method = this.#peer.isStateless ? "server/discover" : "ping";
    await this.#peer.ask(method, {}, { timeout: ANSWER_MS }).catch((error: unknown) => {
      const code = error instanceof McpError ? error.code : undefined;
      // An error in reply to `ping` shows that the server is there. One to `server/discover` means a new revision.
      const isBadSign = code === ErrorCode.RequestTimeout || this.#peer.isStateless;
      // A server that is working on a call may only be busy.
      const isThere = code !== undefined && (!isBadSign || this.#underWay > 0);
      if (!isThere && !this.#restsAfter(error)) this.#lose(error);
    });
  });

  #end(): void {
    this.#isOpen = false;
    clearTimeout(this.#nextCheck);
    this.#asker.withdraw();
  }

  #lose(error: unknown): void {
    if (!this.#isOpen) return;
    this.#end();
    void this.#peer.close();
    this.events.onLost({
      reason: reasonOf(error, this.#scrub),
      challenge: challengeOf(error),
      waitMs: waitMsOf(error),
    });
  }
}
