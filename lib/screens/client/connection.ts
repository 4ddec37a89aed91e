import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { RequestOptions } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import type {
  CallToolRequest,
  CallToolResult,
  GetPromptResult,
  JSONRPCMessage,
  Progress,
  ReadResourceResult,
  Request,
} from "@modelcontextprotocol/sdk/types.js";
import type { ZodType } from "zod";
import { FAILURES } from "../../shared/calls/failures";
import { type Outcome, outcomeSoFar } from "../../shared/calls/outcome";
import { CALL_KEY, STOP_METHOD } from "../../shared/protocol/contract";
import { NO_TIMEOUT_MS } from "../../shared/protocol/limits";
import { asGiven } from "../../shared/protocol/output";
import { messageOf } from "../../shared/util/errors";
import { coalesced, createStore, type Store } from "../../shared/util/store";
import { noteArrival } from "./app-arrivals";
import { NoAnswerError } from "./errors";
import { firstFrame } from "./first-frame";
import { LISTS, type ListName, type Lists } from "./lists";

export interface HubState extends Lists {
  /** While it is `reconnecting` or `failed`, the lists are the last ones seen. */
  status: "connecting" | "connected" | "reconnecting" | "failed";
  reason?: string;
}

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Names a tool's call in the activity log. */
  key?: string;
}

export interface HubConnection extends Store<HubState> {
  /** Gives the result as it came, even if it breaks the `outputSchema`. A call that `signal` stops still answers. */
  callTool(params: CallToolRequest["params"], options?: CallOptions): Promise<CallToolResult>;
  getPrompt(name: string, args: Record<string, string>, options?: CallOptions): Promise<GetPromptResult>;
  /** For a method beyond the standard ones. */
  request<Result>(request: Request, schema: ZodType<Result>): Promise<Result>;
  readResource(uri: string, options?: CallOptions & { _meta?: Record<string, unknown> }): Promise<ReadResourceResult>;
  /** Lists everything afresh, connecting first if need be. */
  refresh(): Promise<void>;
  close(): void;
}

export interface HubOptions {
  portName: string;
  clientName: string;
  onMessage?: (direction: "sent" | "received", message: JSONRPCMessage) => void;
  openTransport?: () => Transport;
  /** Leaves the lists empty, for a client that follows the catalog in another way. */
  withoutLists?: boolean;
}

const HANDSHAKE_MS = 10_000;
const STOP_ANSWER_MS = 3000;
const RETRY_MS = [100, 250, 1000, 3000];
const SLOW_RETRY_MS = 10_000;
const QUIET_FAILURES = 2;
const LIST_NAMES = Object.keys(LISTS) as ListName[];

const loadSdk = (): Promise<typeof import("./sdk")> => firstFrame.then(() => import("./sdk"));

function observed(transport: Transport, onMessage: HubOptions["onMessage"]): Transport {
  if (!onMessage) return transport;
  const send = transport.send.bind(transport);
  // The SDK calls a handler that it finds in place before its own.
  transport.onmessage = (message) => onMessage("received", message);
  transport.send = (message, options) => {
    onMessage("sent", message);
    return send(message, options);
  };
  return transport;
}

