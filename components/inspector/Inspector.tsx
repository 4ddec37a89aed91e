import { Fragment, type ReactNode, useCallback, useEffect, useId, useState } from "react";
import { siteOf } from "../../lib/screens/client/groups";
import { onInspect } from "../../lib/screens/client/options";
import { openTabs } from "../../lib/screens/client/tabs";
import { checks } from "../../lib/screens/inspect/lint/checks";
import { visit } from "../../lib/screens/inspect/selection";
import { session } from "../../lib/screens/inspect/session";
import { sourcesOfTab } from "../../lib/screens/inspect/sources";
import { shorten } from "../../lib/shared/util/format";
import { isWebUrl } from "../../lib/shared/util/web-tabs";
import { ApprovalOverlay } from "../approvals/ApprovalOverlay";
import { ConnectionNotice } from "../tools/ConnectionNotice";
import { Select } from "../ui/fields";
import { onHashChange, useStore } from "../ui/hooks";
import StorageProblems from "../ui/StorageProblems";
import { ScreenPanels, screenInUrl } from "../ui/screens";
import { Tabs } from "../ui/Tabs";
import { FaultCount } from "./common/FaultCount";
import { SCREENS } from "./screens";

const tabInUrl = (): number | undefined => Number(new URLSearchParams(location.search).get("tab")) || undefined;

interface TabPickerProps {
  tabId?: number;
  onChange: (tabId?: number) => void;
}

function TabPicker({ tabId, onChange }: TabPickerProps): ReactNode {
  const tabs = [...useStore(openTabs()).tabs.values()].filter(({ url }) => isWebUrl(url));
  return (
    <Select
      aria-label="Tab to inspect"
      value={tabId ?? ""}
      onChange={({ target }) => onChange(Number(target.value) || undefined)}
    >
      <option value="">All tabs and servers</option>
      {tabs.map(({ id, title, url }) => (
        <option key={id} value={id}>
          {siteOf(url)} · {shorten(title, 60)}
        </option>
      ))}
      {tabId !== undefined && !tabs.some(({ id }) => id === tabId) && (
        <option value={tabId}>A tab that closed or left the web</option>
      )}
    </Select>
  );
}

function FaultsInTab({ tabId }: { tabId?: number }): ReactNode {
  const { reports } = useStore(checks());
  const sources = sourcesOfTab(useStore(session().catalog).sources, tabId);
  return <FaultCount findings={sources.flatMap(({ id }) => reports.get(id)?.findings ?? [])} />;
}

/** In DevTools, `inspectedTabId` fixes it to that tab. */
export function Inspector({ inspectedTabId }: { inspectedTabId?: number }): ReactNode {
  const group = useId();
  const [selected, setSelected] = useState(screenInUrl(SCREENS).id);
  const [chosenTabId, setChosenTabId] = useState(tabInUrl);
  const isPanel = inspectedTabId !== undefined;
  const tabId = inspectedTabId ?? chosenTabId;
  const tabs = SCREENS.map((one) => (one.id === "check" ? { ...one, mark: <FaultsInTab tabId={tabId} /> } : one));
  // A DevTools panel reports itself visible even behind another panel, so it leaves approvals to their own window.
  const Approvals = isPanel ? Fragment : ApprovalOverlay;

  useEffect(() => {
    if (!isPanel)
      history.replaceState(null, "", `${location.pathname}${chosenTabId ? `?tab=${chosenTabId}` : ""}#${selected}`);
  }, [isPanel, chosenTabId, selected]);
  useEffect(() => onHashChange(() => setSelected(screenInUrl(SCREENS).id)), []);
  useEffect(() => onInspect(setChosenTabId), []);
  const showEntry = useCallback((key: string) => {
    visit(key);
    setSelected("tools");
  }, []);

  return (
    <div className="flex h-dvh flex-col">
      <header className="flex shrink-0 flex-wrap items-center gap-x-4 gap-y-1.5 border-b px-2 py-1.5">
        <h1 className={isPanel ? "sr-only" : "flex items-center gap-2 pl-1 font-medium max-lg:sr-only"}>
          <img src="/icon/48.png" alt="" className="size-5" />
          Tabwire inspector
        </h1>
        <div className="max-w-full *:flex-wrap max-sm:*:justify-between max-sm:*:gap-0 max-sm:w-full  max-sm:[&_button]:gap-0.5 max-sm:[&_button]:px-1 max-sm:[&_button]:text-xs max-sm:[&_svg]:hidden">
          <Tabs group={group} label="Views" tabs={tabs} selected={selected} onSelect={setSelected} />
        </div>
        {!isPanel && (
          <div className="ml-auto min-w-40 flex-1 sm:max-w-72">
            <TabPicker tabId={chosenTabId} onChange={setChosenTabId} />
          </div>
        )}
      </header>
      <main className="flex min-h-0 flex-1 flex-col">
        <StorageProblems className="max-h-[40%] shrink-0 overflow-y-auto p-2" />
        <ConnectionNotice hub={session().hub} />
        <div className="relative min-h-0 flex-1">
          <Approvals>
            <ScreenPanels group={group} screens={SCREENS} selected={selected}>
              {({ label, Content }) => (
                <>
                  <h2 className="sr-only">{label}</h2>
                  <Content tabId={tabId} showEntry={showEntry} />
                </>
              )}
            </ScreenPanels>
          </Approvals>
        </div>
      </main>
    </div>
  );
}
