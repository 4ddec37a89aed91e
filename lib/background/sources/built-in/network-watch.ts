import { HIDDEN } from "../../../shared/schema/redact";
import { shorten } from "../../../shared/util/format";
import type { JsonObject } from "../../../shared/util/json";
import { isSecretName } from "../../../shared/util/secrets";
import { webOriginOf } from "../../../shared/util/web-tabs";

import type { TabSession } from "../../page-actions/debugger/session";

const WATCH_MS = 5 * 60_000;
const KEPT_REQUESTS = 200;
const URL_LENGTH = 1000;

/** All that is kept of a request. Its headers never are, and Chrome holds the bodies. */
export interface SeenRequest {
  id: number;
  method: string;
  url: string;
  status?: number;
  mimeType?: string;
  failure?: string;
}

interface Watched {
  seen: SeenRequest;
  origin: string;
  /** Chrome's ID. A redirect hands it on to the next request. */
  requestId?: string;
}

/** The parts that are used of the debugger's `Network` events. */
interface NetworkEvent {
  requestId: string;
  type?: string;
  documentURL?: string;
  request?: { method: string; url: string };
  response?: { status: number; mimeType: string };
  redirectResponse?: { status: number };
  errorText?: string;
}

const watches = new Map<number, NetworkWatch>();
let lastId = 0;

function withoutSecrets(given: string): string {
  const { origin, pathname, search } = new URL(given);
  const query = search.replace(/([^?&=]+)=[^&]*/g, (pair, name) => (isSecretName(name) ? `${name}=${HIDDEN}` : pair));
  return shorten(origin + pathname + query, URL_LENGTH);
}

/** Gathers the fetches that one site's documents make in a tab. Other sites in that tab were not part of the approval. */
export class NetworkWatch {
  readonly requests: Watched[] = [];
  readonly endsAt = Date.now() + WATCH_MS;
  readonly #timer = setTimeout(() => this.#end(), WATCH_MS);
  readonly #release: () => void;

  constructor(
    readonly session: TabSession,
    readonly origin: string,
  ) {
    const earlier = watches.get(session.tabId);
    if (earlier) earlier.#end();
    watches.set(session.tabId, this);
    this.#release = session.use();
    session.listeners.add(this.#hear);
  }

  readonly #hear = (method: string, params: JsonObject, child?: string): void => {
    if (method === "ended") this.#end();
    if (child || !method.startsWith("Network.")) return;
    const event = params as unknown as NetworkEvent;
    const known = this.requests.find(({ requestId }) => requestId === event.requestId);
    if (known && event.redirectResponse) {
      known.seen.status = event.redirectResponse.status;
      known.requestId = undefined;
    }
    if (method === "Network.requestWillBeSent") this.#add(event);
    if (known && method === "Network.responseReceived")
      Object.assign(known.seen, { status: event.response?.status, mimeType: event.response?.mimeType });
    if (known && method === "Network.loadingFailed") known.seen.failure = event.errorText;
  };

  #add({ requestId, type, documentURL, request }: NetworkEvent): void {
    const origin = webOriginOf(request?.url);
    if (!request || !origin || (type !== "Fetch" && type !== "XHR") || webOriginOf(documentURL) !== this.origin) return;
    const seen = { id: ++lastId, method: request.method, url: withoutSecrets(request.url) };
    this.requests.push({ requestId, origin, seen });
    if (this.requests.length > KEPT_REQUESTS) this.requests.shift();
  }

  #end(): void {
    clearTimeout(this.#timer);
    this.session.listeners.delete(this.#hear);
    watches.delete(this.session.tabId);
    this.#release();
  }
}

export function watchOf({ tabId, origin }: { tabId: number; origin: string }): NetworkWatch | undefined {
  const watch = watches.get(tabId);
  return watch?.origin === origin ? watch : undefined;
}