/** An MCP connection to the hub that keeps its lists current and outlives the worker. */
export function connectHub({
  portName,
  clientName,
  onMessage,
  withoutLists,
  openTransport,
}: HubOptions): HubConnection {
  const store = createStore<HubState>({
    status: "connecting",
    tools: [],
    prompts: [],
    resources: [],
    resourceTemplates: [],
  });
  let session: Promise<Client> | undefined;
  let retryTimer: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;
  let closed = false;
  const staleLists = new Set<ListName>();

  async function open(): Promise<Client> {
    const { newClient, portTransport } = await loadSdk();
    const client = newClient(clientName);
    client.fallbackNotificationHandler = async ({ method }) =>
      relist(LIST_NAMES.filter((name) => method === `notifications/${LISTS[name].capability}/list_changed`));
    await client.connect(observed(openTransport?.() ?? portTransport(portName), onMessage), { timeout: HANDSHAKE_MS });
    client.onclose = () => {
      session = undefined;
      if (closed) return;
      store.update({ status: "reconnecting" });
      retryLater();
    };
    return client;
  }

  function connected(): Promise<Client> {
    if (closed) return Promise.reject(new Error("This connection is closed."));
    session ??= open().catch((error: unknown) => {
      session = undefined;
      throw new Error(`Tabwire's background worker did not answer (${messageOf(error)}).`);
    });
    return session;
  }

  function retryLater(): void {
    clearTimeout(retryTimer);
    retryTimer = setTimeout(() => relist(LIST_NAMES), RETRY_MS[failures] ?? SLOW_RETRY_MS);
  }

  const syncLists = coalesced(async () => {
    const names = store.get().status === "connected" ? [...staleLists] : LIST_NAMES;
    staleLists.clear();
    try {
      const client = await connected();
      const { fetchList } = await loadSdk();
      const wanted = withoutLists ? [] : names;
      const lists = await Promise.all(wanted.map(async (name) => [name, await fetchList(client, name)]));
      if (!client.transport) return;
      failures = 0;
      store.update({ ...Object.fromEntries(lists), status: "connected", reason: undefined });
    } catch (error) {
      if (closed) return;
      for (const name of names) staleLists.add(name);
      if (++failures > QUIET_FAILURES) store.update({ status: "failed", reason: messageOf(error) });
      retryLater();
    }
  });

  async function relist(names: ListName[]): Promise<void> {
    for (const name of names) staleLists.add(name);
    if (names.length) await syncLists();
  }

  /** Sends a request once. Waiting for a connection comes before sending, so it repeats nothing. */
  async function ask<Result>(
    send: (client: Client, options: RequestOptions) => Promise<Result>,
    { signal, onProgress = () => {} }: CallOptions = {},
  ): Promise<Result> {
    const client = await connected().catch((error: unknown) => {
      throw new NoAnswerError({ status: "not_run", message: `${messageOf(error)} Nothing was sent.` });
    });
    let soFar: Outcome = { status: "unknown" };
    function onprogress(progress: Progress): void {
      soFar = outcomeSoFar(progress) ?? soFar;
      onProgress(progress);
    }
    try {
      return await send(client, { signal, onprogress, timeout: NO_TIMEOUT_MS });
    } catch (error) {
      if (error instanceof NoAnswerError) throw error;
      if (signal?.aborted) throw new NoAnswerError({ ...soFar, message: FAILURES.cancelled.message });
      if (client.transport) throw error;
      throw new NoAnswerError({ ...soFar, message: "Tabwire's background worker stopped before the answer came." });
    }
  }

  /** MCP's cancellation gets no answer, so it is only the fallback: the hub knows best how far a stopped call came. */
  async function callTool(params: CallToolRequest["params"], options: CallOptions = {}): Promise<CallToolResult> {
    const { signal, onProgress, key = crypto.randomUUID() } = options;
    const request = { method: "tools/call", params: { ...params, _meta: { ...params._meta, [CALL_KEY]: key } } };
    const cancel = new AbortController();
    async function send(client: Client, given: RequestOptions): Promise<CallToolResult> {
      const { CallToolResultSchema } = await loadSdk();
      if (signal?.aborted) throw new NoAnswerError({ status: "not_run", message: FAILURES.cancelled.message });
      let fallback: ReturnType<typeof setTimeout> | undefined;
      function stop(): void {
        client.notification({ method: STOP_METHOD, params: { key } }).catch(() => cancel.abort());
        fallback = setTimeout(() => cancel.abort(), STOP_ANSWER_MS);
      }
      signal?.addEventListener("abort", stop);
      return client.request(request, CallToolResultSchema, given).finally(() => {
        signal?.removeEventListener("abort", stop);
        clearTimeout(fallback);
      });
    }
    return noteArrival(asGiven(await ask(send, { signal: cancel.signal, onProgress })), params.arguments);
  }

  void relist(LIST_NAMES);
  return {
    get: store.get,
    subscribe: store.subscribe,
    callTool,
    getPrompt: (name, args, options) =>
      ask((client, given) => client.getPrompt({ name, arguments: args }, given), options),
    request: (request, schema) => ask((client, given) => client.request(request, schema, given)),
    readResource: (uri, options) =>
      ask((client, given) => client.readResource({ uri, _meta: options?._meta }, given), options).then(noteArrival),
    refresh: () => relist(LIST_NAMES),
    close() {
      closed = true;
      clearTimeout(retryTimer);
      void session?.then((client) => client.close()).catch(() => {});
      store.update({ status: "failed", reason: "This connection is closed." });
    },
  };
}
