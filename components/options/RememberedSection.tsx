import { type ReactNode, useState } from "react";
import { forgetSites, type RememberedSite, rememberedSites } from "../../lib/data/remembered/sites";
import { settings } from "../../lib/data/storage/settings";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { SiteIcon } from "../ui/SiteIcon";
import { NoRows, Row, Rows, WhenLoaded } from "../ui/sections";
import { RememberSites } from "./RememberSites";

function Site({ site: { origin, seen, tools } }: { site: RememberedSite }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const action = (
    <Button small aria-label={`Forget ${origin}`} onClick={() => forgetSites((site) => site.origin === origin)}>
      Forget
    </Button>
  );
  return (
    <Row action={action}>
      <p className="flex items-center gap-2 font-medium">
        <SiteIcon url={origin} />
        <span className="min-w-0">{origin}</span>
      </p>
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary className="cursor-pointer text-muted">
          {countOf(tools.length, "tool")}, last seen {seen}
        </summary>
        <ul className="mt-1 flex flex-col gap-1.5">
          {isOpen &&
            tools.map(({ name, description, url }) => (
              <li key={name} className="wrap-anywhere">
                <span className="font-mono">{name}</span> {description}
                <div className="text-muted">{url}</div>
              </li>
            ))}
        </ul>
      </details>
    </Row>
  );
}

function Sites({ sites, isOn }: { sites: RememberedSite[]; isOn: boolean }): ReactNode {
  if (!sites.length)
    return (
      <NoRows>
        {isOn ? "None yet. Sites appear here as you visit ones that offer tools." : "Nothing is remembered."}
      </NoRows>
    );
  return (
    <>
      <Button className="self-start" onClick={() => forgetSites(() => true)}>
        Forget all
      </Button>
      <Rows>
        {sites.map((site) => (
          <Site key={site.origin} site={site} />
        ))}
      </Rows>
    </>
  );
}

export default function RememberedSection(): ReactNode {
  return (
    <WhenLoaded stored={settings}>
      {({ rememberSites }) => (
        <div className="flex flex-col gap-3">
          <RememberSites isOn={rememberSites} />
          <WhenLoaded stored={rememberedSites}>{(sites) => <Sites sites={sites} isOn={rememberSites} />}</WhenLoaded>
        </div>
      )}
    </WhenLoaded>
  );
}
