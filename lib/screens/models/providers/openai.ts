import { createOpenAI } from "@ai-sdk/openai";
import { bearer, fetchFromProvider, getJson, ModelIds } from "../http";
import { COMMON_IMAGES, NOT_FOR_CHAT, type Wire } from "../wire";

export const wire: Wire = {
  model: ({ baseUrl, key, model }) =>
    createOpenAI({ baseURL: baseUrl, apiKey: key, fetch: fetchFromProvider }).responses(model),
  // Unstored, a chat leaves no copy at OpenAI, and its reasoning comes back encrypted for the next step.
  providerOptions: ({ asksReasoning }) => ({
    openai: { store: false, reasoningSummary: asksReasoning ? "auto" : undefined },
  }),
  imageTypes: [...COMMON_IMAGES, "image/gif"],
  imagesInResults: true,
  takesPdf: true,
  async listModels({ baseUrl, key }, signal) {
    const ids = await getJson(`${baseUrl}/models`, { headers: bearer(key), signal }, ModelIds);
    return ids.filter((id) => !NOT_FOR_CHAT.test(id)).sort();
  },
};
