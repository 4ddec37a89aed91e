import type { JsonObject } from "../../../shared/util/json";
import { parseJson } from "../../../shared/util/json";
import { within } from "../../../shared/util/time";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { TabSession } from "../debugger/session";
import type { PageDocument } from "./in-page";
import type { Sent } from "./verdict";

/** A page that reacts to input starts its request within this time of it, or of the request that it waited for. */
const PROMPT_MS = 150;
/** How long a request is waited for that may well be the page's own. */
const LOOSE_MS = 3000;
const KEPT_ADDRESSES = 200;
const ANALYTICS =
  /(^|[/._-])(analytics|telemetry|beacon|collect|metrics|rum|heartbeat|keep-?alive|ping|(long)?poll(ing)?|csp-report)([/._-]|$)/i;

/** The parts that are used of the debugger's `Network` events. */
interface NetworkEvent {
  requestId: string;
  type?: string;
  frameId?: string;
  request?: { method: string; url: string; postData?: string };
  response?: { status: number };
  canceled?: boolean;
}

/** A request that an action started. */
export interface Started extends Sent {
  id: string;
  child?: string;
  startedAt: number;
  /** The action isn't over until it is answered. */
  isAwaited: boolean;
  /** Its answer is a sign of how the action went. */
  isJudged: boolean;
  hasEnded?: true;
  wasCancelled?: boolean;
}

