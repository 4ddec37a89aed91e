import { MousePointerClick, SearchX } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useContext, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { type Entry, entriesOf } from "../../lib/screens/client/entries";
import { groupEntries, searchGroups } from "../../lib/screens/client/groups";
import { personHub } from "../../lib/screens/client/person";
import { openTabs } from "../../lib/screens/client/tabs";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { SearchInput } from "../ui/fields";
import { pressed, useStore } from "../ui/hooks";
import { EmptyState, WaitingState } from "../ui/Notice";
import { SelectScreen } from "../ui/screen-context";
import { beginTools } from "./begin-tools";
import { ConnectionNotice } from "./ConnectionNotice";
import { EntryDetail } from "./EntryDetail";
import { NoTools } from "./NoTools";
import { ReloadNotice } from "./ReloadNotice";
import { isEntry, PANEL_LAYOUT } from "./rows";
import { ToolTree, type ToolTreeHandle } from "./ToolTree";

/** The list, and the chosen entry: over it in a side panel, beside it in a wide tab. */
export default function ToolsScreen(): ReactNode {
  const hub = personHub();
  const state = useStore(hub);
  const tabs = useStore(openTabs());
  const selectScreen = useContext(SelectScreen);
  const [query, setQuery] = useState("");
  const [chosen, setChosen] = useState<Entry>();
  const list = useRef<ToolTreeHandle>(null);
  const search = useRef<HTMLInputElement>(null);

  const entries = useMemo(() => entriesOf(state), [state]);
  const groups = useMemo(() => groupEntries(entries, tabs), [entries, tabs]);
  const found = useMemo(() => searchGroups(groups, query), [groups, query]);
  const tree = useMemo(() => found.map((group) => ({ ...group, children: group.entries })), [found]);
  const listed = chosen && entries.find((entry) => entry.key === chosen.key);
  // The newest definition is the one to keep showing if the entry leaves the list.
  if (listed && listed !== chosen) setChosen(listed);
  const isSearching = query.trim() !== "";
  const isLive = state.status === "connected";

  function onSearchKey(event: KeyboardEvent): void {
    const first = found[0]?.entries[0];
    if (pressed(event, "Enter") && isSearching) setChosen(first);
    else if (pressed(event, "ArrowDown")) list.current?.focus(first?.key);
    else return;
    event.preventDefault();
  }
  function back(): void {
    flushSync(() => setChosen(undefined));
    (list.current ?? search.current)?.focus();
  }
  function clearSearch(): void {
    setQuery("");
    search.current?.focus();
  }
  return (
    <div className="flex h-full flex-col">
      <ConnectionNotice hub={hub} />
      {isLive && <ReloadNotice />}
      <div className="relative flex min-h-0 flex-1">
        <div className={`flex w-full flex-col md:w-88 md:shrink-0 md:border-r ${chosen ? "max-md:invisible" : ""}`}>
          <search className="flex p-2">
            <SearchInput
              ref={search}
              label="Search tools"
              value={query}
              onChange={(event) => setQuery(event.target.value)}
              onKeyDown={onSearchKey}
            />
            <span aria-live="polite" className="sr-only">
              {isSearching && countOf(found.flatMap((group) => group.entries).length, "result")}
            </span>
          </search>
          {state.status === "connecting" && <WaitingState>Looking for tools…</WaitingState>}
          {isLive && !isSearching && !groups[0]?.isActive && (
            <NoTools
              tab={tabs.active}
              brief={!!groups[0]?.source}
              onWanted={(wanted) => beginTools(wanted, selectScreen)}
            />
          )}
          {isLive && isSearching && !found.length && (
            <EmptyState
              icon={SearchX}
              title="Nothing matches"
              action={<Button onClick={clearSearch}>Clear search</Button>}
            >
              Search looks at names, descriptions and sites. Try fewer words.
            </EmptyState>
          )}
          {found.length > 0 && (
            <ToolTree
              ref={list}
              layout={PANEL_LAYOUT}
              tree={tree}
              query={query}
              selectedPath={chosen ? [chosen] : []}
              onSelect={(node) => isEntry(node) && setChosen(node)}
            />
          )}
        </div>
        <div className={`min-w-0 flex-1 max-md:absolute max-md:inset-0 ${chosen ? "" : "max-md:hidden"}`}>
          {chosen ? (
            <EntryDetail
              key={chosen.key}
              hub={hub}
              entry={chosen}
              tab={tabs.tabs.get(chosen.source?.tabId ?? -1)}
              isListed={listed !== undefined}
              onBack={back}
            />
          ) : (
            found.length > 0 && (
              <EmptyState icon={MousePointerClick} title="Choose a tool">
                Fill in its arguments and run it in its own tab.
              </EmptyState>
            )
          )}
        </div>
      </div>
    </div>
  );
}
