import { type ReactNode, useState } from "react";
import { openSites } from "../../lib/screens/approvals/sites";
import { BUILT_IN, type ChosenTools, choicesFor } from "../../lib/screens/chat/settings/roles";
import { personHub } from "../../lib/screens/client/person";
import { openTabs } from "../../lib/screens/client/tabs";
import { Checkbox, toggled } from "../ui/fields";
import { useStore } from "../ui/hooks";
import { SiteIcon } from "../ui/SiteIcon";

export const siteLabel = (origin: string): string =>
  origin === BUILT_IN ? "Built-in tools" : origin.replace(/^https:\/\//, "");

interface PickerProps {
  chosen: ChosenTools;
  onChange(chosen: ChosenTools): void;
}

function Site({ origin, names, chosen, onChange }: PickerProps & { origin: string; names: string[] }): ReactNode {
  const isWhole = chosen.sites.includes(origin);
  const picked = new Set(chosen.tools.filter((tool) => tool.origin === origin).map(({ name }) => name));
  const [isOpen, setOpen] = useState(picked.size > 0);
  const toggleSite = (): void => onChange({ ...chosen, sites: toggled(chosen.sites, origin, !isWhole) });
  function toggleTool(name: string): void {
    const others = chosen.tools.filter((tool) => tool.origin !== origin || tool.name !== name);
    onChange({ ...chosen, tools: picked.has(name) ? others : [...others, { origin, name }] });
  }
  const label = (
    <span className="flex items-center gap-2 font-medium">
      <SiteIcon url={origin} />
      <span className="min-w-0">{siteLabel(origin)}</span>
    </span>
  );
  return (
    <li className="flex flex-col gap-1 px-3 py-2">
      <Checkbox label={label} checked={isWhole} onChange={toggleSite} />
      {isWhole && <p className="pl-6 text-muted text-xs">Every tool, including any that it adds later.</p>}
      {isWhole && !names.length && !chosen.sites.includes(BUILT_IN) && (
        <p className="pl-6 text-warning text-xs">
          It offers no tools now. Tick Built-in tools to read and work its pages.
        </p>
      )}
      {!isWhole && names.length > 0 && (
        <details className="pl-6" open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
          <summary className="w-fit py-1 text-muted text-xs">
            Single tools: {picked.size} of {names.length}
          </summary>
          {isOpen &&
            names.map((name) => (
              <Checkbox key={name} label={name} checked={picked.has(name)} onChange={() => toggleTool(name)} />
            ))}
        </details>
      )}
    </li>
  );
}

export function RoleToolPicker({ chosen, onChange }: PickerProps): ReactNode {
  const lists = useStore(personHub());
  const { tools, status } = lists;
  const open = openSites(lists, useStore(openTabs()));
  // What the role had stays listed once it is unticked, though its site is closed.
  const [before] = useState(chosen);
  const choices = choicesFor(tools, {
    sites: [...open, ...before.sites, ...chosen.sites],
    tools: [...before.tools, ...chosen.tools],
  });
  return (
    <div className="flex flex-col gap-1">
      <ul className="divide-y rounded-xl border empty:hidden">
        {choices.map(([origin, names]) => (
          <Site key={origin} origin={origin} names={names} chosen={chosen} onChange={onChange} />
        ))}
      </ul>
      <p className="text-muted text-xs">
        {status === "connected" ? "Open a site in a tab, and it appears here." : "Looking for the tools of open tabs…"}
      </p>
    </div>
  );
}
