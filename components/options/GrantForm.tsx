import { type ReactNode, type SyntheticEvent, useMemo, useState } from "react";
import { addGrant, allowedClients, editPermissions } from "../../lib/data/policy/edits";
import { grantableTools, whyGrantIsIdle } from "../../lib/screens/approvals/grants";
import { personHub } from "../../lib/screens/client/person";
import { clientText } from "../../lib/screens/log/wording";
import type { Permissions } from "../../lib/shared/policy/permissions";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { SelectField } from "../ui/labelled";
import { Notice } from "../ui/Notice";
import { NoRows } from "../ui/sections";

interface ClientFieldProps {
  label: string;
  all: Permissions;
  value: string;
  onChange(client: string): void;
}

export function ClientField({ label, all, value, onChange }: ClientFieldProps): ReactNode {
  return (
    <SelectField
      label={label}
      required
      value={value}
      onChange={({ target }) => onChange(target.value)}
      options={allowedClients(all).map((rule) => [rule.id, clientText(rule)])}
    >
      <option value="">Choose a client</option>
    </SelectField>
  );
}

/** Grants one of the open tabs' tools for good. It is the only way to do so for a destructive one. */
export function GrantForm({ all }: { all: Permissions }): ReactNode {
  const { tools } = useStore(personHub());
  const offered = useMemo(() => grantableTools(tools), [tools]);
  const [chosen, setChosen] = useState({ client: "", tool: "" });
  const client = allowedClients(all).find(({ id }) => id === chosen.client);
  const tool = offered.find(({ key }) => key === chosen.tool);
  const whyIdle = client && tool && whyGrantIsIdle(all, client.id, tool.origin);
  if (!offered.length) return <NoRows>Open a page that offers tools, and they appear here.</NoRows>;

  async function grant(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    if (!client || !tool) return;
    const { origin, name, risky } = tool;
    if (await editPermissions(addGrant({ client: client.id, origin, tool: name, owner: "site", coversRisk: risky })))
      setChosen({ ...chosen, tool: "" });
  }
  return (
    <form onSubmit={grant} className="flex max-w-md flex-col gap-2">
      <ClientField
        label="Client"
        all={all}
        value={client?.id ?? ""}
        onChange={(id) => setChosen({ ...chosen, client: id })}
      />
      <SelectField
        label="Tool"
        error={whyIdle}
        hint={tool && `On ${tool.origin}`}
        required
        value={tool?.key ?? ""}
        onChange={({ target }) => setChosen({ ...chosen, tool: target.value })}
      >
        <option value="">Choose a tool</option>
        {[...Map.groupBy(offered, ({ origin }) => origin)].map(([origin, ofSite]) => (
          <optgroup key={origin} label={origin}>
            {ofSite.map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </optgroup>
        ))}
      </SelectField>
      {tool?.risky && (
        <Notice tone="warning" title="What this does may not be undone">
          The tool calls itself destructive or consequential. With a grant it runs unasked.
        </Notice>
      )}
      <Button type="submit" disabled={!!whyIdle} className="self-start">
        Grant
      </Button>
    </form>
  );
}
