import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import {
  GetPromptRequestSchema,
  type JSONRPCMessage,
  type JSONRPCRequest,
  ListPromptsRequestSchema,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  ListToolsRequestSchema,
  ReadResourceRequestSchema,
  type RequestId,
  ErrorCode as RpcCode,
} from "@modelcontextprotocol/sdk/types.js";
import { CfWorkerJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/cfworker";
import type { ListedKind } from "../../shared/calls/definitions";
import { cancelled, HubError } from "../../shared/calls/errors";
import { PERSON_ID } from "../../shared/policy/decide";
import { CHAT_ID } from "../../shared/policy/permissions";
import {
  ACCESS_KEY,
  CALL_KEY,
  type ErrorCode,
  OUTCOME_KEY,
  PERSON_KEY,
  STOP_METHOD,
} from "../../shared/protocol/contract";
import type { ClientLabel } from "../../shared/protocol/control";
import { isObject, type JsonObject } from "../../shared/util/json";
import { isFor } from "./apps";
import { Call } from "./call";
import { isSeen, toListed } from "./catalog";
import { type Caller, callerOf } from "./client";
import type { Hub } from "./hub";
import { Inspection } from "./inspect";
import { Notes } from "./notes";
import { ChangeNotices } from "./notices";
import { getPrompt, readResource } from "./reads";
import type { CallProgress, Source } from "./source";
import { TrafficTap } from "./traffic";

/** Far enough under Chrome's 64 MB for one message, even when every character takes three bytes. */
const PAGE_SIZE = 8_000_000;
const RESOURCE_NOT_FOUND = -32002;

const RPC_CODES: Partial<Record<ErrorCode, number>> = {
  unknown_resource: RESOURCE_NOT_FOUND,
  unknown_prompt: RpcCode.InvalidParams,
  invalid_arguments: RpcCode.InvalidParams,
};

const LISTS = [
  [ListToolsRequestSchema, "tool", "tools"],
  [ListPromptsRequestSchema, "prompt", "prompts"],
  [ListResourcesRequestSchema, "resource", "resources"],
  [ListResourceTemplatesRequestSchema, "template", "resourceTemplates"],
] as const;

/** One client's MCP server over the catalog. */
export class Connection {
  readonly caller: Caller;
  readonly #server = new Server(
    { name: "tabwire", title: "Tabwire", version: chrome.runtime.getManifest().version },
    {
      capabilities: { tools: { listChanged: true }, prompts: { listChanged: true }, resources: { listChanged: true } },
      jsonSchemaValidator: new CfWorkerJsonSchemaValidator(),
    },
  );
  readonly #calls = new Map<RequestId, Call>();
  readonly #notices = new ChangeNotices((method) => this.#send({ method }));
  readonly #tap: TrafficTap;
  #lastCalled?: Source;
  #visibilityKey = "";

  /** Starts listening at once: a message that arrives before that is lost. */
  constructor(
    private readonly hub: Hub,
    client: ClientLabel,
    private readonly transport: Transport,
    events: { onInitialize(claimedName: string): unknown; onClose(): void },
  ) {
    this.caller = { client, scope: { client: client.id, id: crypto.randomUUID(), isChat: false } };
    this.#tap = new TrafficTap(this.caller.scope.id, client);
    const untapped = this.#tap.wrap(transport);
    const inspection = client.id === PERSON_ID ? new Inspection(hub, untapped) : undefined;
    const server = this.#server;
    for (const [schema, kind, field] of LISTS)
      server.setRequestHandler(schema, ({ params }) =>
        this.#list(callerOf(this.caller, params?._meta), kind, field, params?.cursor),
      );
    server.setRequestHandler(GetPromptRequestSchema, ({ params }, { requestId }) =>
      this.#read(requestId, params, (call) => getPrompt(hub.catalog, call, params)),
    );
    server.setRequestHandler(ReadResourceRequestSchema, ({ params }, { requestId }) =>
      this.#read(requestId, params, (call) => readResource(hub.catalog, call, params.uri)),
    );
    const stopListening = [
      hub.catalog.onChange(
        (source, kind) => server.getClientVersion() && this.#sees(source) && this.#notices.add(kind),
      ),
      hub.gate.onChange(() => this.#reviewPermissions()),
    ];
    void Promise.resolve(hub.starting).then(() => {
      this.#visibilityKey = hub.gate.visibilityKey(client.id);
    });
    server.onclose = () => {
      for (const stop of stopListening) stop();
      for (const id of this.#calls.keys()) this.#cancel(id);
      inspection?.close();
      events.onClose();
    };
    void server.connect(transport);

    // The SDK parses a call five times and drops the fields of a result that it doesn't know, so calls go around it.
    const toServer = transport.onmessage;
    transport.onmessage = (message, extra) => {
      if (inspection?.take(message as JSONRPCRequest)) return;
      this.#tap.note("client", message);
      const { method, params } = message as JSONRPCRequest;
      if (method === "tools/call" && "id" in message) {
        void this.#callTool(message as JSONRPCRequest);
        return;
      }
      if (method === "notifications/cancelled") this.#cancel(params?.requestId as RequestId);
      if (method === STOP_METHOD && params?.key)
        for (const call of this.#calls.values()) if (call.caller.key === params.key) call.stop(cancelled());
      if (method === "initialize") events.onInitialize(String(Object(params?.clientInfo).name ?? ""));
      toServer?.(message, extra);
    };
  }

  readonly #sees = ({ origin }: Source): boolean => this.hub.gate.sees(this.caller.client.id, origin);

  /** MCP wants no answer to a request that was cancelled. */
  #cancel(id: RequestId): void {
    this.#calls.get(id)?.stop(cancelled());
    this.#calls.delete(id);
  }

  #reviewPermissions(): void {
    for (const call of this.#calls.values()) call.review();
    const key = this.hub.gate.visibilityKey(this.caller.client.id);
    if (key !== this.#visibilityKey) for (const [, kind] of LISTS) this.#notices.add(kind);
    this.#visibilityKey = key;
  }

  #send(message: JsonObject): void {
    this.transport.send({ jsonrpc: "2.0", ...message } as JSONRPCMessage).catch(() => {});
  }

  async #list(caller: Caller, kind: ListedKind, field: string, cursor = "0"): Promise<JsonObject> {
    if (!/^\d+$/.test(cursor))
      throw Object.assign(new Error("That cursor isn't one of the hub's."), { code: RpcCode.InvalidParams });
    await this.hub.starting;
    // A framework often registers tools just after the call that caused them has returned.
    await Promise.all([this.hub.refresh(), this.#lastCalled?.sync?.()]);
    this.#lastCalled = undefined;
    const notes = await Notes.load(this.hub, caller);
    const page: JsonObject[] = [];
    const result = { [field]: page, _meta: { [ACCESS_KEY]: this.hub.gate.accessOf(this.caller.client.id) } };
    let size = 0;
    const entries = this.hub.catalog
      .list(kind, this.#sees)
      .filter((entry) => isSeen(entry, (origin) => this.hub.gate.sees(this.caller.client.id, origin)))
      .filter((entry) => kind !== "tool" || isFor(caller, entry));
    for (const entry of entries.drop(Number(cursor))) {
      if (size > PAGE_SIZE) return { ...result, nextCursor: String(Number(cursor) + page.length) };
      size += entry.size;
      page.push(kind === "tool" ? notes.list(entry) : toListed(entry));
    }
    return result;
  }

  #startCall(id: RequestId, params: JSONRPCRequest["params"]): Call {
    const progressToken = params?._meta?.progressToken;
    const key = params?._meta?.[CALL_KEY];
    const isScreen = [PERSON_ID, CHAT_ID].includes(this.caller.client.id);
    let caller = callerOf(this.caller, params?._meta);
    if (isScreen && typeof key === "string") caller = { ...caller, key };
    let last = -1;
    const tell = ({ progress, total, message, person, isApproval, outcome }: CallProgress): void => {
      // An empty update ends a wait for the person, which only the chat shows.
      if (progress === undefined && !message && !person && !caller.chat) return;
      // MCP wants every notice to count higher than the one before.
      last = progress !== undefined && progress > last ? progress : Math.max(0, last + 1e-6);
      const _meta = person ? { [PERSON_KEY]: isApproval ? "approval" : "turn" } : outcome && { [OUTCOME_KEY]: outcome };
      const notice = { progressToken, progress: last, total, message, _meta };
      this.#send({ method: "notifications/progress", params: notice });
    };
    const call = new Call(this.hub, caller, progressToken === undefined ? undefined : tell);
    this.#calls.set(id, call);
    this.#tap.linkToCall(id, call);
    return call;
  }

  async #callTool({ id, params }: JSONRPCRequest): Promise<void> {
    const args = params?.arguments ?? {};
    if (typeof params?.name !== "string" || !isObject(args)) {
      const message = "tools/call takes a name, and arguments that are an object.";
      return this.#send({ id, error: { code: RpcCode.InvalidParams, message } });
    }
    const call = this.#startCall(id, params);
    if (this.hub.starting) await this.hub.starting;
    const result = await call.tool(params.name, args);
    const isAwaited = this.#calls.delete(id);
    this.#lastCalled = call.source;
    if (call.changedList) this.#notices.flush();
    if (isAwaited) this.#send({ id, result });
  }

  async #read<T>(id: RequestId, params: JSONRPCRequest["params"], read: (call: Call) => Promise<T>): Promise<T> {
    const call = this.#startCall(id, params);
    try {
      await this.hub.starting;
      return await read(call);
    } catch (thrown) {
      const error = HubError.from(thrown);
      const code = RPC_CODES[error.code] ?? RpcCode.InternalError;
      throw Object.assign(new Error(error.message), { code, data: error.toResult(call.wasSent)._meta });
    } finally {
      this.#calls.delete(id);
    }
  }
}
