import type { ModelMessage } from "ai";
import { diagnose } from "./diagnose";
import { factsOf } from "./facts";
import { ModelFailure, NO_TOOLS_CURE, noModel } from "./failure";
import { authorOf, hasImages, promptFor } from "./history";
import type { Connection } from "./providers";
import { PROVIDERS } from "./providers";
import { readReply, type StepEvent, type StepResult } from "./reply";
import { type AdaptedTool, adaptTool, asJsonText, type PlainTool } from "./schema/adapt";
import { currentConnection } from "./settings";
import type { SilenceWatch } from "./silence";
import { silentServer, watchSilence } from "./silence";
import { splitThinking } from "./thinking";
import { inStrictTurns } from "./turns";
import type { RequestSettings } from "./wire";

interface StepRequest {
  system?: string;
  messages: ModelMessage[];
  tools?: PlainTool[];
  signal?: AbortSignal;
  onEvent?(event: StepEvent): void;
  /** A model other than the saved one. */
  connection?: Connection;
  /** How many times to wait out a rate limit or a busy server. */
  maxWaits?: number;
}

const MAX_WAITS = 3;
const MAX_WAIT_MS = 120_000;
const FIRST_WAIT_MS = { rate_limit: 5000, server: 1000 };
/** After this many single tools have been refused, all are simplified. */
const MAX_SCHEMA_REFUSALS = 3;
/** Less than this would cut most answers short. */
const MIN_ANSWER_TOKENS = 500;
const PDF = "application/pdf";

/** Models that have said they take no images. No API tells beforehand. */
const textOnly = new Set<string>();
/** Models that have refused the settings for reasoning, as OpenAI's do until an organization is verified. */
const plainOnly = new Set<string>();
/** Models whose server has refused `strict` or `stream_options`. */
const withoutExtras = new Set<string>();
/** Models that have refused the order of a chat. A name doesn't tell, since any server may run any chat template. */
const strictAboutTurns = new Set<string>();

function wait(ms: number, signal?: AbortSignal): Promise<void> {
  const over = AbortSignal.any([AbortSignal.timeout(ms), ...(signal ? [signal] : [])]);
  return new Promise((resolve) => (over.aborted ? resolve() : over.addEventListener("abort", () => resolve())));
}

