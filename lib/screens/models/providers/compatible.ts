import { createOpenAICompatible, type MetadataExtractor } from "@ai-sdk/openai-compatible";
import { z } from "zod";
import { bearer, fetchFromProvider, getJson, ModelIds, prepareToPost, Tokens } from "../http";
import { COMMON_IMAGES, type Wire } from "../wire";

const Detail = z.record(z.string(), z.json());
const Delta = z.object({
  reasoning: z.string().nullish(),
  reasoning_content: z.string().nullish(),
  reasoning_details: z.array(Detail).nullish(),
});
const Chunk = z.object({ choices: z.array(z.object({ delta: Delta })) });
const STREAMED_MEMBER: Record<string, string> = { "reasoning.text": "text", "reasoning.summary": "summary" };

/**
 * A server wants reasoning back under the name that it gave it, while the SDK always says `reasoning_content`.
 * OpenRouter also carries Gemini's and Anthropic's signatures in `reasoning_details`, and wants them back whole.
 */
const reasoningAsGiven: MetadataExtractor = {
  extractMetadata: async () => undefined,
  createStreamExtractor() {
    const details: z.infer<typeof Detail>[] = [];
    let reasoning = "";
    return {
      processChunk(chunk) {
        const delta = Chunk.safeParse(chunk).data?.choices[0]?.delta;
        if (!delta?.reasoning_content) reasoning += delta?.reasoning ?? "";
        for (const detail of delta?.reasoning_details ?? []) {
          const last = details.at(-1);
          const member = STREAMED_MEMBER[String(detail.type)];
          if (last && member && last.type === detail.type && last.index === detail.index)
            Object.assign(last, detail, { [member]: `${last[member] ?? ""}${detail[member] ?? ""}` });
          else details.push(detail);
        }
      },
      buildMetadata: () => ({
        openaiCompatible: {
          reasoning: reasoning || undefined,
          reasoning_details: details.length ? details : undefined,
        },
      }),
    };
  },
};

const withOneReasoning = (message: { reasoning?: string }): object =>
  message.reasoning ? { ...message, reasoning_content: undefined } : message;

/** The context, as LM Studio, OpenRouter, Groq and vLLM name it. */
const Model = z.object({
  id: z.string(),
  loaded_context_length: Tokens,
  context_length: Tokens,
  context_window: Tokens,
  max_model_len: Tokens,
});

export const wire: Wire = {
  model: (connection) =>
    createOpenAICompatible({
      name: "compatible",
      baseURL: connection.baseUrl,
      apiKey: connection.key || undefined,
      includeUsage: true,
      metadataExtractor: reasoningAsGiven,
      transformRequestBody: (body) => ({ ...body, messages: body.messages.map(withOneReasoning) }),
      fetch: (url, init) => prepareToPost(connection, String(url)).then(() => fetchFromProvider(url, init)),
    })(connection.model),
  imageTypes: COMMON_IMAGES,
  imagesInResults: false,
  listModels: async ({ baseUrl, key }, signal) =>
    (await getJson(`${baseUrl}/models`, { headers: bearer(key), signal }, ModelIds)).sort(),
  async describe({ provider, baseUrl, key, model }) {
    const root = provider === "lmstudio" ? baseUrl.replace(/\/v1$/, "/api/v0") : baseUrl;
    const { data } = await getJson(`${root}/models`, { headers: bearer(key) }, z.object({ data: z.array(Model) }));
    const told = data.find(({ id }) => id === model);
    return {
      contextTokens: told?.loaded_context_length ?? told?.context_length ?? told?.context_window ?? told?.max_model_len,
    };
  },
};
