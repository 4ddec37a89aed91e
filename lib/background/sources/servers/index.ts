import { restoreOriginHeader } from "../../../data/servers/origin-header";
import { serverSignIns, signInFor } from "../../../data/servers/sign-ins";
import { servers, serverTokens, tokenFor } from "../../../data/servers/stored";
import { RetryServer, SERVER_PREFIX, type ServerStatuses } from "../../../shared/protocol/servers";
import { lazy } from "../../../shared/util/lazy";
import { batched, within } from "../../../shared/util/time";
import type { Catalog } from "../../hub/catalog";
import type { CallContext } from "../../hub/source";
import type { Namer } from "../../hub/stored-names";
import type { Approvals } from "../../policy/approvals";
import { notConnected } from "./not-connected";
import type { RemoteServer } from "./server";

/** A slower server's tools follow with `list_changed`. */
const FIRST_LIST_MS = 1500;
const SETTLE_MS = 50;
/** The hub shortens a long tool name, so only this much of its start is sure to name the server. */
const KEPT_OF_NAME = 26;

/** Keeps the catalog true to the servers in the options. None is contacted until a client or the options ask. */
export class Servers {
  readonly #byName = new Map<string, RemoteServer>();
  readonly #ports = new Set<chrome.runtime.Port>();

  constructor(
    private readonly catalog: Catalog,
    private readonly names: Promise<Namer>,
    private readonly approvals: Approvals,
  ) {}

  /** Gives the servers a moment to get into the first list after the worker's start. */
  readonly ready = lazy(async () => {
    await this.#load();
    await within(FIRST_LIST_MS, Promise.all(this.#byName.values().map((server) => server.connect())));
  });

  /** Connects to the server that a name or URI belongs to, if there is one, or throws that it can't. */
  async reach(address: string, call: CallContext): Promise<void> {
    const name = address.replace("tabwire://", "");
    if (!name.startsWith(SERVER_PREFIX)) return;
    await this.#load();
    for (const server of this.#byName.values()) {
      const start = `${SERVER_PREFIX}${server.setup.name}_`;
      if (!name.startsWith(start.slice(0, KEPT_OF_NAME)) || !call.sees(server.origin)) continue;
      await server.connect();
      if (server.status.state !== "connected" && name.startsWith(start)) throw notConnected();
    }
  }

  accept(port: chrome.runtime.Port): void {
    this.#ports.add(port);
    port.onMessage.addListener((message) =>
      this.#byName.get(RetryServer.safeParse(message).data?.retry ?? "")?.retry(),
    );
    port.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      this.#ports.delete(port);
    });
    void this.#load().then(this.#announce);
  }

  readonly #announce = batched(SETTLE_MS, () => {
    const statuses: ServerStatuses = Object.fromEntries([...this.#byName].map(([name, { status }]) => [name, status]));
    for (const port of this.#ports) port.postMessage(statuses);
  });

  readonly #load = lazy(async () => {
    const [nameFor] = await Promise.all([this.names, servers.load(), serverTokens.load(), serverSignIns.load()]);
    // A server and its token are saved one after the other.
    const followSoon = batched(SETTLE_MS, () => this.#follow(nameFor));
    servers.subscribe(followSoon);
    serverTokens.subscribe(followSoon);
    serverSignIns.subscribe(followSoon);
    await this.#follow(nameFor);
  });

  async #close(server: RemoteServer): Promise<void> {
    const { url } = server.setup;
    await server.close();
    if (!this.#byName.values().some(({ setup }) => setup.url === url)) await restoreOriginHeader(url);
  }

  async #follow(nameFor: Namer): Promise<void> {
    // The client for servers is a tenth of the worker's code, and most people add none.
    if (!servers.get().value.length && !this.#byName.size) return this.#announce();
    const { RemoteServer } = await import("./server");
    const tokens = serverTokens.get().value;
    const enabled = servers.get().value.filter((server) => server.enabled);
    const wanted = new Map(
      enabled.map(({ name, url }) => {
        const signedInAt = signInFor(serverSignIns.get().value, { name, url })?.access?.signedInAt;
        return [name, { name, url, token: tokenFor(tokens, { name, url }), signedInAt }];
      }),
    );
    for (const [name, server] of this.#byName) {
      if (JSON.stringify(wanted.get(name)) === JSON.stringify(server.setup)) continue;
      void this.#close(server);
      this.#byName.delete(name);
    }
    for (const [name, setup] of wanted) {
      if (this.#byName.has(name)) continue;
      const { catalog, approvals } = this;
      const server = new RemoteServer(setup, { catalog, approvals, nameFor, onStatus: this.#announce });
      this.#byName.set(name, server);
      void server.connect();
    }
    this.#announce();
  }
}
