import { APICallError } from "@ai-sdk/provider";
import { type ZodType, z } from "zod";
import { dropOriginHeader } from "../../data/servers/origin-header";
import { tracing } from "../../shared/util/errors";
import { isOnOwnNetwork } from "../../shared/util/hosts";
import { parseJson } from "../../shared/util/json";
import { ModelFailure } from "./failure";
import type { Endpoint } from "./wire";

const SIGN_IN = "If this network has a sign-in page, as public Wi-Fi does, open any site and sign in.";

/** The type alone doesn't tell: Flask calls every stream HTML unless it is told otherwise. */
async function isWebPage(response: Response): Promise<boolean> {
  if (!response.ok || !response.headers.get("content-type")?.includes("text/html")) return false;
  const reader = response.clone().body?.getReader();
  const start = await reader?.read();
  reader?.cancel().catch(() => {});
  return new TextDecoder().decode(start?.value).trimStart().startsWith("<");
}

/** Sends no cookies, and follows no redirect: that would carry the key to an address it wasn't saved with. */
export const fetchFromProvider: typeof fetch = async (input, init) => {
  const response = await fetch(input, { ...init, credentials: "omit", redirect: "manual" });
  if (response.type === "opaqueredirect" || (response.status >= 300 && response.status < 400))
    throw new ModelFailure(
      "address",
      "The server redirects to another address.",
      `Enter the final address as the Base URL in the options. ${SIGN_IN}`,
    );
  if (response.status === 511 || (init?.method === "POST" && (await isWebPage(response))))
    throw new ModelFailure(
      "address",
      "A web page answered in place of the model.",
      `${SIGN_IN} Otherwise, check the Base URL in the options.`,
    );
  return response;
};

const SELF_HOSTED = ["ollama", "lmstudio", "compatible"];

/** Ollama refuses an extension's `Origin`. A hosted provider always gets it: whether to serve browsers is its choice. */
export async function prepareToPost({ provider }: Endpoint, url: string): Promise<void> {
  if (SELF_HOSTED.includes(provider) && isOnOwnNetwork(url))
    await dropOriginHeader(url).catch(tracing("dropping the Origin header"));
}

export const notAnApi = (): ModelFailure =>
  new ModelFailure(
    "address",
    "The server at this Base URL doesn't answer like a model API.",
    "Check the Base URL in the options. Most end in /v1.",
  );

/** Throws a refusal as the AI SDK does. */
export async function fetchOk(url: string, init: RequestInit): Promise<Response> {
  const response = await fetchFromProvider(url, init);
  if (response.ok) return response;
  throw new APICallError({
    message: "",
    url,
    requestBodyValues: {},
    statusCode: response.status,
    responseHeaders: Object.fromEntries(response.headers),
    responseBody: await response.text(),
  });
}

export async function getJson<T>(url: string, init: RequestInit, schema: ZodType<T>): Promise<T> {
  const parsed = schema.safeParse(parseJson(await (await fetchOk(url, init)).text()));
  if (!parsed.success) throw notAnApi();
  return parsed.data;
}

/** The list of models as OpenAI, its imitators and Anthropic give it. */
export const ModelIds = z
  .object({ data: z.array(z.object({ id: z.string() })).nullable() })
  .transform(({ data }) => (data ?? []).map(({ id }) => id));

/** A count that a server may leave out, or give as null or 0. */
export const Tokens = z.int().positive().optional().catch(undefined);

export const bearer = (key: string): Record<string, string> => (key ? { authorization: `Bearer ${key}` } : {});
