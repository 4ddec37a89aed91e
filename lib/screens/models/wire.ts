import type {
  LanguageModelV4CallOptions as CallOptions,
  LanguageModelV4StreamPart as StreamPart,
} from "@ai-sdk/provider";

/** Where a model is, and the key to it. */
export interface Endpoint {
  provider: string;
  baseUrl: string;
  model: string;
  key: string;
}

/** What a provider tells of one model. Each is unset where it doesn't say. */
export interface ModelFacts {
  /** The tokens that it can hold: instructions, tools, history and its answer together. */
  contextTokens?: number;
  /** Whether it can be asked for a summary of its reasoning. */
  reasons?: boolean;
  /** The server would leave the tools out without a word, as the model's chat template has no place for them. */
  dropsTools?: boolean;
  /** Ollama behind a proxy that passes only `/v1`. */
  onlyCompatible?: boolean;
}

/** The facts about a model, and what its earlier refusals have taught. */
export interface RequestSettings extends ModelFacts {
  /** False once the model has refused the settings for its reasoning. */
  asksReasoning: boolean;
  /** False once the server has refused `strict` or `stream_options`. */
  takesExtras: boolean;
  /** The longest answer that the account can pay for, once the provider has said. */
  affordableTokens?: number;
  onDownload(fraction: number): void;
}

/** How one kind of server is spoken to. Each file in `providers/` exports one. */
export interface Wire {
  model(
    connection: Endpoint,
    settings: RequestSettings,
  ): { doStream(options: CallOptions): PromiseLike<{ stream: AsyncIterable<StreamPart> }> };
  providerOptions?(settings: RequestSettings): CallOptions["providerOptions"];
  /** The media types of the images that it carries. */
  imageTypes: readonly string[];
  /** Whether a tool's result has a place for an image. */
  imagesInResults: boolean;
  takesPdf?: boolean;
  listModels(connection: Endpoint, signal?: AbortSignal): Promise<string[]>;
  describe?(connection: Endpoint): Promise<ModelFacts>;
}

export const NOT_FOR_CHAT =
  /embed|rerank|guard|whisper|tts|dall-e|moderation|image|audio|realtime|transcribe|sora|davinci|babbage/i;

export const COMMON_IMAGES = ["image/png", "image/jpeg", "image/webp"];

/** The end of an answer, for the wires that have no provider in the AI SDK. */
export const finishPart = (reason: "stop" | "length", input?: number, output?: number): StreamPart => ({
  type: "finish",
  finishReason: { unified: reason, raw: reason },
  usage: {
    inputTokens: { total: input, noCache: input, cacheRead: undefined, cacheWrite: undefined },
    outputTokens: { total: output, text: undefined, reasoning: undefined },
  },
});
