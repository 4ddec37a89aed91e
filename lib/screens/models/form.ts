import { messageOf } from "../../shared/util/errors";
import { createStore, type Store } from "../../shared/util/store";
import { defaultModel } from "./default-model";
import { connectionOf, type DraftErrors, errorsOf } from "./draft";
import { ModelFailure } from "./failure";
import { type Availability, deviceAvailability } from "./prompt-api";
import type { Connection } from "./providers";
import { PROVIDERS, type ProviderId } from "./providers";
import { apiKeys, modelSettings, saveConnection, savedModel } from "./settings";

interface FormNotice {
  tone: "neutral" | "success" | "warning" | "danger";
  title: string;
  detail?: string;
  busy?: boolean;
  isSaved?: boolean;
  /** The test failed, but the server may only be away for now. */
  canBeSaved?: true;
}

interface ModelFormState {
  /** As typed; unset while loading. A saved key is never put back in it. */
  draft?: Connection;
  errors: DraftErrors;
  device?: Availability;
  models: string[];
  /** How listing the models went. */
  listing?: string;
  outcome?: FormNotice;
}

export interface ModelForm extends Store<ModelFormState> {
  choose(provider: ProviderId): void;
  edit(changes: Partial<Omit<Connection, "provider">>): void;
  /** Only on request: listing as the person types would send the key to every half-typed address. */
  list(): Promise<void>;
  save(): Promise<void>;
  /** Picks a model from the list if none is named, tests it, and saves it if it answers. */
  connect(): Promise<void>;
  stop(): void;
}

const failed = (error: unknown): FormNotice => ({
  tone: "danger",
  title: messageOf(error),
  detail: error instanceof ModelFailure ? error.cure : undefined,
});

export function createModelForm(): ModelForm {
  const store = createStore<ModelFormState>({ errors: {}, models: [] });
  let testing = new AbortController();
  let listing = new AbortController();

  function stop(): void {
    testing.abort();
    store.update({ outcome: undefined });
  }

  function edit(changes: Partial<Connection>): void {
    const { draft, errors } = store.get();
    stop();
    if ("baseUrl" in changes || "key" in changes) {
      listing.abort();
      store.update({ models: [], listing: undefined });
    }
    const others = Object.fromEntries(Object.entries(errors).filter(([field]) => !(field in changes)));
    store.update({ draft: { ...(draft as Connection), ...changes }, errors: others });
  }

  function choose(provider: ProviderId): void {
    const saved = modelSettings.get().value.providers[provider];
    edit({ provider, baseUrl: PROVIDERS[provider].baseUrl, model: "", ...saved, key: "" });
  }

  /** The draft as it would be used, or nothing once its errors are shown. */
  function checked(): Connection | undefined {
    const { draft } = store.get();
    const connection = draft && connectionOf(draft, apiKeys.get().value);
    const errors = connection ? errorsOf(connection) : {};
    stop();
    store.update({ errors });
    return Object.keys(errors).length ? undefined : connection;
  }

  async function list(): Promise<void> {
    const { draft, models } = store.get();
    if (!draft || models.length) return;
    const connection = connectionOf(draft, apiKeys.get().value);
    const { baseUrl, key } = errorsOf(connection);
    if (baseUrl || key) return;
    listing.abort();
    listing = new AbortController();
    const { signal } = listing;
    store.update({ listing: "Asking the server for its models…" });
    try {
      const listed = await (await import("./probe")).listModels(connection, signal);
      if (!signal.aborted) store.update({ models: listed, listing: `The server lists ${listed.length || "none"}.` });
    } catch (error) {
      if (!signal.aborted) store.update({ listing: `No list: ${messageOf(error)}` });
    }
  }

  /** Says whether there is a model to test. If not, the form says why. */
  async function pickDefault(): Promise<boolean> {
    const connection = connectionOf(store.get().draft as Connection, apiKeys.get().value);
    const { model: isMissing, ...errors } = errorsOf(connection);
    if (!isMissing) return true;
    stop();
    store.update({ errors });
    if (Object.keys(errors).length) return false;
    testing = new AbortController();
    const { signal } = testing;
    store.update({ outcome: { tone: "neutral", title: "Asking the server for its models…", busy: true } });
    try {
      const models = await (await import("./probe")).listModels(connection, signal);
      signal.throwIfAborted();
      store.update({ models });
      edit({ model: defaultModel(connection.provider, models) ?? "" });
      return true;
    } catch (error) {
      if (!signal.aborted) store.update({ outcome: failed(error) });
      return false;
    }
  }

  async function connect(): Promise<void> {
    if (!(await pickDefault())) return;
    const run = test();
    const { signal } = testing;
    await run;
    const tested = store.get().outcome;
    if (signal.aborted || !tested || tested.tone === "danger") return;
    await save();
    const saved = store.get().outcome;
    const detail = [tested.title, tested.detail].filter(Boolean).join(" ");
    if (saved?.isSaved) store.update({ outcome: { ...saved, tone: tested.tone, detail } });
  }

  async function test(): Promise<void> {
    const connection = checked();
    if (!connection) return;
    testing = new AbortController();
    const { signal } = testing;
    function show(outcome: FormNotice): void {
      if (!signal.aborted) store.update({ outcome });
    }
    const busy = (title: string): void => show({ tone: "neutral", title, busy: true });
    busy(`Asking ${connection.model}…`);
    try {
      const called = await (await import("./probe")).callsTools(connection, signal, (event) => {
        if (event.type === "download") busy(`Downloading the model: ${Math.round(event.progress * 100)}%`);
      });
      const title = `Connected. ${connection.model} answered`;
      if (called) show({ tone: "success", title: `${title} and called a tool.` });
      else show({ tone: "warning", title: `${title}, but called no tool.`, detail: "It may not manage pages' tools." });
    } catch (error) {
      show({ ...failed(error), canBeSaved: true });
    }
  }

  async function save(): Promise<void> {
    const connection = checked();
    if (!connection) return;
    try {
      await saveConnection(connection);
      const outcome: FormNotice = {
        tone: "success",
        title: `Saved. The chat now uses ${connection.model}.`,
        isSaved: true,
      };
      store.update({ draft: { ...connection, key: "" }, outcome });
    } catch (error) {
      store.update({ outcome: failed(error) });
    }
  }

  void deviceAvailability().then((device) => store.update({ device }));
  void Promise.all([savedModel(), apiKeys.load()]).then(([current]) => choose(current?.provider ?? "openai"));
  return { get: store.get, subscribe: store.subscribe, choose, edit, list, save, connect, stop };
}
