import { type ReactNode, useId, useMemo, useState } from "react";
import { openSites, sortedSites } from "../../lib/screens/approvals/sites";
import { siteName } from "../../lib/screens/approvals/wording";
import { personHub } from "../../lib/screens/client/person";
import { openTabs } from "../../lib/screens/client/tabs";
import type { ClientRule } from "../../lib/shared/policy/permissions";
import { Checkbox } from "../ui/fields";
import { useStore } from "../ui/hooks";
import { SiteInput } from "./SiteInput";

export type Sites = ClientRule["sites"];

export function useOpenSites(): string[] {
  const lists = useStore(personHub());
  const tabs = useStore(openTabs());
  return useMemo(() => openSites(lists, tabs), [lists, tabs]);
}

function ChosenSites({ sites, onChange }: { sites: string[]; onChange: (sites: string[]) => void }): ReactNode {
  // A site stays listed when it is unticked or its tab closes, so no other slides under the pointer.
  const [listed, setListed] = useState<string[]>([]);
  const fresh = sortedSites([...sites, ...useOpenSites()]).filter((site) => !listed.includes(site));
  if (fresh.length) setListed([...listed, ...fresh]);
  const set = (site: string, isChosen: boolean): void =>
    onChange([...sites.filter((other) => other !== site), ...(isChosen ? [site] : [])]);
  return (
    <div className="flex flex-col gap-1 pl-6">
      {listed.map((site) => (
        <Checkbox
          key={site}
          label={siteName(site)}
          checked={sites.includes(site)}
          onChange={({ target }) => set(site, target.checked)}
        />
      ))}
      <SiteInput label="Another site" verb="Add" onSite={(site) => set(site, true)} />
      {!sites.length && <p className="text-muted text-xs">No site is chosen yet.</p>}
    </div>
  );
}

/** The sites that a client may see. */
export function SitePicker({ sites, onChange }: { sites: Sites; onChange: (sites: Sites) => void }): ReactNode {
  const name = useId();
  const [lastChosen, setLastChosen] = useState<string[]>([]);
  if (sites !== "all" && sites !== lastChosen) setLastChosen(sites);
  return (
    <fieldset aria-label="Sites" className="flex flex-col gap-1">
      <Checkbox type="radio" name={name} label="All sites" checked={sites === "all"} onChange={() => onChange("all")} />
      <Checkbox
        type="radio"
        name={name}
        label="Chosen sites"
        checked={sites !== "all"}
        onChange={() => onChange(lastChosen)}
      />
      {sites !== "all" && <ChosenSites sites={sites} onChange={onChange} />}
    </fieldset>
  );
}
