import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { connectionOf } from "../../lib/screens/models/draft";
import { createModelForm, type ModelForm } from "../../lib/screens/models/form";
import type { Availability } from "../../lib/screens/models/prompt-api";
import type { Connection } from "../../lib/screens/models/providers";
import { PROVIDERS } from "../../lib/screens/models/providers";
import { apiKeys, forgetKey, modelSettings } from "../../lib/screens/models/settings";
import { Button } from "../ui/Button";
import { Field, Input } from "../ui/fields";
import { reveal, useStore } from "../ui/hooks";
import { TextField } from "../ui/labelled";
import type { Buttons } from "../ui/Notice";
import { Notice, WaitingState } from "../ui/Notice";
import { ProviderField } from "../ui/ProviderField";

const DEVICE_NOTES: Record<Availability, string> = {
  available: "It is ready. Chats stay on this computer. It is small, so give it few tools and short tasks.",
  downloadable: "Chrome downloads it, a few gigabytes, at the first message or when you press Connect.",
  downloading: "Chrome is downloading it. Press Connect to see how far it is.",
  unavailable: "Chrome can't run its own model on this computer. Choose another provider.",
};

interface ServerFieldsProps {
  form: ModelForm;
  draft: Connection;
  /** Leaves out the address and the model until they need the person. */
  isBrief?: boolean;
}

export function ServerFields({ form, draft, isBrief }: ServerFieldsProps): ReactNode {
  const { errors, models, listing } = useStore(form);
  const keys = useStore(apiKeys).value;
  const modelsId = useId();
  const keyField = useRef<HTMLInputElement>(null);
  const { needsKey, baseUrl, keyUrl, label } = PROVIDERS[draft.provider];
  const [hadFailure, setHadFailure] = useState(false);
  if (!hadFailure && (errors.model || form.get().outcome?.tone === "danger")) setHadFailure(true);
  const showsAll = !isBrief || hadFailure;
  const showsAddress = showsAll || !needsKey || draft.baseUrl !== baseUrl;
  // The focus waits in the key's field, so that the key can be pasted on coming back.
  const keyLink = (
    <a
      href={keyUrl}
      target="_blank"
      rel="noreferrer"
      className="py-1 font-medium text-accent underline"
      onClick={() => keyField.current?.focus()}
    >
      Get a key from {label}
    </a>
  );
  const saved = keys[draft.provider];
  const usesSaved = saved?.baseUrl === connectionOf(draft, keys).baseUrl;
  const keyHint =
    saved && !usesSaved
      ? `The saved key is for ${saved.baseUrl}, and won't be sent here.`
      : `It stays in this browser, and is sent only to ${showsAddress ? "the address above" : label}.`;
  const emptyKeyHint = needsKey ? "" : "Only if the server asks for one";
  const bound = (field: "baseUrl" | "key" | "model") => ({
    value: draft[field],
    spellCheck: false,
    onChange: ({ target }: { target: HTMLInputElement }) => form.edit({ [field]: target.value }),
  });
  // A failed write shows among the page's storage problems.
  const forget = (): Promise<void> => forgetKey(draft.provider).then(form.stop, form.stop);
  return (
    <>
      {showsAddress && (
        <TextField
          label="Base URL"
          error={errors.baseUrl}
          {...bound("baseUrl")}
          inputMode="url"
          placeholder={baseUrl || "http://localhost:8080/v1"}
        />
      )}
      <Field label="API key" aside={keyUrl && keyLink} hint={keyHint} error={errors.key}>
        {(field) => (
          <div className="flex gap-2">
            <Input
              {...field}
              {...bound("key")}
              ref={keyField}
              type="password"
              placeholder={usesSaved ? "Saved. Type to replace it." : emptyKeyHint}
            />
            {saved && (
              <Button variant="quiet" onClick={forget}>
                Forget
              </Button>
            )}
          </div>
        )}
      </Field>
      {showsAll && (
        <TextField
          label="Model"
          hint={listing ?? "Pick one that the server lists, type a name, or let Connect choose."}
          error={errors.model}
          {...bound("model")}
          list={modelsId}
          onFocus={form.list}
        />
      )}
      <datalist id={modelsId}>
        {models.map((model) => (
          <option key={model} value={model} />
        ))}
      </datalist>
    </>
  );
}

function InUse({ device }: { device?: Availability }): ReactNode {
  const { provider, providers } = useStore(modelSettings).value;
  const hasDevice = device && device !== "unavailable";
  const fallback = hasDevice ? "The chat uses Chrome's on-device model." : "The chat has no model yet.";
  return (
    <p className="text-muted">
      {provider ? `In use: ${providers[provider]?.model} (${PROVIDERS[provider].label}).` : fallback} A provider's
      server gets your messages, the list of tools and what tools return.
    </p>
  );
}

export function Outcome({ form }: { form: ModelForm }): ReactNode {
  const { outcome } = useStore(form);
  if (!outcome) return null;
  const buttons: Buttons | undefined = outcome.canBeSaved && { "Save anyway": form.save };
  return (
    <div key={String(outcome.busy)} ref={reveal}>
      <Notice {...outcome} buttons={outcome.busy ? { Stop: form.stop } : buttons}>
        {outcome.detail}
      </Notice>
    </div>
  );
}

export function useModelForm(): ModelForm {
  const [form] = useState(createModelForm);
  useEffect(() => form.stop, [form]);
  return form;
}

export default function ModelsSection(): ReactNode {
  const form = useModelForm();
  const { draft, device } = useStore(form);
  if (!draft) return <WaitingState>Loading…</WaitingState>;
  const onDevice = draft.provider === "device";
  const cantRun = onDevice && device === "unavailable";
  return (
    <form
      className="flex max-w-xl flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        void form.connect();
      }}
    >
      <InUse device={device} />
      <ProviderField value={draft.provider} onChange={form.choose} />
      {!onDevice && <ServerFields form={form} draft={draft} />}
      {onDevice && device && <Notice tone={cantRun ? "warning" : "neutral"}>{DEVICE_NOTES[device]}</Notice>}
      <Button type="submit" variant="primary" className="self-start" disabled={cantRun}>
        Connect
      </Button>
      <Outcome form={form} />
    </form>
  );
}
