import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { ErrorCode, type JSONRPCMessage, type RequestId } from "@modelcontextprotocol/sdk/types.js";
import { dropOriginHeader, restoreOriginHeader } from "../../../data/servers/origin-header";
import { type HubError, resultTooLarge } from "../../../shared/calls/errors";
import type { JsonObject } from "../../../shared/util/json";
import { within } from "../../../shared/util/time";
import { startOf, watchBody } from "./body";
import type { Credentials } from "./credentials";
import { connectionLost, failureOf, HttpFailure, UNREACHABLE } from "./failures";
import { pacedOpening } from "./pace";
import { isStatelessRequest, routingHeaders } from "./stateless";

/** Time for the SDK to parse the end of a stream. */
const DRAIN_MS = 50;
const SSE_CHECK_MS = 2000;
const OLD_SSE =
  "It speaks the old HTTP+SSE transport, which Tabwire doesn't. Look for its Streamable HTTP URL, which often ends in /mcp.";
const RESUMING = {
  initialReconnectionDelay: 500,
  maxReconnectionDelay: 10_000,
  reconnectionDelayGrowFactor: 2,
  maxRetries: 8,
};

interface Exchange {
  id: RequestId;
  method: string;
  params: JsonObject;
  stop: AbortController;
  /** A server that numbers its events lets the SDK pick up a broken stream. That sends no request again. */
  lastEvent?: string;
}

interface Endpoint {
  url: string;
  credentials: Credentials;
  inputSchemaOf(tool: unknown): unknown;
}

/** Sends with the token. A server that refuses it has run nothing, so the request can go again with a fresh one. */
async function fetchWithToken({ url, credentials }: Endpoint, init: RequestInit): Promise<[Response, token: string]> {
  async function send(token: string): Promise<[Response, string]> {
    const headers = new Headers(init.headers);
    if (token) headers.set("authorization", `Bearer ${token}`);
    const options: RequestInit = { headers, credentials: "omit", cache: "no-store", redirect: "manual" };
    const response = await fetch(url, { ...init, ...options }).catch(() => {
      throw new HttpFailure(UNREACHABLE);
    });
    return [response, token];
  }
  const [response, token] = await send(await credentials.token());
  const fresh = response.status === 401 && (await credentials.replace(token));
  if (!fresh) return [response, token];
  void response.body?.cancel();
  return send(fresh);
}

/** The header goes only where it is refused, since a server that was written for Tabwire may insist on it. */
async function fetchHandshake(endpoint: Endpoint, init: RequestInit): Promise<[Response, token: string]> {
  const first = await fetchWithToken(endpoint, init);
  if (first[0].status !== 403 || first[0].headers.has("www-authenticate")) return first;
  void first[0].body?.cancel();
  await dropOriginHeader(endpoint.url);
  const second = await fetchWithToken(endpoint, init);
  if (second[0].status === 403) await restoreOriginHeader(endpoint.url);
  return second;
}

/** A server on the HTTP+SSE transport refuses a POST here, and answers a GET with where to post. */
async function speaksOldSse(endpoint: Endpoint, signal: AbortSignal): Promise<boolean> {
  const asking = fetchWithToken(endpoint, { headers: { accept: "text/event-stream" }, signal });
  const [response] = (await within(SSE_CHECK_MS, asking)) ?? [];
  return !!response && /^event: ?endpoint/m.test(await startOf(response));
}

/**
 * The SDK's transport, without cookies and within the limits. By itself it would wait for ever on a request whose
 * stream has broken, and keep a cancelled request's connection, of which Chrome allows six to a host.
 */
