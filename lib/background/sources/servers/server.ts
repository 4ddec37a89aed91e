import type { Answer } from "../../../shared/calls/results";
import { trackChanges } from "../../../shared/mcp/offer";
import type { PageRequest } from "../../../shared/protocol/frame";
import { SERVER_PREFIX, type ServerStatus, serverOrigin } from "../../../shared/protocol/servers";
import { within } from "../../../shared/util/time";
import type { Catalog } from "../../hub/catalog";
import type { CallContext, Source } from "../../hub/source";
import type { Namer } from "../../hub/stored-names";
import type { Approvals } from "../../policy/approvals";
import { Credentials, type ServerSetup } from "./credentials";
import { notConnected } from "./not-connected";
import { Session } from "./session";

const RETRY_MS = [250, 1000, 2000, 5000, 10_000];
const SLOW_RETRY_MS = 30_000;
/** Asking again with the same token rarely helps, and a sign-in connects at once. */
const SIGN_IN_RETRY_MS = 300_000;
/** After a session that lasted this long, the retries start again from the quickest. */
const STEADY_MS = 10_000;
const SYNC_MS = 1000;
const SHOWN_REASONS = 20;

/** A remote MCP server. It is in the catalog just while it is connected. */
export class RemoteServer implements Source {
  readonly origin: string;
  status: ServerStatus = { state: "connecting" };
  readonly #credentials: Credentials;
  #session?: Session;
  #attempt?: Promise<void>;
  #retry?: ReturnType<typeof setTimeout>;
  #failures = 0;

  constructor(
    readonly setup: ServerSetup,
    private readonly services: { catalog: Catalog; approvals: Approvals; nameFor: Namer; onStatus(): void },
  ) {
    this.origin = serverOrigin(setup);
    this.#credentials = new Credentials(setup);
  }

  get instructions(): string | undefined {
    return this.#session?.instructions;
  }

  nameFor(name: string): string {
    return this.services.nameFor(this.origin, 1, name, SERVER_PREFIX, this.setup.name);
  }

  async request(request: PageRequest, call: CallContext): Promise<Answer> {
    if (!this.#session || this.status.state !== "connected") throw notConnected();
    return this.#session.request(request, call);
  }

  async sync(): Promise<void> {
    if (this.#session?.listing) await within(SYNC_MS, this.#session.listing);
  }

  /** Connects unless it is connected, or trying to. Resolves when that attempt is over. */
  connect(): Promise<void> {
    if (this.#session && this.#attempt) return this.#attempt;
    const { catalog, approvals } = this.services;
    const changesIn = trackChanges();
    const startedAt = Date.now();
    clearTimeout(this.#retry);
    this.#session = new Session(this.setup, this.#credentials, approvals, {
      onItems: (items) => {
        const { put, drop } = changesIn(items);
        catalog.update(this, put, drop);
        const listing = catalog.listings.get(this);
        const leftOut = [...(listing?.leftOut.values() ?? [])].slice(0, SHOWN_REASONS);
        const challenge = this.status.state === "connected" ? this.status.challenge : undefined;
        if (listing) this.#report({ state: "connected", counts: listing.counts, leftOut, challenge });
      },
      onChallenge: (challenge) => this.#report({ ...this.status, challenge }),
      onLost: ({ reason, challenge, waitMs }) => {
        if (this.status.state === "connected" && Date.now() - startedAt > STEADY_MS) this.#failures = 0;
        this.#session = undefined;
        catalog.remove(this);
        this.#report({ state: "failed", reason, challenge });
        const retryMs = challenge ? SIGN_IN_RETRY_MS : (RETRY_MS[this.#failures++] ?? SLOW_RETRY_MS);
        this.#retry = setTimeout(() => this.connect(), Math.max(retryMs, waitMs));
      },
    });
    this.#attempt = this.#session.open();
    return this.#attempt;
  }

  /** A retry by the person shows as "connecting". Automatic retries keep showing the last failure. */
  retry(): void {
    if (this.status.state === "failed") this.#report({ state: "connecting" });
    void this.connect();
  }

  async close(): Promise<void> {
    clearTimeout(this.#retry);
    const closing = this.#session?.close();
    this.#session = undefined;
    this.services.catalog.remove(this);
    await closing;
  }

  #report(status: ServerStatus): void {
    this.status = status;
    this.services.onStatus();
  }
}
