import { History } from "lucide-react";
import { type ReactNode, useDeferredValue, useState } from "react";
import type { LogEntry } from "../../lib/data/log/entries";
import { control } from "../../lib/screens/client/control";
import { activityLog, codeOf } from "../../lib/screens/log/reader";
import { matches } from "../../lib/screens/log/wording";
import { countOf } from "../../lib/shared/util/format";
import { SearchInput } from "../ui/fields";
import { useStore } from "../ui/hooks";
import { EmptyState, Notice, WaitingState } from "../ui/Notice";
import { Paged } from "../ui/Paged";
import { ActivityRow } from "./ActivityRow";

interface ActivityListProps {
  /** Leaves out the calls that a screen isn't about. */
  only?: (entry: LogEntry) => boolean;
  /** Buttons beside the search field, for the calls that it has left in the list. */
  toolbar?: (shown: LogEntry[]) => ReactNode;
  /** Buttons inside an opened call. */
  actions?: (entry: LogEntry) => ReactNode;
}

/** Every client's calls, newest first and live. */
export function ActivityList({ only, toolbar, actions }: ActivityListProps): ReactNode {
  const { entries, loaded, problem } = useStore(activityLog());
  const { workerStartedAt } = useStore(control());
  const [typed, setTyped] = useState("");
  const query = useDeferredValue(typed.trim());
  if (!loaded) return <WaitingState>Loading…</WaitingState>;

  const all = only ? entries.filter(only) : entries;
  const shown = query ? all.filter((entry) => matches(entry, codeOf(entry, workerStartedAt), query)) : all;
  return (
    <div className="flex flex-col gap-2">
      {problem && <Notice tone="danger">{problem}</Notice>}
      <div className="flex flex-wrap items-center gap-2">
        <div className="flex flex-1 basis-48">
          <SearchInput label="Search the calls" value={typed} onChange={({ target }) => setTyped(target.value)} />
        </div>
        {toolbar?.(shown)}
      </div>
      {!all.length && !problem && (
        <EmptyState icon={History} title="No calls yet">
          Each call appears here, whether you, the chat, an extension or a desktop agent makes it.
        </EmptyState>
      )}
      {all.length > 0 && (
        <p className="text-muted text-xs">
          {query && `${shown.length.toLocaleString("en")} of `}
          {countOf(all.length, "call")}
          {!shown.length && ". Try a client, a site, a tool or an outcome."}
        </p>
      )}
      {shown.length > 0 && (
        <section aria-label="Calls" className="flex flex-col divide-y overflow-hidden rounded-xl border">
          <Paged key={query} items={shown} pageSize={100}>
            {(entry) => (
              <ActivityRow key={entry.id} entry={entry} outcome={codeOf(entry, workerStartedAt)} actions={actions} />
            )}
          </Paged>
        </section>
      )}
    </div>
  );
}