export function openTransport(endpoint: Endpoint, onStreamEnd: () => void): StreamableHTTPClientTransport {
  const open = new Map<unknown, Exchange>();
  /** The last events of streams that are not to be picked up again. */
  const abandoned = new Set<string | undefined>();
  const beforeOpening = pacedOpening();

  function abandon(id: unknown): void {
    const exchange = open.get(id);
    open.delete(id);
    abandoned.add(exchange?.lastEvent);
    exchange?.stop.abort();
  }

  function fail({ id }: Exchange, error: HubError): void {
    if (!open.has(id)) return;
    abandon(id);
    transport.onmessage?.({
      jsonrpc: "2.0",
      id,
      error: { code: ErrorCode.ConnectionClosed, message: error.message, data: error },
    });
  }

  function exchangeOf(body: unknown, lastEvent: string | null): Exchange | undefined {
    if (typeof body !== "string") return open.values().find((exchange) => exchange.lastEvent === lastEvent);
    const { id, method } = JSON.parse(body);
    return method && open.get(id);
  }

  async function guardedFetch(_url: string | URL, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    const lastEvent = headers.get("last-event-id");
    if (lastEvent && abandoned.delete(lastEvent)) return new Response(null, { status: 405 });
    const exchange = exchangeOf(init.body, lastEvent);
    const { method = "", params = {} } = exchange ?? {};
    const isStateless = isStatelessRequest(params);
    if (isStateless)
      for (const header of routingHeaders(method, params, endpoint.inputSchemaOf(params.name))) headers.set(...header);
    // Some servers hand out a session even for the probe that they can't answer.
    if (isStateless || method === "initialize") headers.delete("mcp-session-id");
    const signal = AbortSignal.any([init.signal, exchange?.stop.signal].filter((one) => !!one));
    if (!exchange && init.method === "GET") await beforeOpening();
    const send = method === "initialize" || method === "server/discover" ? fetchHandshake : fetchWithToken;
    const [response, token] = await send(endpoint, { ...init, headers, signal });
    if (!response.ok && init.method === "POST") {
      const failure = failureOf(response, await startOf(response), !!token);
      const { rpcError } = failure.details;
      const isRefusal = [400, 404, 405].includes(response.status);
      // The stateless revision gives some of its ordinary errors such a status.
      if (isRefusal && isStateless && rpcError)
        return Response.json({ jsonrpc: "2.0", id: exchange?.id, error: rpcError });
      if (isRefusal && method === "initialize" && (await speaksOldSse(endpoint, signal)))
        throw new HttpFailure(OLD_SSE);
      throw failure;
    }
    if (!response.ok) {
      void response.body?.cancel();
      if (exchange) fail(exchange, connectionLost());
      return new Response(null, { status: response.status || 405 });
    }
    return watchBody(response, (ending) => {
      if (exchange && ending === "too large") return fail(exchange, resultTooLarge());
      setTimeout(() => {
        if (signal.aborted || (exchange ? !open.has(exchange.id) : init.method !== "GET")) return;
        if (exchange && !exchange.lastEvent) fail(exchange, connectionLost());
        onStreamEnd();
      }, DRAIN_MS);
    });
  }

  const transport = new StreamableHTTPClientTransport(new URL(endpoint.url), {
    fetch: guardedFetch,
    reconnectionOptions: RESUMING,
  });
  // The SDK's client calls a handler that it finds in place before its own.
  transport.onmessage = (message) => {
    if ("method" in message) return;
    // The SDK takes only a result for the end of a stream.
    if ("error" in message) abandoned.add(open.get(message.id)?.lastEvent);
    open.delete(message.id);
  };
  const send = transport.send.bind(transport);
  transport.send = (message: JSONRPCMessage) => {
    if ("method" in message && message.method === "notifications/cancelled") {
      const exchange = open.get(message.params?.requestId);
      abandon(message.params?.requestId);
      // The SDK also cancels a call's finished rounds. In the stateless revision, closing the stream says it all.
      if (!exchange || isStatelessRequest(exchange.params)) return Promise.resolve();
    }
    if (!("method" in message && "id" in message)) return send(message);
    const exchange: Exchange = {
      id: message.id,
      method: message.method,
      params: message.params ?? {},
      stop: new AbortController(),
    };
    open.set(exchange.id, exchange);
    const onresumptiontoken = (event: string): void => {
      exchange.lastEvent = event;
    };
    return send(message, { onresumptiontoken }).catch((error: unknown) => {
      open.delete(exchange.id);
      throw error;
    });
  };
  return transport;
}
