import { createOpenAICompatible, type MetadataExtractor } from "@ai-sdk/openai-compatible";
import { z } from "zod";
import { bearer, fetchFromProvider, getJson, ModelIds, prepareToPost, Tokens } from "../http";
import { COMMON_IMAGES, type Endpoint, type Wire } from "../wire";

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

/** The context, as LM Studio, OpenRouter, Groq, vLLM, Mistral and llama.cpp name it. */
const Model = z.object({
  id: z.string(),
  owned_by: z.unknown().optional(),
  loaded_context_length: Tokens,
  context_length: Tokens,
  context_window: Tokens,
  max_model_len: Tokens,
  max_context_length: Tokens,
  meta: z.object({ n_ctx: Tokens }).optional().catch(undefined),
});

function contextOf(told: z.infer<typeof Model>, provider: string): number | undefined {
  const loaded = told.loaded_context_length ?? told.meta?.n_ctx;
  // LM Studio loads a model with far less than its maximum.
  const most = provider === "lmstudio" ? undefined : told.max_context_length;
  return loaded ?? told.context_length ?? told.context_window ?? told.max_model_len ?? most;
}

const TemplateWithoutTools = z.object({
  chat_template_caps: z.object({ supports_tools: z.literal(false), supports_tool_calls: z.literal(false) }),
});

/** llama.cpp takes tools for any model, and only `/props` tells whether the model will see them. */
async function dropsTools({ baseUrl, key }: Endpoint): Promise<boolean> {
  const url = `${baseUrl.replace(/\/v1$/, "")}/props`;
  const props = await getJson(url, { headers: bearer(key) }, z.unknown()).catch(() => undefined);
  return TemplateWithoutTools.safeParse(props).success;
}

/**
 * Gateways pass OpenAI's models to its Responses API, where a tool is strict unless it says otherwise, and the model
 * then fills in every optional argument. Other servers need no such word, and some refuse it.
 */
const mayBeStrict = ({ provider, model }: Endpoint): boolean =>
  provider === "openrouter" || /\b(gpt-\d|o\d\b|codex)/i.test(model);

export const wire: Wire = {
  model(connection, { takesExtras }) {
    const model = createOpenAICompatible({
      name: "compatible",
      baseURL: connection.baseUrl,
      apiKey: connection.key || undefined,
      includeUsage: takesExtras,
      metadataExtractor: reasoningAsGiven,
      transformRequestBody: (body) => ({ ...body, messages: body.messages.map(withOneReasoning) }),
      fetch: (url, init) => prepareToPost(connection, String(url)).then(() => fetchFromProvider(url, init)),
    })(connection.model);
    if (!takesExtras || !mayBeStrict(connection)) return model;
    return {
      doStream: (options) =>
        model.doStream({ ...options, tools: options.tools?.map((tool) => ({ ...tool, strict: false })) }),
    };
  },
  imageTypes: COMMON_IMAGES,
  imagesInResults: false,
  listModels: async ({ baseUrl, key }, signal) =>
    (await getJson(`${baseUrl}/models`, { headers: bearer(key), signal }, ModelIds)).sort(),
  async describe(connection) {
    const { provider, baseUrl, key, model } = connection;
    const root = provider === "lmstudio" ? baseUrl.replace(/\/v1$/, "/api/v0") : baseUrl;
    const { data } = await getJson(`${root}/models`, { headers: bearer(key) }, z.object({ data: z.array(Model) }));
    // With one model loaded, llama.cpp answers to any name.
    const llamaCpp = data.length === 1 && data[0]?.owned_by === "llamacpp" ? data[0] : undefined;
    const told = llamaCpp ?? data.find(({ id }) => id === model);
    return { contextTokens: told && contextOf(told, provider), dropsTools: llamaCpp && (await dropsTools(connection)) };
  },
};
