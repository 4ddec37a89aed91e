import { type ReactNode, useEffect, useState } from "react";
import { reportProblem } from "../../lib/screens/chat/composer/draft";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { PROVIDER_IDS, PROVIDERS } from "../../lib/screens/models/providers";
import { currentConnection, type ModelChoice, modelSettings, saveConnection } from "../../lib/screens/models/settings";
import { messageOf } from "../../lib/shared/util/errors";
import { useStore } from "../ui/hooks";
import { SelectField } from "../ui/labelled";

async function listCurrent(signal: AbortSignal): Promise<string[]> {
  const [connection, { listModels }] = await Promise.all([
    currentConnection(),
    import("../../lib/screens/models/probe"),
  ]);
  return connection ? listModels(connection, signal) : [];
}

/** All that the current provider lists, and the model last used with each other one. */
export default function ModelPicker(): ReactNode {
  const { model: current } = useStore(chatModel());
  const { providers } = useStore(modelSettings).value;
  const [listed, setListed] = useState<{ provider?: string; models?: string[]; problem?: string }>({});
  const provider = current?.provider;
  useEffect(() => {
    const ended = new AbortController();
    listCurrent(ended.signal).then(
      (models) => ended.signal.aborted || setListed({ provider, models }),
      (error) => ended.signal.aborted || setListed({ problem: `No list: ${messageOf(error)}` }),
    );
    return () => ended.abort();
  }, [provider]);
  if (!current) return null;

  const choices = PROVIDER_IDS.flatMap((id): ModelChoice[] => {
    const saved = id === provider ? current : providers[id];
    if (!saved) return [];
    const models = new Set([saved.model, ...((listed.provider === id && listed.models) || [])]);
    return [...models].sort().map((model) => ({ provider: id, baseUrl: saved.baseUrl, model }));
  });
  const keyOf = (choice: ModelChoice): string => `${choice.provider} ${choice.model}`;
  function pick(key: string): void {
    const choice = choices.find((one) => keyOf(one) === key);
    if (choice) saveConnection({ ...choice, key: "" }).catch(reportProblem);
  }
  return (
    <div className="mb-1 border-b px-2 pb-2">
      <SelectField
        label="Model"
        hint={listed.problem}
        value={keyOf(current)}
        onChange={({ target }) => pick(target.value)}
      >
        {[...Map.groupBy(choices, (one) => one.provider)].map(([id, group]) => (
          <optgroup key={id} label={PROVIDERS[id].label}>
            {group.map((one) => (
              <option key={one.model} value={keyOf(one)}>
                {one.model}
              </option>
            ))}
          </optgroup>
        ))}
      </SelectField>
    </div>
  );
}