/** The tool that a provider's complaint points at, by name or by position. */
function culpritOf({ message }: ModelFailure, tools: AdaptedTool[]): AdaptedTool | undefined {
  const position = /(?:declarations\[|tools\.)(\d+)/i.exec(message)?.[1];
  return position ? tools[Number(position)] : tools.find(({ sent }) => message.includes(`'${sent.name}'`));
}

const hasPdfs = (messages: ModelMessage[]): boolean =>
  messages.some(
    ({ content }) => Array.isArray(content) && content.some((part) => part.type === "file" && part.mediaType === PDF),
  );

/** OpenRouter says how long an answer the balance would cover. */
const affordableIn = ({ message }: ModelFailure): number => Number(/can only afford (\d+)/.exec(message)?.[1] ?? 0);

/**
 * One answer from the model. It runs no tool. It asks again only while nothing of an answer has been shown:
 * after a wait, without what was refused, or with a schema simplified. Rejects only with a `ModelFailure`.
 */
export async function streamStep(request: StepRequest): Promise<StepResult> {
  const { system, messages, signal, onEvent, maxWaits = MAX_WAITS } = request;
  const connection = request.connection ?? (await currentConnection());
  if (!connection) throw noModel();
  const author = authorOf(connection);
  let tools = (request.tools ?? []).map((tool) => adaptTool(connection.provider, tool));
  let takesOwnReasoning = true;
  const leftOut: StepResult["leftOut"] = {};
  const settings: RequestSettings = {
    ...(await factsOf(connection)),
    asksReasoning: !plainOnly.has(author),
    takesExtras: !withoutExtras.has(author),
    onDownload(progress) {
      silence.heard();
      onEvent?.({ type: "download", progress });
    },
  };
  if (settings.dropsTools && tools.length)
    throw new ModelFailure(
      "no_tools",
      `${connection.model} can't use tools: its chat template has none.`,
      NO_TOOLS_CURE,
    );
  let isStrict = strictAboutTurns.has(author);
  let silence: SilenceWatch;
  let waits = 0;
  let schemaRefusals = 0;

  for (;;) {
    const attempt = { answering: false, shown: false, hadImages: false };
    silence = watchSilence((isSilent) => onEvent?.({ type: "silence", isSilent }));
    try {
      signal?.throwIfAborted();
      const { wire } = await PROVIDERS[connection.provider].load();
      if (!wire.takesPdf) leftOut.pdf = "it can't read PDFs.";
      if (!wire.imageTypes.length || textOnly.has(author)) leftOut.image ??= "it can't see images.";
      const prompt = promptFor(system, messages, {
        // With no author, no earlier reasoning or signature is sent.
        author: takesOwnReasoning ? author : "",
        mediaTypes: [...(leftOut.image ? [] : wire.imageTypes), ...(leftOut.pdf ? [] : [PDF])],
        imagesInResults: wire.imagesInResults,
      });
      attempt.hadImages = hasImages(prompt);
      // The model is called directly: `streamText` would add a loop, retries, logging and URL downloads.
      const { stream } = await wire.model(connection, settings).doStream({
        prompt: isStrict ? inStrictTurns(prompt) : prompt,
        tools: tools.length ? tools.map(({ sent }) => ({ type: "function", ...sent })) : undefined,
        providerOptions: wire.providerOptions?.(settings),
        abortSignal: AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]),
      });
      attempt.answering = true;
      const shown = splitThinking((event) => {
        attempt.shown = true;
        onEvent?.(event);
      });
      const reply = await readReply(stream, {
        tools,
        author,
        history: messages,
        onEvent: shown.onEvent,
        onPart: silence.heard,
      });
      shown.end();
      silence.stop();
      return { ...reply, leftOut };
    } catch (error) {
      silence.stop();
      if (silence.signal.aborted) throw silentServer();
      if (signal?.aborted) throw new ModelFailure("stopped", "Stopped.", "Send again to go on.");
      const failure = diagnose(error, connection, attempt.answering);
      const { kind } = failure;
      if (attempt.shown) throw failure;
      if (kind === "reasoning" && takesOwnReasoning) takesOwnReasoning = false;
      else if (kind === "reasoning_setting" && settings.asksReasoning) {
        settings.asksReasoning = false;
        plainOnly.add(author);
      } else if (kind === "extras" && settings.takesExtras) {
        settings.takesExtras = false;
        withoutExtras.add(author);
      } else if (kind === "turns" && !isStrict) {
        isStrict = true;
        strictAboutTurns.add(author);
      } else if (kind === "credit" && !settings.affordableTokens && affordableIn(failure) >= MIN_ANSWER_TOKENS)
        settings.affordableTokens = affordableIn(failure);
      else if (kind === "no_pdf" && !leftOut.pdf && hasPdfs(messages)) leftOut.pdf = failure.message;
      else if (kind === "no_images" && !leftOut.image && attempt.hadImages) {
        leftOut.image = failure.message;
        // One image that is too large or damaged says nothing about the next.
        if (/support|enabled/i.test(failure.message)) textOnly.add(author);
      } else if (kind === "schema" && schemaRefusals <= MAX_SCHEMA_REFUSALS) {
        const culprit = schemaRefusals < MAX_SCHEMA_REFUSALS ? culpritOf(failure, tools) : undefined;
        schemaRefusals = culprit ? schemaRefusals + 1 : Number.POSITIVE_INFINITY;
        tools = tools.map((tool) => (!culprit || tool === culprit ? asJsonText(tool.own) : tool));
      } else if ((kind === "rate_limit" || kind === "server") && waits < maxWaits) {
        const ms = failure.retryMs ?? FIRST_WAIT_MS[kind] * 2 ** waits;
        if (ms > MAX_WAIT_MS) throw failure;
        waits++;
        onEvent?.({ type: "waiting", until: Date.now() + ms, reason: failure.message });
        await wait(ms, signal);
      } else throw failure;
    }
  }
}
