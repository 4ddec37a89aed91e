import { z } from "zod";
import { defineStored } from "../../data/storage/stored";
import { factsOf } from "./facts";
import { type Availability, DEVICE_MODEL, deviceAvailability } from "./prompt-api";
import type { Connection } from "./providers";
import { PROVIDER_IDS, PROVIDERS, type ProviderId } from "./providers";

const Id = z.enum(PROVIDER_IDS);

export const ModelChoice = z.object({ provider: Id, baseUrl: z.string(), model: z.string() });
export type ModelChoice = z.infer<typeof ModelChoice>;

const ModelSettings = z.object({
  /** Unset until the person saves one. */
  provider: Id.optional(),
  providers: z.partialRecord(Id, z.object({ baseUrl: z.string(), model: z.string() })),
});

export const modelSettings = defineStored<z.infer<typeof ModelSettings>>({
  key: "models",
  label: "your model settings",
  version: 1,
  schema: ModelSettings,
  initial: { providers: {} },
});

const ApiKeys = z.partialRecord(Id, z.object({ baseUrl: z.string(), key: z.string() }));
export type ApiKeys = z.infer<typeof ApiKeys>;

/** Apart from the settings, so that an export of those can't hold a key. Never export this. */
export const apiKeys = defineStored<ApiKeys>({
  key: "apiKeys",
  label: "your API keys",
  version: 1,
  schema: ApiKeys,
  initial: {},
});

export interface CurrentModel extends ModelChoice {
  /** The provider's name, for people. */
  label: string;
  /** For the on-device model: anything but "available" means that the first request downloads it. */
  availability?: Availability;
  /** The tokens that it can hold, its answer included. Unset where the provider doesn't tell. */
  contextTokens?: number;
}

/** A key is good only for the address it was saved with, whatever changes the settings later. */
export function keyFor(keys: ApiKeys, { provider, baseUrl }: Omit<ModelChoice, "model">): string {
  const saved = keys[provider];
  return saved?.baseUrl === baseUrl ? saved.key : "";
}

/** The saved model, else Chrome's own where this computer can run it, else nothing. */
export async function savedModel(): Promise<CurrentModel | undefined> {
  const { provider = "device", providers } = (await modelSettings.load()).value;
  const { label } = PROVIDERS[provider];
  if (provider !== "device") {
    const saved = providers[provider];
    return saved && { provider, label, ...saved };
  }
  const availability = await deviceAvailability();
  return availability === "unavailable"
    ? undefined
    : { provider, label, baseUrl: "", model: DEVICE_MODEL, availability };
}

export async function currentConnection(): Promise<Connection | undefined> {
  const current = await savedModel();
  return current && { ...current, key: keyFor((await apiKeys.load()).value, current) };
}

/** The saved model with its context, for a request. Unlike `savedModel`, this may ask the provider. */
export async function currentModel(): Promise<CurrentModel | undefined> {
  const saved = await savedModel();
  if (!saved) return undefined;
  const { contextTokens } = await factsOf({ ...saved, key: keyFor((await apiKeys.load()).value, saved) });
  return { ...saved, contextTokens };
}

export const forgetKey = (provider: ProviderId): Promise<void> =>
  apiKeys.change(({ [provider]: _forgotten, ...others }) => others);

/** Makes this the chat's model. An empty key leaves the saved one as it is, tied to its own address. */
export async function saveConnection({ provider, baseUrl, model, key }: Connection): Promise<void> {
  if (key) await apiKeys.change((keys) => ({ ...keys, [provider]: { baseUrl, key } }));
  await modelSettings.change(({ providers }) => ({
    provider,
    providers: { ...providers, [provider]: { baseUrl, model } },
  }));
}
