import type { ProviderId } from "./providers";
import { NOT_FOR_CHAT } from "./wire";

/** Families that handle tools well at a middling price, best first. They name no version, so none is ever retired. */
const FAMILIES: Partial<Record<ProviderId, RegExp[]>> = {
  openai: [/^gpt-[\d.]+-(mini|terra)$/, /^gpt-[\d.]+(-[a-z]+)?$/],
  anthropic: [/^claude-sonnet-/, /^claude-haiku-/],
  gemini: [/^gemini-flash-latest$/, /^gemini-[\d.]+-flash$/, /^gemini-.*flash/],
  openrouter: [/^anthropic\/claude-sonnet-[\d.]+$/, /^google\/gemini-[\d.]+-flash$/],
};
const OPEN_FAMILIES = [/qwen-?[3-9]/i, /gpt-oss/i, /llama-?(3\.[1-9]|[4-9])|mistral|qwen/i];

/** "claude-sonnet-4-5-20250929" is "4.5", and "claude-sonnet-4-20250514" is "4". */
const versionOf = (id: string): string => /\d{1,2}([.-]\d{1,2}(?!\d))?/.exec(id)?.[0].replace("-", ".") ?? "";

/** A sound first choice among the models that the provider lists: the newest of the best family there. */
export function defaultModel(provider: ProviderId, listed: string[]): string | undefined {
  const forChat = listed.filter((id) => !NOT_FOR_CHAT.test(id));
  const family = (FAMILIES[provider] ?? OPEN_FAMILIES).find((pattern) => forChat.some((id) => pattern.test(id)));
  if (!family) return forChat[0];
  return forChat
    .filter((id) => family.test(id))
    .sort((a, b) => versionOf(b).localeCompare(versionOf(a), "en", { numeric: true }))[0];
}
