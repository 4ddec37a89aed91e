import { APICallError } from "@ai-sdk/provider";
import { messageOf } from "../../shared/util/errors";
import { isOnOwnNetwork, isOnThisComputer } from "../../shared/util/hosts";
import { waitInWords } from "../../shared/util/retry-after";
import { droppedStream, ModelFailure, NO_TOOLS_CURE } from "./failure";
import { notAnApi } from "./http";
import type { Connection } from "./providers";
import { PROVIDERS } from "./providers";
import { type ServerError, serverErrorOf, waitAskedFor } from "./server-error";

const CREDIT = /insufficient_quota|credit balance|insufficient (credits|balance)|billing_hard_limit|billing_error/i;
const KEY =
  /invalid.{0,3}api.?key|api.?key.{0,12}(not valid|invalid|expired)|authentication_error|unregistered callers/i;
const CONTEXT =
  /context.(length|window|size|limit)|prompt is too long|input token count|too many tokens|request.too.large|reduce the length/i;
const NO_TOOLS =
  /(not|n't) support (tool|function)|support tool use|(tools?|tool use|function calling).{0,8} not (supported|enabled)|enable-auto-tool-choice|--jinja/i;
const SCHEMA = /invalid schema|input_schema|function_?declarations|invalid_function_parameters|schema conversion/i;
const IMAGES = /\bimages?\b|image_url|\bvision\b|multi-?modal/i;
const PDF = /\bpdf\b|\bdocument\b|file.(input|content|data)|input_file|file you uploaded/i;
const UNKNOWN_MODEL =
  /model_not_found|model.{0,120}(not found|not exist|no longer available|been (deprecated|decommissioned|retired))|(valid|unknown) model|"model: |no models loaded/i;
const OLD_REASONING =
  /(thought.|`)signature|reasoning_(content|details)|encrypted.content|thinking.{0,3} block|\breasoning['"`]/i;
const REASONING_SETTING =
  /reasoning.summar|thinking_?config|include_?thoughts|adaptive|block_binding|thinking[.-](binding|display)/i;
const NO_SUCH_PATH =
  /^(404|not found|page not found|cannot post)|\b(url|route|path|method)\b|(unknown|unexpected) endpoint/i;
const TURNS =
  /(unexpected|expected last) role|roles must alternate|tool call ids? .{0,80}length (of )?9|only supports single tool-calls/i;
const EXTRAS = /stream_options|[.'"`]strict\b/;
const NOT_LOADED = /runner process has terminated|requires more system memory|(unable|failed) to load model/i;
const BUSY = /overloaded|server_error|api_error|"unavailable"/i;

/** Servers quote a key whole, or by its ends around a mask. */
const withoutKey = (text: string, key: string): string =>
  key ? text.replaceAll(key, "[key]").replace(/[\w-]*(\*{3,}|\.{3}(?=\w)|…(?=\w))[\w-]*/g, "[key]") : text;

function nameOf({ provider, baseUrl }: Connection): string {
  return provider === "compatible" ? (URL.parse(baseUrl)?.host ?? "The server") : PROVIDERS[provider].label;
}

function cureForContext({ baseUrl }: Connection): string {
  const cure = "Start a new chat, or offer fewer tools.";
  return isOnOwnNetwork(baseUrl) ? `${cure} You can also load the model with a larger context.` : cure;
}

function fromServerError(serverError: ServerError, connection: Connection): ModelFailure {
  const { status = 0, body } = serverError;
  const { model, key, provider } = connection;
  const name = nameOf(connection);
  const said = withoutKey(serverError.said.slice(0, 5000), key).trim().slice(0, 600);
  const fail = (kind: ModelFailure["kind"], cause: string, cure: string): ModelFailure =>
    Object.assign(new ModelFailure(kind, said ? `${cause} It said: ${said}` : cause, cure), {
      retryMs: waitAskedFor(serverError),
    });

  if (status === 403 && !body.trim() && (provider === "ollama" || provider === "compatible"))
    return fail(
      "origin",
      `${name} refuses requests from Tabwire (an empty 403).`,
      isOnOwnNetwork(connection.baseUrl)
        ? "Use the server's own address as the Base URL, such as localhost, and check any proxy in front of it."
        : `Set OLLAMA_ORIGINS=${globalThis.location?.origin ?? "chrome-extension://*"} where Ollama runs, then restart Ollama.`,
    );
  if (/\bCORS\b/.test(said))
    return fail(
      "origin",
      `${name} refuses this account's requests from a browser.`,
      "Ask your organization's admin to allow them, or use another organization's key or another provider.",
    );
  // A key that OpenRouter's own provider rejects is not the person's.
  if (status === 401 || (KEY.test(body) && !body.includes('"raw"')))
    return fail(
      "key",
      key ? `${name} rejected the API key.` : `${name} needs an API key.`,
      "Enter a valid API key in the options.",
    );
  if (status === 402 || CREDIT.test(body))
    return fail("credit", `Your ${name} account is out of credit.`, "Add credit there, or choose another provider.");
  // Gemini names a wait of seconds even where no wait can help.
  if (status === 429 && /\blimit: 0\b/.test(body))
    return fail(
      "credit",
      `Your ${name} plan has no quota for ${model}.`,
      "Turn on billing there, or choose another model.",
    );
  if (status === 429 && /PerDay/.test(body))
    return fail("credit", `You have used today's quota for ${model}.`, "Try again tomorrow, or choose another model.");
  // OpenAI answers 429 to a single request that exceeds its limit per minute. Waiting never helps then.
  const isTooLong = status === 429 ? /request too large/i.test(body) : status === 413 || CONTEXT.test(body);
  if (isTooLong) return fail("context", `This chat is too long for ${model}.`, cureForContext(connection));
  if (status === 429 || /rate_limit|RESOURCE_EXHAUSTED/.test(body)) {
    const wait = waitAskedFor(serverError);
    const cure = `Try again in ${wait ? waitInWords(wait) : "a minute"}, or choose another model.`;
    return fail("rate_limit", `You have reached ${name}'s rate limit.`, cure);
  }
  // llama.cpp reports a template's refusal as a 500.
  if (TURNS.test(said))
    return fail("turns", `${model} refused this chat's messages.`, "Start a new chat, or choose another model.");
  if (status < 500 && EXTRAS.test(said))
    return fail("extras", `${name} refused a setting of the request.`, "Choose another model or provider.");
  if (NOT_LOADED.test(said))
    return fail("refused", `${name} couldn't run ${model}.`, "Choose a smaller model, or look in the server's log.");
  if (status < 500 && !SCHEMA.test(body) && OLD_REASONING.test(said))
    return fail(
      "reasoning",
      `${name} refused the reasoning of an earlier step.`,
      "Start a new chat, or choose another model.",
    );
  if (status < 500 && !SCHEMA.test(body) && REASONING_SETTING.test(said))
    return fail("reasoning_setting", `${name} refused the settings for reasoning.`, "Choose another model.");
  if (NO_TOOLS.test(body)) return fail("no_tools", `${model} can't use tools.`, NO_TOOLS_CURE);
  if (SCHEMA.test(body))
    return fail("schema", `${name} refused a tool's schema.`, "Narrow the chat to other sites, or close that tab.");
  if (UNKNOWN_MODEL.test(body)) {
    const pull = provider === "ollama" ? `Run "ollama pull ${model}", or pick` : "Pick";
    return fail("unknown_model", `${name} has no model named ${model}.`, `${pull} a listed model in the options.`);
  }
  if (PDF.test(said)) return fail("no_pdf", `${model} refused a PDF.`, "Attach its text instead.");
  if (IMAGES.test(said)) return fail("no_images", `${model} refused an image.`, "Choose a model that takes images.");
  if (status === 405 || (status === 404 && (!said || NO_SUCH_PATH.test(said)))) {
    const { kind, message, cure } = notAnApi();
    return fail(kind, message, cure);
  }
  if (status >= 500 || status === 408 || BUSY.test(body))
    return fail("server", `${name} is overloaded or having trouble${status ? ` (${status})` : ""}.`, "Try again soon.");
  const cure = status === 403 ? "Check that your key may use this model." : "Try again, or choose another model.";
  return fail("refused", `${name} refused the request${status ? ` (${status})` : ""}.`, cure);
}

function unreachable(connection: Connection): ModelFailure {
  const { provider, baseUrl } = connection;
  let cure = isOnThisComputer(baseUrl) ? "Start the server" : "Check your connection";
  if (provider === "ollama") cure = 'Start Ollama ("ollama serve")';
  if (provider === "lmstudio") cure = "Start the server in LM Studio's Developer tab";
  return new ModelFailure("unreachable", `Nothing answers at ${baseUrl}.`, `${cure}, or correct the Base URL.`);
}

function fromDevice(error: unknown): ModelFailure {
  const name = error instanceof Error ? error.name : "";
  if (name === "QuotaExceededError")
    return new ModelFailure(
      "context",
      "This is too much for Chrome's on-device model.",
      "Start a new chat, narrow the tools to this tab, or choose a larger model.",
    );
  if (name === "NotSupportedError" && /constraint|schema/i.test(messageOf(error)))
    return new ModelFailure("schema", "Chrome's on-device model refused a tool's schema.", "Offer other tools.");
  const cure = name === "NotAllowedError" ? "Try again: its download needs a click." : "Try again, or choose another.";
  return new ModelFailure("refused", `Chrome's on-device model failed: ${messageOf(error)}`, cure);
}

/** Names the cause and the cure of anything that a request threw. `answering` is whether its stream had begun. */
export function diagnose(error: unknown, connection: Connection, answering = false): ModelFailure {
  if (error instanceof ModelFailure) return error;
  if (connection.provider === "device") return fromDevice(error);
  const status = APICallError.isInstance(error) ? (error.statusCode ?? 0) : undefined;
  if (status === 200) return droppedStream();
  if (status === 0 || (error instanceof TypeError && /fetch|network|terminated/i.test(error.message)))
    return answering ? droppedStream() : unreachable(connection);
  if (error instanceof Error && /JSONParse|InvalidResponseData/.test(error.name)) return droppedStream();
  return fromServerError(serverErrorOf(error), connection);
}
