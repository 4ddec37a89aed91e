import type { ReactNode } from "react";
import { type SavedPrompt, savedPrompts, variablesOf } from "../../lib/screens/chat/settings/saved-prompts";
import { AreaField } from "../ui/labelled";
import { byName, type FieldsProps, NamedList } from "./NamedList";

function PromptFields({ item, onChange }: FieldsProps<SavedPrompt>): ReactNode {
  const variables = variablesOf(item.text);
  const hint = variables.length
    ? `The chat will ask for: ${variables.join(", ")}`
    : "Write {{city}} for anything that you want to fill in each time.";
  return (
    <AreaField
      label="Text"
      hint={hint}
      required
      className="min-h-28"
      value={item.text}
      onChange={({ target }) => onChange({ text: target.value })}
    />
  );
}

export default function PromptsSection(): ReactNode {
  return (
    <NamedList<SavedPrompt>
      stored={savedPrompts}
      noun="prompt"
      about="Messages that you send often. Type / in the chat to use one."
      blank={{ name: "", text: "" }}
      heading={byName()}
      summaryOf={({ text }) => text}
      Fields={PromptFields}
    />
  );
}
