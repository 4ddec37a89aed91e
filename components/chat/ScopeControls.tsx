import { UserRound, Wrench } from "lucide-react";
import { memo, type ReactNode, useId, useState, useSyncExternalStore } from "react";
import { permissions } from "../../lib/data/policy/permissions";
import { openSites } from "../../lib/screens/approvals/sites";
import type { Session } from "../../lib/screens/chat/answer/session";
import { chatHub } from "../../lib/screens/chat/calls/hub";
import { chatSees } from "../../lib/screens/chat/composer/current-tab";
import type { Selection } from "../../lib/screens/chat/format";
import { allowedTools, MAX_TOOLS } from "../../lib/screens/chat/request/scope";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { allRoles, roles } from "../../lib/screens/chat/settings/roles";
import { siteOf } from "../../lib/screens/client/groups";
import { openOptions } from "../../lib/screens/client/options";
import { openTabs } from "../../lib/screens/client/tabs";
import { sourceOf } from "../../lib/shared/protocol/contract";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { toggled } from "../ui/fields";
import { useStore } from "../ui/hooks";
import { onDemand } from "../ui/on-demand";
import { SiteIcon } from "../ui/SiteIcon";
import { Option, Popover } from "./Popover";

const ModelPicker = onDemand(() => import("./ModelPicker"));

const KINDS = { all: "All tabs", tab: "This tab", sites: "Chosen sites", none: "No tools" } as const;

/** Which tools the model gets, and in which role. */
export default memo(function ScopeControls({ session }: { session: Session }): ReactNode {
  const group = useId();
  const selection = useSyncExternalStore(session.subscribe, () => session.get().chat.selection);
  const roleId = useSyncExternalStore(session.subscribe, () => session.get().chat.roleId);
  const lists = useStore(chatHub());
  const tabs = useStore(openTabs());
  const { tools, status } = lists;
  useStore(permissions);
  const { model } = useStore(chatModel());
  const [showsModels, setShowsModels] = useState(false);
  const known = allRoles(useStore(roles).value);
  const role = known.find(({ id }) => id === roleId);

  const allowedBy = (one: Selection) => allowedTools(tools, { selection: one, role, tabId: tabs.active?.id });
  const count = allowedBy(selection).length;
  const bySite = Map.groupBy(
    allowedBy({ kind: "all" }).flatMap((tool) => sourceOf(tool) ?? []),
    ({ origin }) => origin,
  );
  const open = openSites(lists, tabs).filter(chatSees);
  const chosen = selection.kind === "sites" ? selection.origins : [];
  const select = (next: Selection): void => session.amend({ selection: next });
  const toggle = (origin: string): void =>
    select({ kind: "sites", origins: toggled(chosen, origin, !chosen.includes(origin)) });
  const kindOption = (next: Selection, aside?: number): ReactNode => (
    <Option
      type="radio"
      name={`${group}-tools`}
      checked={selection.kind === next.kind}
      onChange={() => select(next)}
      aside={aside}
    >
      {KINDS[next.kind]}
    </Option>
  );
  const place = selection.kind === "sites" ? countOf(chosen.length, "site") : KINDS[selection.kind];
  const summary = selection.kind === "none" || status === "connecting" ? place : `${place} · ${countOf(count, "tool")}`;
  return (
    <>
      <Popover icon={Wrench} label="Which tools" summary={summary} isMarked={selection.kind !== "all"}>
        {kindOption({ kind: "all" }, allowedBy({ kind: "all" }).length)}
        {kindOption({ kind: "tab" }, allowedBy({ kind: "tab" }).length)}
        {kindOption({ kind: "sites", origins: [] })}
        {selection.kind === "sites" &&
          [...new Set([...open, ...chosen])].sort().map((origin) => (
            <Option
              key={origin}
              type="checkbox"
              checked={chosen.includes(origin)}
              onChange={() => toggle(origin)}
              aside={bySite.get(origin)?.length ?? (open.includes(origin) ? undefined : "closed")}
            >
              <SiteIcon url={bySite.get(origin)?.[0]?.url ?? origin} />
              <span title={origin} className="truncate">
                {siteOf(origin)}
              </span>
            </Option>
          ))}
        {kindOption({ kind: "none" })}
        <div className="px-2 pb-1 text-muted text-xs empty:hidden">
          {status === "failed" && <p>Tabwire's background worker isn't answering, so this list may be old.</p>}
          {selection.kind === "sites" && !chosen.length && (
            <p>
              {open.length ? "Tick the sites that this chat is for." : "Open a site in a tab, and it appears here."}
            </p>
          )}
          {(selection.kind === "tab" || selection.kind === "sites") && (
            <p>
              The model is told to keep to this choice. Built-in tools can still reach other tabs, under your
              permissions.
            </p>
          )}
          {role && role.tools !== "all" && <p>The role “{role.name}” narrows these.</p>}
          {count > MAX_TOOLS && <p>The model gets the {MAX_TOOLS} likeliest, and can search the rest.</p>}
        </div>
      </Popover>
      <Popover
        icon={UserRound}
        label="Role and model"
        summary={role?.name ?? (roleId ? "Deleted role" : (model?.model ?? ""))}
        isMarked={!!roleId}
        onToggle={setShowsModels}
      >
        {showsModels && <ModelPicker />}
        {[undefined, ...known].map((one) => (
          <Option
            key={one?.id ?? ""}
            type="radio"
            name={`${group}-role`}
            checked={one?.id === roleId}
            onChange={() => session.amend({ roleId: one?.id })}
          >
            <span className="truncate">{one?.name ?? "No role"}</span>
          </Option>
        ))}
        <div className="mt-1 flex flex-wrap border-t pt-1">
          <Button small variant="quiet" onClick={() => openOptions("roles")}>
            Edit roles
          </Button>
          <Button small variant="quiet" onClick={() => openOptions("prompts")}>
            Edit prompts
          </Button>
          <Button small variant="quiet" onClick={() => openOptions("models")}>
            Model options
          </Button>
        </div>
      </Popover>
    </>
  );
});
