import { APICallError } from "@ai-sdk/provider";
import { isObject, parseJson } from "../../shared/util/json";
import { retryAfterMs } from "../../shared/util/retry-after";

/** What a server said, as an HTTP error or as an error inside a stream. */
export interface ServerError {
  status?: number;
  headers: Record<string, string>;
  /** All of it, to match against. */
  body: string;
  /** The human-readable message in it. */
  said: string;
}

function sentenceIn(body: unknown): string {
  // llama.cpp quotes a chat template's source before what the template said.
  if (typeof body === "string") return body.split("Jinja Exception: ").at(-1) ?? body;
  if (Array.isArray(body)) return sentenceIn(body[0]);
  if (!isObject(body)) return "";
  // Servers built on Pydantic, as Mistral's is, name the member that they refuse.
  if (typeof body.msg === "string" && Array.isArray(body.loc)) return `${body.msg}: "${body.loc.join(".")}"`;
  const sentence = sentenceIn(body.error ?? body.message ?? body.detail ?? body.response);
  // OpenRouter says only "Provider returned error", and puts that provider's own words here.
  const raw = isObject(body.metadata) ? body.metadata.raw : undefined;
  const passedOn =
    sentenceIn(typeof raw === "string" ? (parseJson(raw) ?? raw) : raw) || (typeof raw === "string" && raw);
  return passedOn ? `${sentence}: ${passedOn}` : sentence;
}

export function serverErrorOf(error: unknown): ServerError {
  if (APICallError.isInstance(error)) {
    const body = error.responseBody ?? "";
    const said = sentenceIn(parseJson(body) ?? (body.trimStart().startsWith("<") ? "" : body));
    return { status: error.statusCode, headers: error.responseHeaders ?? {}, body, said };
  }
  const said = sentenceIn(error);
  const code = isObject(error) ? (error.statusCode ?? error.code) : undefined;
  const status = typeof code === "number" && code >= 400 ? code : undefined;
  return { status, headers: {}, body: `${said} ${JSON.stringify(error)}`, said };
}

/** The wait that a provider asks for: in a header, in Gemini's `RetryInfo`, or in OpenAI's sentence. */
export function waitAskedFor({ headers, body }: ServerError): number | undefined {
  const [, minutes = 0, amount, unit] =
    /(?:"retryDelay":\s*"|(?:try again|retry) in )(?:(\d+)m(?!s))?([\d.]+)(ms|s)/i.exec(body) ?? [];
  const asked = [
    Number.parseFloat(headers["retry-after-ms"] ?? ""),
    retryAfterMs(headers["retry-after"] ?? ""),
    Number(minutes) * 60_000 + Number(amount) * (unit === "ms" ? 1 : 1000),
  ].find(Number.isFinite);
  return asked === undefined ? undefined : Math.max(0, Math.ceil(asked));
}
