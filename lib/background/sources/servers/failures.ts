import { extractWWWAuthenticateParams } from "@modelcontextprotocol/sdk/client/auth.js";
import { ErrorCode, McpError } from "@modelcontextprotocol/sdk/types.js";
import { HubError, NOT_RUN } from "../../../shared/calls/errors";
import type { Challenge } from "../../../shared/protocol/servers";
import { isObject, type JsonObject } from "../../../shared/util/json";
import { retryAfterMs, waitInWords } from "../../../shared/util/retry-after";

const LONGEST_WAIT_MS = 3_600_000;

export const UNREACHABLE = "It can't be reached. Check the URL, and that the server is running.";

/** An exchange that failed below MCP. Clients see the message, so the server's URL and words stay out of it. */
export class HttpFailure extends Error {
  constructor(
    summary: string,
    readonly status = 0,
    readonly details: { said?: string; rpcError?: JsonObject; challenge?: Challenge; waitMs?: number } = {},
  ) {
    super(status ? `${summary} (HTTP ${status}).` : summary);
  }

  /** The server has forgotten the session or no longer takes the token. */
  get endsSession(): boolean {
    return this.status === 401 || this.status === 404;
  }
}

/** What an error's body says, be it JSON-RPC, OAuth's JSON or plain text. A web page says nothing of use. */
function wordsIn(body: string): HttpFailure["details"] {
  try {
    const { error, error_description, message, detail } = JSON.parse(body);
    const said = [error?.message, error_description, message, detail, error].find((one) => typeof one === "string");
    return { said, rpcError: isObject(error) && Number.isInteger(error.code) ? error : undefined };
  } catch {
    return { said: /^\s*[<{]/.test(body) ? "" : body.trim() };
  }
}

export function failureOf(response: Response, body: string, hasToken: boolean): HttpFailure {
  const { status, type, headers } = response;
  if (type === "opaqueredirect")
    return new HttpFailure("It redirects. Enter the URL that it leads to, which may just end in a slash", 300);
  const { error, scope, resourceMetadataUrl } = extractWWWAuthenticateParams(response);
  const needsScope = status === 403 && error === "insufficient_scope";
  const waitMs = Math.min(Math.max(0, retryAfterMs(headers.get("retry-after") ?? "") || 0), LONGEST_WAIT_MS);
  const advice: Record<number, string> = {
    401: hasToken ? "It refused the token" : "It wants a token or a sign-in",
    403: needsScope
      ? "It wants a sign-in that allows more"
      : "It refused access. Check the token, and what your account there may do",
    404: "It has no MCP endpoint or session at this URL",
    405: "This URL doesn't speak Streamable HTTP",
    429: `It is getting too many requests${waitMs ? `, and asks to wait ${waitInWords(waitMs)}` : ""}`,
  };
  const details = { ...wordsIn(body), waitMs };
  details.said = /error_description="([^"]+)"/.exec(headers.get("www-authenticate") ?? "")?.[1] ?? details.said;
  if (status === 401 || needsScope) details.challenge = { scope, metadataUrl: resourceMetadataUrl?.href };
  return new HttpFailure(advice[status] ?? "It answered with an error", status, details);
}

/** The server is there, and wants to be asked less. */
export const isRateLimit = (error: unknown): boolean => error instanceof HttpFailure && error.status === 429;

export const waitMsOf = (error: unknown): number => (error instanceof HttpFailure && error.details.waitMs) || 0;

export const challengeOf = (error: unknown): Challenge | undefined =>
  error instanceof HttpFailure ? error.details.challenge : undefined;

/** The versions that a server offers in place of one that it refuses. */
export function versionsNamedIn(error: unknown): string[] {
  const { supported } = Object(Object(error instanceof HttpFailure ? error.details.rpcError : error).data);
  return Array.isArray(supported) ? supported.map(String) : [];
}

export const noCommonVersion = (theirs: string[]): string =>
  `Tabwire and it agree on no version of MCP. It speaks ${theirs.join(", ").slice(0, 100)}.`;

/** Why a connection failed, for the options. `scrub` comes before the cut, which could leave half a token. */
export function reasonOf(error: unknown, scrub: (text: string) => string): string {
  const versions = versionsNamedIn(error);
  const quoting = (summary: string, said = ""): string =>
    (versions.length ? noCommonVersion(versions) : summary) + (said && ` It says: “${scrub(said).slice(0, 300)}”`);
  if (error instanceof HttpFailure) return quoting(error.message, error.details.said);
  if (!(error instanceof McpError)) return "Its answer isn't MCP. Check the URL.";
  if (error.data instanceof HubError) return "The connection broke before it answered.";
  if (error.code === ErrorCode.RequestTimeout) return "It didn't answer in time.";
  return quoting("It answered with an error.", error.message.replace(/^MCP error -?\d+: /, ""));
}

export const connectionLost = (): HubError =>
  new HubError("server_unreachable", "The connection to the server was lost before it answered.");

/** What a caller hears of a request that got no MCP answer. `isStarted` is for one that the server had already taken up. */
export function callFailure(error: unknown, isStarted: boolean): HubError {
  if (!(error instanceof HttpFailure)) return new HubError("bad_result", "The server's answer isn't valid MCP.");
  if (!error.status || isStarted) return connectionLost();
  if (error.status === 404)
    return new HubError("server_unreachable", "The server had ended its session, so nothing ran. Call again.", NOT_RUN);
  const isUntouched = error.status < 500;
  const lines = ["The server didn't take the call.", error.message, ...(isUntouched ? ["Nothing ran."] : [])];
  if (error.details.challenge) lines.push("The person can sign in in Tabwire's options, under Servers.");
  const message = `The server didn't take it. ${error.message}`;
  return new HubError("server_unreachable", lines.join(" "), { message, ...(isUntouched && NOT_RUN) });
}
