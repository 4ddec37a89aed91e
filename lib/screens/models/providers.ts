import type { Dialect } from "./schema/dialects";
import type { Endpoint, Wire } from "./wire";

export interface Provider {
  label: string;
  /** Empty where the person must give one, or where there is no server. */
  baseUrl: string;
  needsKey: boolean;
  /** Where the person gets a key. */
  keyUrl?: string;
  dialect: Dialect;
  load(): Promise<{ wire: Wire }>;
}

const compatible = { needsKey: false, dialect: "compatible", load: () => import("./providers/compatible") } as const;

/** Only `load` brings in the AI SDK, so this list is light enough for any screen. */
const providers = {
  openai: {
    label: "OpenAI",
    baseUrl: "https://api.openai.com/v1",
    needsKey: true,
    keyUrl: "https://platform.openai.com/api-keys",
    dialect: "openai",
    load: () => import("./providers/openai"),
  },
  anthropic: {
    label: "Anthropic",
    baseUrl: "https://api.anthropic.com/v1",
    needsKey: true,
    keyUrl: "https://platform.claude.com/settings/keys",
    dialect: "anthropic",
    load: () => import("./providers/anthropic"),
  },
  gemini: {
    label: "Gemini",
    baseUrl: "https://generativelanguage.googleapis.com/v1beta",
    needsKey: true,
    keyUrl: "https://aistudio.google.com/apikey",
    dialect: "gemini",
    load: () => import("./providers/gemini"),
  },
  compatible: { ...compatible, label: "OpenAI-compatible", baseUrl: "" },
  ollama: {
    ...compatible,
    label: "Ollama",
    baseUrl: "http://localhost:11434/v1",
    dialect: "ollama",
    load: () => import("./providers/ollama"),
  },
  lmstudio: { ...compatible, label: "LM Studio", baseUrl: "http://localhost:1234/v1" },
  openrouter: {
    ...compatible,
    label: "OpenRouter",
    baseUrl: "https://openrouter.ai/api/v1",
    needsKey: true,
    keyUrl: "https://openrouter.ai/settings/keys",
    load: () => import("./providers/openrouter"),
  },
  device: { ...compatible, label: "Chrome (on-device)", baseUrl: "", load: () => import("./providers/device") },
} satisfies Record<string, Provider>;

export type ProviderId = keyof typeof providers;
export const PROVIDERS: Record<ProviderId, Provider> = providers;
export const PROVIDER_IDS = Object.keys(PROVIDERS) as [ProviderId, ...ProviderId[]];

export interface Connection extends Endpoint {
  provider: ProviderId;
}
