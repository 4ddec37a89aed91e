import { ScanSearch, Settings } from "lucide-react";
import { type ReactNode, useEffect, useId, useState } from "react";
import { firstFrame } from "../../lib/screens/client/first-frame";
import { onToolsWanted } from "../../lib/screens/client/make-tools";
import { openInspector, openOptions } from "../../lib/screens/client/options";
import { editing } from "../../lib/screens/recipes/editing";
import { leaveRuns, runsPlace } from "../../lib/screens/runs/place";
import { ApprovalOverlay } from "../approvals/ApprovalOverlay";
import { beginTools } from "../tools/begin-tools";
import { IconButton } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { onDemand } from "../ui/on-demand";
import { SelectScreen } from "../ui/screen-context";
import { ScreenPanels, screenInUrl } from "../ui/screens";
import { Tabs } from "../ui/Tabs";
import { SCREENS } from "./screens";

const StorageProblems = onDemand(() => import("../ui/StorageProblems"));
const ConnectedClients = onDemand(() => import("./ConnectedClients"));
const NewViewNotice = onDemand(() => import("../views/NewViewNotice"));

export function SidePanel(): ReactNode {
  const group = useId();
  const [selected, select] = useState(screenInUrl(SCREENS).id);
  useEffect(() => onToolsWanted((wanted) => beginTools(wanted, select)), []);
  useEffect(() => {
    void firstFrame.then(() => import("../../lib/screens/recipes/kept-draft")).then(({ keepDraft }) => keepDraft());
  }, []);
  const hasDraft = !!useStore(editing).draft;
  useEffect(() => {
    if (!hasDraft) return;
    leaveRuns();
    select("recipes");
  }, [hasDraft]);
  useEffect(() => runsPlace.subscribe(() => runsPlace.get().place && select("recipes")), []);
  return (
    <div className="flex h-dvh flex-col">
      <header className="flex h-11 shrink-0 items-center justify-between gap-1 border-b px-2 max-[22rem]:[&_[role=tab]]:px-1! max-[24rem]:[&_[role=tab]]:px-2 max-[30rem]:[&_[role=tab]_svg]:hidden">
        <h1 className="sr-only">Tabwire</h1>
        <Tabs group={group} label="Screens" tabs={SCREENS} selected={selected} onSelect={select} />
        <div className="flex items-center">
          <ConnectedClients />

          <IconButton icon={ScanSearch} label="Open the inspector" onClick={openInspector} />
          <IconButton icon={Settings} label="Options" onClick={() => openOptions()} />
        </div>
      </header>
      <main className="flex min-h-0 flex-1 flex-col">
        <StorageProblems className="max-h-[40%] shrink-0 overflow-y-auto p-2" />
        <NewViewNotice screen={selected} onOpen={() => select("views")} />
        <div className="relative min-h-0 flex-1">
          <ApprovalOverlay>
            <SelectScreen value={select}>
              <ScreenPanels group={group} screens={SCREENS} selected={selected}>
                {({ Content }) => <Content />}
              </ScreenPanels>
            </SelectScreen>
          </ApprovalOverlay>
        </div>
      </main>
    </div>
  );
}
