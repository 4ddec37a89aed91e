import { type ReactNode, useState } from "react";
import { type ChosenTools, type Role, roles } from "../../lib/screens/chat/settings/roles";
import { AreaField, SelectField } from "../ui/labelled";
import { byName, type FieldsProps, NamedList } from "./NamedList";
import { RoleToolPicker, siteLabel } from "./RoleToolPicker";

function RoleFields({ item, onChange }: FieldsProps<Role>): ReactNode {
  // Kept so that a look at "All tools" doesn't lose the choices.
  const [chosen, setChosen] = useState<ChosenTools>(item.tools === "all" ? { sites: [], tools: [] } : item.tools);
  function choose(tools: ChosenTools): void {
    setChosen(tools);
    onChange({ tools });
  }
  return (
    <>
      <AreaField
        label="System prompt"
        hint="Tell the model what its job is, and how to go about it."
        className="min-h-28"
        value={item.systemPrompt}
        onChange={({ target }) => onChange({ systemPrompt: target.value })}
      />
      <SelectField
        label="Tools"
        hint="A role grants nothing: approvals still apply."
        value={item.tools === "all" ? "all" : "chosen"}
        onChange={({ target }) => onChange({ tools: target.value === "all" ? "all" : chosen })}
      >
        <option value="all">All tools</option>
        <option value="chosen">Chosen sites and tools</option>
      </SelectField>
      {item.tools !== "all" && <RoleToolPicker chosen={chosen} onChange={choose} />}
    </>
  );
}

function summaryOf({ tools }: Role): string {
  if (tools === "all") return "All tools";
  const singles = tools.tools.filter(({ origin }) => !tools.sites.includes(origin));
  return [...tools.sites.map(siteLabel), ...singles.map(({ name }) => name)].join(", ") || "No tools";
}

export default function RolesSection(): ReactNode {
  return (
    <NamedList<Role>
      stored={roles}
      noun="role"
      about="A role gives the chat its own instructions and a set of tools. Pick one in the chat."
      blank={{ name: "", systemPrompt: "", tools: "all" }}
      heading={byName()}
      summaryOf={summaryOf}
      Fields={RoleFields}
    />
  );
}
