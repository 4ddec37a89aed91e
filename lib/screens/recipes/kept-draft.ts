import { sessionTable } from "../../data/storage/session";
import { pathsIn, wholePath } from "../../shared/recipes/placeholders";
import { redact, withoutHidden } from "../../shared/schema/redact";
import type { JsonObject } from "../../shared/util/json";
import { parseJson } from "../../shared/util/json";
import { hasCardNumber, isSecretName } from "../../shared/util/secrets";
import type { Draft } from "./draft";
import { labelOfSlot, setValue, slotsOf } from "./draft";
import { editing } from "./editing";
import { isPlace } from "./step-edits";

/** By the ID of the panel's window. It is JSON, since Chrome would sort the keys and so the parameters. */
const kept = sessionTable<string>("recipe-draft");

const SECRETS_LEFT_OUT =
  "Passwords, codes and card numbers are never stored with an unsaved recipe. Check those steps.";

/** The draft without the secrets that were typed into it, as fixed values or as samples. */
export function withoutSecrets(draft: Draft): Draft {
  const samples = withoutHidden(redact(draft.samples, draft.recipe.inputSchema) as JsonObject).value;
  let safe = draft;
  for (const [index, step] of draft.recipe.steps.entries())
    for (const { path, value } of slotsOf(step)) {
      const text = String(value);
      if (!text || isPlace(step, path) || !(hasCardNumber(text) || isSecretName(labelOfSlot(step, path)))) continue;
      for (const [, name = ""] of pathsIn(text)) delete samples[name];
      if (!wholePath(text)) safe = { ...setValue(safe, index, path, ""), notice: SECRETS_LEFT_OUT };
    }
  return { ...safe, samples };
}

/** Opens the draft that was left in this window, or in one that has closed, and stores each change from now on. */
export async function keepDraft(): Promise<void> {
  const [own, windows, drafts] = await Promise.all([chrome.windows.getCurrent(), chrome.windows.getAll(), kept.load()]);
  const key = String(own.id);
  const left = drafts.has(key) ? key : [...drafts.keys()].find((one) => !windows.some(({ id }) => String(id) === one));
  editing.subscribe(() => {
    const { draft } = editing.get();
    if (draft) void kept.put(key, JSON.stringify(withoutSecrets(draft)));
    else kept.remove(key);
  });
  if (left && left !== key) kept.remove(left);
  const draft = editing.get().draft ?? (parseJson(drafts.get(left ?? key) ?? "") as Draft | undefined);
  if (draft) editing.update({ draft });
}
