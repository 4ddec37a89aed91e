import { MousePointerClick, SearchX } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useContext, useDeferredValue, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { askForTools } from "../../../lib/screens/client/make-tools";
import { openTabs } from "../../../lib/screens/client/tabs";
import { selection } from "../../../lib/screens/inspect/selection";
import { session } from "../../../lib/screens/inspect/session";
import { type InspectedSource, sourcesOfTab } from "../../../lib/screens/inspect/sources";
import { buildTree, pathTo, searchTree, type TreeNode } from "../../../lib/screens/inspect/tree";
import { NoTools } from "../../tools/NoTools";
import { ReloadNotice } from "../../tools/ReloadNotice";
import { ToolTree, type ToolTreeHandle } from "../../tools/ToolTree";
import { SearchInput } from "../../ui/fields";
import { pressed, useStore } from "../../ui/hooks";
import { EmptyState } from "../../ui/Notice";
import { ScreenInSight } from "../../ui/screen-context";
import { type InspectorProps, useStoreInSight, WhenInspected } from "../common/parts";
import { Detail } from "./Detail";
import { INSPECTOR_LAYOUT } from "./rows";

const sourceOfRow = (node: TreeNode): InspectedSource | undefined => ("source" in node ? node.source : undefined);
const isApp = (source?: InspectedSource): boolean => source?.meta?.app !== undefined;

/** The tree, and the chosen row: beside it, or over it where the window is narrow. */
export default function ToolsView({ tabId }: InspectorProps): ReactNode {
  const { sources } = useStoreInSight(session().catalog);
  const tabs = useStore(openTabs());
  const { key, visits } = useStore(selection);
  const [typed, setTyped] = useState("");
  const query = useDeferredValue(typed);
  const list = useRef<ToolTreeHandle>(null);
  const inScope = useMemo(() => sourcesOfTab(sources, tabId), [sources, tabId]);
  const tree = useMemo(() => buildTree(inScope, tabs), [inScope, tabs]);
  const found = useMemo(() => searchTree(tree, query), [tree, query]);

  const path = useMemo(() => pathTo(tree, key), [tree, key]);
  const listed = path.at(-1);
  // A row's details stay on screen after it leaves the tree, so that reloading a page loses nothing.
  const [last, setLast] = useState<{ node: TreeNode; tabId?: number }>();
  if (listed && (listed !== last?.node || tabId !== last.tabId)) setLast({ node: listed, tabId });
  const chosen = listed ?? (last && last.node.key === key && last.tabId === tabId ? last.node : undefined);

  // An app runs inside the result that opened it, so that row stays mounted while an app's tool is selected.
  const [opener, setOpener] = useState<{ node: TreeNode; visits: number }>();
  const isInApp = chosen && isApp(sourceOfRow(chosen));
  if (chosen && !isInApp && (chosen !== opener?.node || visits !== opener.visits)) setOpener({ node: chosen, visits });
  const openerOrigin = opener && sourceOfRow(opener.node)?.origin;
  const keepsOpener = (isInApp || !chosen) && inScope.some((source) => isApp(source) && source.origin === openerOrigin);
  const mounted = [...(opener && keepsOpener ? [opener] : []), ...(chosen ? [{ node: chosen, visits }] : [])];
  const isInSight = useContext(ScreenInSight);

  function back(): void {
    flushSync(() => selection.update({ key: undefined }));
    list.current?.focus();
  }
  function onSearchKey(event: KeyboardEvent): void {
    if (!pressed(event, "ArrowDown")) return;
    event.preventDefault();
    list.current?.focus();
  }
  const hasSites = inScope.some(({ origin }) => origin);
  return (
    <WhenInspected>
      <div className="relative flex h-full">
        <div
          className={`flex w-full flex-col sm:w-2/5 sm:max-w-104 sm:shrink-0 sm:border-r ${chosen ? "max-sm:invisible" : ""}`}
        >
          <ReloadNotice />
          <search className="flex p-2">
            <SearchInput
              label="Search tools"
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
              onKeyDown={onSearchKey}
            />
          </search>
          {!hasSites && !query && (
            <NoTools tab={tabId ? tabs.tabs.get(tabId) : tabs.active} brief={tree.length > 0} onWanted={askForTools} />
          )}
          {query && !found.length && (
            <EmptyState icon={SearchX} title="Nothing matches">
              Search looks at names, descriptions and sites. Try fewer words.
            </EmptyState>
          )}
          {found.length > 0 && (
            <ToolTree
              ref={list}
              layout={INSPECTOR_LAYOUT}
              tree={found}
              query={query}
              selectedPath={path}
              visits={visits}
              onSelect={(node) => selection.update({ key: node.key })}
            />
          )}
        </div>
        <div className={`relative min-w-0 flex-1 max-sm:absolute max-sm:inset-0 ${chosen ? "" : "max-sm:invisible"}`}>
          {mounted.map(({ node, visits: visit }) => (
            <div key={`${node.key} ${visit}`} inert={node !== chosen} className="absolute inset-0 inert:invisible">
              <ScreenInSight value={isInSight && node === chosen}>
                <Detail node={node} isListed={node !== chosen || !!listed} isShown={node === chosen} onBack={back} />
              </ScreenInSight>
            </div>
          ))}
          {!chosen && tree.length > 0 && (
            <EmptyState icon={MousePointerClick} title="Choose a tool">
              See how it was registered and what a model gets, and run it in its own tab.
            </EmptyState>
          )}
        </div>
      </div>
    </WhenInspected>
  );
}