const addressOf = (url: string): string => url.split(/[?#]/)[0] as string;

/** Roughly the registrable domain. The whole public suffix list would be a fifth of the worker. */
export function siteOfHost(host: string): string {
  if (/^[\d.]+$|:/.test(host)) return host;
  return host
    .split(".")
    .slice(/\.(co|com|org|net|gov|ac|edu|or|ne)\.[a-z]{2}$/.test(host) ? -3 : -2)
    .join(".");
}

/** What a tab's page has asked for between actions. Chrome stops listing a page's requests after the first 250. */
class Idle {
  watches = 0;
  readonly #seen = new Map<string, { count: number; status: number; id: string }>();

  constructor(session: TabSession) {
    session.listeners.add((method, params) => {
      const { requestId: id, type = "", request, response } = params as unknown as NetworkEvent;
      if (!/^(XHR|Fetch)$/.test(type)) return;
      if (method === "Network.responseReceived")
        for (const seen of this.#seen.values()) if (seen.id === id) seen.status = response?.status ?? 0;
      if (method !== "Network.requestWillBeSent" || !request || this.watches) return;
      const { count = 0, status = 0 } = this.#seen.get(addressOf(request.url)) ?? {};
      if (count || this.#seen.size < KEPT_ADDRESSES)
        this.#seen.set(addressOf(request.url), { count: count + 1, status, id });
    });
  }

  get polled(): Record<string, number> {
    return Object.fromEntries(
      [...this.#seen].flatMap(([address, { count, status }]) => (count > 1 ? [[address, status]] : [])),
    );
  }
}

const idleOf = new WeakMap<TabSession, Idle>();

/** Follows the requests that an action starts, and leaves out what the page asks for by itself. */
export class RequestWatch {
  readonly #requests = new Map<string, Started>();
  readonly #idle: Idle;
  readonly #polled: Record<string, number>;
  #changed = Promise.withResolvers<void>();
  /** Undefined until the input begins, and infinite while it lasts. */
  #promptUntil?: number;
  #hasLeft = false;

  constructor(
    private readonly session: TabSession,
    private readonly document: PageDocument,
    polled: Record<string, number>,
  ) {
    this.#idle = idleOf.get(session) ?? new Idle(session);
    idleOf.set(session, this.#idle);
    this.#idle.watches++;
    this.#polled = { ...polled, ...this.#idle.polled };
    session.listeners.add(this.#hear);
  }

  inputBegins(): void {
    this.#promptUntil = Number.POSITIVE_INFINITY;
  }

  inputEnds(): void {
    this.#promptUntil = Date.now() + PROMPT_MS;
  }

  get judged(): Started[] {
    // A poll can fall into the moment after the input, and then fails as it did before.
    const failsAsBefore = ({ url, status = 0 }: Started): boolean =>
      status >= 400 && this.#polled[addressOf(url)] === status;
    // A page that goes on to the next doesn't wait for its fetches.
    const wasLeftBehind = ({ wasCancelled, isPage }: Started): boolean => !!wasCancelled && !isPage && this.#hasLeft;
    return [...this.#requests.values()].filter(
      (request) => request.isJudged && !failsAsBefore(request) && !wasLeftBehind(request),
    );
  }

  get hasWritten(): boolean {
    return this.#requests.values().some(({ isWrite }) => isWrite);
  }

  get isPending(): boolean {
    return this.#open.some(({ isAwaited, status }) => isAwaited && status === undefined);
  }

  get hasLastFailed(): boolean {
    const last = [...this.#requests.values()].at(-1);
    return !!last && (!!last.isLost || (last.status ?? 0) >= 400);
  }

  /** How many have no answer yet. */
  get underWay(): number {
    return this.#open.filter(({ status }) => status === undefined).length;
  }

  get #open(): Started[] {
    return [...this.#requests.values()].filter(({ hasEnded }) => !hasEnded);
  }

  /** Resolves once all have ended or had their time. Says whether there was anything to wait for. */
  async ended(deadline: number): Promise<boolean> {
    for (let hasWaited = false; ; hasWaited = true) {
      const limits = this.#open.map(({ isAwaited, status, startedAt }) =>
        isAwaited && status === undefined ? deadline : Math.min(startedAt + LOOSE_MS, deadline),
      );
      const ms = Math.max(0, ...limits) - Date.now();
      if (ms <= 0 || this.session.ended) return hasWaited;
      await within(ms, this.#changed.promise);
    }
  }

  /** The reason that an API gives for a refusal, for a page that doesn't show it. */
  async reasonOf({ id, child, url }: Started): Promise<string | undefined> {
    if (webOriginOf(url) !== this.document.origin) return undefined;
    type Body = { body: string; base64Encoded: boolean };
    const got = await within(500, this.session.send<Body>("Network.getResponseBody", { requestId: id }, child));
    const body = (
      got?.base64Encoded ? new TextDecoder().decode(Uint8Array.fromBase64(got.body)) : (got?.body ?? "")
    ).trim();
    const { message, error, detail, errors } = Object(parseJson(body));
    const plain = /^[^<{[]{1,200}$/.test(body) ? body : undefined;
    const [first] = Object.values(errors ?? {}).flat();
    const said = [message, error?.message, error, detail, Object(first).message, first, plain];
    return said.find((text) => typeof text === "string" && text)?.slice(0, 300);
  }

  readonly #hear = (method: string, params: JsonObject, child?: string): void => {
    if (method === "Page.frameNavigated" && !child && !Object(params.frame).parentId) this.#onLeft();
    const event = params as unknown as NetworkEvent;
    // A frame's request may end in another process than it began in, so `child` is no part of its key.
    const known = this.#requests.get(event.requestId);
    if (method === "Network.requestWillBeSent") this.#onSent(event, known, child);
    else if (known && method === "Network.responseReceived") {
      known.status = event.response?.status;
      known.startedAt = Date.now();
    } else if (known && (method === "Network.loadingFinished" || method === "Network.loadingFailed")) {
      known.hasEnded = true;
      // A reading that was given up has done nothing. A write may have.
      known.isLost = known.status === undefined && (!event.canceled || known.isWrite);
      known.wasCancelled = event.canceled;
      if (known.isAwaited && this.#promptUntil !== Number.POSITIVE_INFINITY && known.isWrite) this.inputEnds();
    } else if (method !== "ended" && method !== "Page.frameNavigated") return;
    this.#changed.resolve();
    this.#changed = Promise.withResolvers();
  };

  /** The debugger hears no more of an old page's fetches. */
  #onLeft(): void {
    this.#hasLeft = true;
    for (const request of this.#open) if (!request.isPage) request.hasEnded = true;
  }

  #onSent(
    { requestId: id, type = "", frameId, request }: NetworkEvent,
    known: Started | undefined,
    child?: string,
  ): void {
    if (!request || this.#promptUntil === undefined || !/^(XHR|Fetch|Script|Document)$/.test(type)) return;
    const { method, url } = request;
    if (known) {
      Object.assign(known, { url, wasRedirected: method === "GET" });
      return;
    }
    const isWrite = !/^(GET|HEAD|OPTIONS)$/.test(method);
    const isPage = type === "Document";
    const isTabs = isPage && frameId === this.session.mainFrameId;
    const { hostname = "", pathname = "", protocol = "" } = URL.parse(url) ?? {};
    const isPrompt = Date.now() <= this.#promptUntil;
    const isPolled = addressOf(url) in this.#polled;
    const isPagesOwn = this.#hasLeft || (isPolled && !isPrompt) || ANALYTICS.test(hostname + pathname);
    if (!protocol.startsWith("http") || (isPagesOwn && !isTabs)) return;
    const isOwnSite = siteOfHost(hostname) === siteOfHost(new URL(this.document.origin).hostname);
    // A write to another site is mostly analytics. An app's own backend there is sent JSON.
    if (!isOwnSite && !isPage && isWrite && !/^[[{]/.test(request.postData ?? "")) return;
    const isJudged = isTabs || (isOwnSite && isWrite) || (isPage && isOwnSite && isPrompt && !!this.document.parent);
    const isAwaited = isJudged || (isOwnSite && isPrompt && !isPolled && type !== "Script");
    this.#requests.set(id, { id, child, url, isWrite, isPage, isJudged, isAwaited, startedAt: Date.now() });
  }

  close(): void {
    if (this.session.listeners.delete(this.#hear)) this.#idle.watches--;
  }
}
