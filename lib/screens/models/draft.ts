import { DEVICE_MODEL } from "./prompt-api";
import type { Connection } from "./providers";
import { PROVIDERS } from "./providers";
import { type ApiKeys, keyFor } from "./settings";

export type DraftErrors = Partial<Record<"baseUrl" | "key" | "model", string>>;

/** People often paste the endpoint that their server's docs show. */
function tidyBaseUrl(typed: string): string {
  const url = URL.parse(typed.trim());
  return (url?.href ?? typed.trim()).replace(/(\/chat\/completions|\/responses|\/messages)?\/*$/, "");
}

/** What was typed, as it would be used. An empty key stands for the one saved for this address. */
export function connectionOf(draft: Connection, keys: ApiKeys): Connection {
  const { provider } = draft;
  if (provider === "device") return { provider, baseUrl: "", model: DEVICE_MODEL, key: "" };
  const baseUrl = tidyBaseUrl(draft.baseUrl) || PROVIDERS[provider].baseUrl;
  return { provider, baseUrl, model: draft.model.trim(), key: draft.key.trim() || keyFor(keys, { provider, baseUrl }) };
}

export function errorsOf({ provider, baseUrl, key, model }: Connection): DraftErrors {
  const errors: DraftErrors = {};
  if (provider === "device") return errors;
  const url = URL.parse(baseUrl);
  if (!url || !/^https?:$/.test(url.protocol))
    errors.baseUrl = "Enter an address that starts with http:// or https://.";
  else if (url.username || url.password || /[?#]/.test(baseUrl))
    errors.baseUrl = "Leave out the password, query or fragment. A key goes in the field below.";
  if (!key && PROVIDERS[provider].needsKey) errors.key = `Enter your ${PROVIDERS[provider].label} key.`;
  else if (/[^!-~]/.test(key)) errors.key = "This holds a space or an unusual character. Copy the key again.";
  if (!model) errors.model = "Choose a model.";
  return errors;
}
