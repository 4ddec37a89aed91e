import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import { bearer, fetchFromProvider, getJson, ModelIds } from "../http";
import { COMMON_IMAGES, type Wire } from "../wire";

export const wire: Wire = {
  model: ({ baseUrl, key, model }) =>
    createOpenAICompatible({
      name: "compatible",
      baseURL: baseUrl,
      apiKey: key || undefined,
      includeUsage: true,
      fetch: fetchFromProvider,
    })(model),
  imageTypes: COMMON_IMAGES,
  imagesInResults: false,
  listModels: async ({ baseUrl, key }, signal) =>
    (await getJson(`${baseUrl}/models`, { headers: bearer(key), signal }, ModelIds)).sort(),
};
