import { within } from "../../shared/util/time";

/** The part of Chrome's Prompt API that Tabwire uses. */
export interface DeviceMessage {
  role: "system" | "user" | "assistant";
  content: string;
}

export interface DeviceSession {
  promptStreaming(input: string, options: { signal?: AbortSignal; responseConstraint?: object }): AsyncIterable<string>;
  contextUsage?: number;
  /** The older name of `contextUsage`. */
  inputUsage?: number;
  contextWindow?: number;
  /** The older name of `contextWindow`. */
  inputQuota?: number;
  destroy(): void;
}

export type Availability = "unavailable" | "downloadable" | "downloading" | "available";

interface PromptApi {
  availability(): Promise<Availability>;
  create(options?: {
    initialPrompts: DeviceMessage[];
    signal?: AbortSignal;
    monitor(monitor: EventTarget): void;
  }): Promise<DeviceSession>;
}

export const DEVICE_MODEL = "Gemini Nano";

/** Whether the first request to this model would have to download it. */
export const needsDownload = (model?: { availability?: Availability }): boolean =>
  model?.availability !== undefined && model.availability !== "available";

export const promptApi = (): PromptApi | undefined => (globalThis as { LanguageModel?: PromptApi }).LanguageModel;

export async function deviceAvailability(): Promise<Availability> {
  const api = promptApi();
  // Some Chromium builds expose the API and never answer.
  return (api && (await within(3000, api.availability()))) ?? "unavailable";
}
