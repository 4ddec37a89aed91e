import { type ReactNode, useState } from "react";
import { addGrant, editPermissions, removeCrossing, removeGrant } from "../../lib/data/policy/edits";
import { permissions } from "../../lib/data/policy/permissions";
import {
  allowedForNow,
  crossingText,
  grantedTool,
  grantText,
  UNKNOWN_OWNER,
  whyGrantIsIdle,
} from "../../lib/screens/approvals/grants";
import { control } from "../../lib/screens/client/control";
import { clientText } from "../../lib/screens/log/wording";
import { CHAT_ID, type Grant, type Permissions, ruleFor, siteGrant } from "../../lib/shared/policy/permissions";
import { SiteInput } from "../approvals/SiteInput";
import { VisibleText } from "../approvals/VisibleText";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { NoRows, Part, Row, Rows, WhenLoaded } from "../ui/sections";
import { ClientField, GrantForm } from "./GrantForm";

/** Allows a client on a site for good, which no approval can. */
function SiteGrantForm({ all }: { all: Permissions }): ReactNode {
  const [client, setClient] = useState(CHAT_ID);
  function allow(origin: string): Promise<void> {
    if (ruleFor(all, client)?.access !== "granted") throw new Error("Choose whom to allow.");
    const whyIdle = whyGrantIsIdle(all, client, origin);
    if (whyIdle) throw new Error(whyIdle);
    return permissions.change(addGrant(siteGrant(client, origin)));
  }
  return (
    <div className="flex max-w-md flex-col gap-2">
      <ClientField label="Who" all={all} value={client} onChange={setClient} />
      <SiteInput label="Site" verb="Allow" onSite={allow} />
    </div>
  );
}

interface GrantRowProps {
  client: string;
  /** Completes the button's name, since there are many alike. */
  what: string;
  onRevoke: () => unknown;
  children: ReactNode;
}

function GrantRow({ client, what, onRevoke, children }: GrantRowProps): ReactNode {
  const who = clientText(ruleFor(useStore(permissions).value, client) ?? { id: client, name: "" });
  return (
    <Row
      action={
        <Button small variant="danger" aria-label={`Revoke ${what} for ${who}`} onClick={onRevoke}>
          Revoke
        </Button>
      }
    >
      {children}
      <bdi className="block text-muted text-xs">{who}</bdi>
    </Row>
  );
}

/** A grant can come from a backup, or outlast a change of its client's sites. */
const IdleNote = ({ why }: { why?: string }): ReactNode =>
  why && <span className="block text-warning text-xs">This does nothing for now. {why}</span>;

const listOr = (rows: ReactNode[], whenEmpty: string): ReactNode =>
  rows.length ? <Rows>{rows}</Rows> : <NoRows>{whenEmpty}</NoRows>;

function Grants({ all }: { all: Permissions }): ReactNode {
  const { byClient } = useStore(allowedForNow());
  // Opened now, so that it is there when a button needs it.
  const { revokeForNow } = control();
  const grantRow = (grant: Grant): ReactNode => (
    <GrantRow
      key={JSON.stringify(grant)}
      client={grant.client}
      what={grantText(grant)}
      onRevoke={() => editPermissions(removeGrant(grant))}
    >
      {grant.owner === "any" ? (
        "Reading and acting"
      ) : (
        <span className="font-medium font-mono">
          <VisibleText text={grantedTool(grant)} />
        </span>
      )}{" "}
      on {grant.origin} {grant.coversRisk && <Badge tone="danger">Even if destructive</Badge>}
      {grant.owner === "tabwire" && <Badge>{grant.tool.includes("@") ? "Until the recipe changes" : "Built in"}</Badge>}
      {grant.owner === "unknown" && <span className="block text-warning text-xs">{UNKNOWN_OWNER}</span>}
      <IdleNote why={whyGrantIsIdle(all, grant.client, grant.origin)} />
    </GrantRow>
  );
  const sites = all.grants.filter(({ owner }) => owner === "any").map(grantRow);
  const tools = all.grants.filter(({ owner }) => owner !== "any").map(grantRow);
  const crossings = all.crossings.map((crossing) => (
    <GrantRow
      key={JSON.stringify(crossing)}
      client={crossing.client}
      what={crossingText(crossing.from, crossing.to)}
      onRevoke={() => editPermissions(removeCrossing(crossing))}
    >
      {crossingText(crossing.from, crossing.to)}
    </GrantRow>
  ));
  const forNow = [...byClient].map(([client, lines]) => (
    <GrantRow key={client} client={client} what="all that is allowed for now" onRevoke={() => revokeForNow(client)}>
      {lines.map((line) => (
        <p key={line}>
          <VisibleText text={line} />
        </p>
      ))}
    </GrantRow>
  ));
  return (
    <>
      <Part
        title="Allowed on a site for good"
        about="The client runs the site's tools, and reads and acts on its pages, unasked. A click can buy or delete. Destructive tools, uploads and data from other sites still ask."
      >
        {sites.length > 0 && <Rows>{sites}</Rows>}
        <SiteGrantForm all={all} />
      </Part>
      <Part title="Tools" about="These run unasked. A grant lapses if its tool later calls itself destructive.">
        {listOr(tools, "None yet. “Always allow” on an approval adds one.")}
      </Part>
      <Part title="Data between sites" about="A client may bring what it read on the first site to the second.">
        {listOr(crossings, "None yet. “Always allow” adds the pairs of sites that its approval shows.")}
      </Part>
      <Part title="For now" about="These end with their chat or connection.">
        {listOr(forNow, "None now. “Allow on this site” on an approval adds one.")}
      </Part>
      <Part title="Grant a tool" about="It will run unasked for that client, with any arguments.">
        <GrantForm all={all} />
      </Part>
    </>
  );
}

export default function GrantsSection(): ReactNode {
  return <WhenLoaded stored={permissions}>{(all) => <Grants all={all} />}</WhenLoaded>;
}
