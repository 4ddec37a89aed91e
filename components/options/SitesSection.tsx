import { type ReactNode, useState } from "react";
import { editPermissions, setBlocked } from "../../lib/data/policy/edits";
import { permissions } from "../../lib/data/policy/permissions";
import { knownSites, sortedSites, wwwTwinOf } from "../../lib/screens/approvals/sites";
import { placeName, siteName } from "../../lib/screens/approvals/wording";
import { personHub } from "../../lib/screens/client/person";
import type { Permissions } from "../../lib/shared/policy/permissions";
import { sourceOf } from "../../lib/shared/protocol/contract";
import { countOf } from "../../lib/shared/util/format";
import { SiteInput } from "../approvals/SiteInput";
import { useOpenSites } from "../approvals/SitePicker";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { reveal, useStore } from "../ui/hooks";
import { SiteIcon } from "../ui/SiteIcon";
import { NoRows, Row, Rows, WhenLoaded } from "../ui/sections";

function TwinOffer({ twin, isNew }: { twin: string; isNew: boolean }): ReactNode {
  return (
    <div ref={isNew ? reveal : undefined} className="mt-1 flex flex-wrap items-center gap-x-2 gap-y-1 text-xs">
      <span className="text-warning">{siteName(twin)} is a site of its own, and isn't blocked.</span>
      <Button
        small
        variant="danger"
        aria-label={`Block it too: ${siteName(twin)}`}
        onClick={() => editPermissions(setBlocked(twin, true))}
      >
        Block it too
      </Button>
    </div>
  );
}

function Sites({ all }: { all: Permissions }): ReactNode {
  const open = useOpenSites();
  const tools = Map.groupBy(useStore(personHub()).tools, (tool) => sourceOf(tool)?.origin);
  // An unblocked site stays listed, so that a slip can be undone.
  const [unblocked, setUnblocked] = useState<string[]>([]);
  const [blockedAtFirst] = useState(all.blockedSites);
  const sites = sortedSites([...open, ...knownSites(all), ...unblocked]);

  function row(site: string): ReactNode {
    const isBlocked = all.blockedSites.includes(site);
    const verb = isBlocked ? "Unblock" : "Block";
    const grants = all.grants.filter(({ origin }) => origin === site).length;
    const twin = isBlocked ? wwwTwinOf(site) : undefined;
    function toggle(): void {
      if (isBlocked) setUnblocked([...unblocked, site]);
      void editPermissions(setBlocked(site, !isBlocked));
    }
    return (
      <Row
        key={site}
        action={
          <Button small variant={isBlocked ? "secondary" : "danger"} aria-label={`${verb} ${site}`} onClick={toggle}>
            {verb}
          </Button>
        }
      >
        <div className="flex items-center gap-2.5">
          <SiteIcon url={site} />
          <div className="min-w-0">
            <span className="font-medium">{placeName(site)}</span> {isBlocked && <Badge tone="danger">Blocked</Badge>}
            <p className="text-muted text-xs">
              {open.includes(site) ? `Open, with ${countOf(tools.get(site)?.length ?? 0, "tool")}` : "Not open"}
              {grants > 0 && ` · ${countOf(grants, "grant")}`}
            </p>
            {twin && !all.blockedSites.includes(twin) && (
              <TwinOffer twin={twin} isNew={!blockedAtFirst.includes(site)} />
            )}
          </div>
        </div>
      </Row>
    );
  }
  return (
    <>
      <p className="text-muted">
        A blocked site is hidden from the chat, other extensions and desktop agents, whatever you have granted them. You
        can still run its tools by hand. Each subdomain and port is a site of its own.
      </p>
      <SiteInput label="Block a site" verb="Block" onSite={(site) => permissions.change(setBlocked(site, true))} />
      {sites.length ? <Rows>{sites.map(row)}</Rows> : <NoRows>The sites of your open tabs appear here.</NoRows>}
    </>
  );
}

export default function SitesSection(): ReactNode {
  return <WhenLoaded stored={permissions}>{(all) => <Sites all={all} />}</WhenLoaded>;
}
