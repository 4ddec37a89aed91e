import { Download, History } from "lucide-react";
import { memo, type ReactNode, useDeferredValue, useMemo, useState } from "react";
import type { LogEntry } from "../../../lib/data/log/entries";
import { downloadWithoutSecrets } from "../../../lib/screens/backup/scrub";
import { control } from "../../../lib/screens/client/control";
import { session } from "../../../lib/screens/inspect/session";
import { tabOf } from "../../../lib/screens/inspect/sources";
import {
  concernsTab,
  exportEvents,
  type Filter,
  filterEvents,
  mergeEvents,
  SHOWN,
} from "../../../lib/screens/inspect/timeline";
import { activityLog, codeOf } from "../../../lib/screens/log/reader";
import { countOf } from "../../../lib/shared/util/format";
import { ActivityRow } from "../../activity/ActivityRow";
import { Button } from "../../ui/Button";
import { SearchInput, Select } from "../../ui/fields";
import { useStore } from "../../ui/hooks";
import { EmptyState, Notice, WaitingState } from "../../ui/Notice";
import { Paged } from "../../ui/Paged";
import { ClientPicker } from "../common/ClientPicker";
import { type InspectorProps, Page, useStoreInSight } from "../common/parts";
import { CallActions } from "./CallActions";
import { ChangeRow } from "./ChangeRow";

// A page can change its tools several times a second, and only the new rows need drawing.
const MemoChangeRow = memo(ChangeRow);
const CallRow = memo(
  ({ call, outcome, showEntry }: { call: LogEntry; outcome: string } & Pick<InspectorProps, "showEntry">) => (
    <ActivityRow entry={call} outcome={outcome} actions={() => <CallActions call={call} showEntry={showEntry} />} />
  ),
);

/** Every client's calls from the activity log, among the changes seen since the inspector opened. */
export default function TimelineView({ tabId, showEntry }: InspectorProps): ReactNode {
  const catalog = useStoreInSight(session().catalog);
  const log = useStoreInSight(activityLog());
  const { workerStartedAt } = useStore(control());
  const [chosen, setChosen] = useState<Filter>({ shown: "all", client: "", query: "" });
  const filter = useDeferredValue(chosen);
  const change = (part: Partial<Filter>): void => setChosen({ ...chosen, ...part });

  const all = useMemo(
    () =>
      mergeEvents(
        log.entries.filter(concernsTab(catalog, tabId)),
        (call) => codeOf(call, workerStartedAt),
        catalog.changes.filter((one) => tabId === undefined || tabOf(one) === tabId),
      ),
    [log, catalog, tabId, workerStartedAt],
  );
  const events = useMemo(() => filterEvents(all, filter), [all, filter]);
  if (!log.loaded) return <WaitingState>Loading…</WaitingState>;
  return (
    <Page>
      {log.problem && <Notice tone="danger">{log.problem}</Notice>}
      <div className="flex flex-wrap items-center gap-2">
        <div className="flex flex-3 basis-48">
          <SearchInput
            label="Search the timeline"
            value={chosen.query}
            onChange={({ target }) => change({ query: target.value })}
          />
        </div>
        <Select
          aria-label="Show"
          className="flex-1 basis-36"
          value={chosen.shown}
          onChange={({ target }) => change({ shown: target.value as Filter["shown"] })}
          options={Object.entries(SHOWN)}
        />
        <ClientPicker
          clients={log.entries.map(({ client }) => client)}
          value={chosen.client}
          onChange={(client) => change({ client })}
        />
        <Button
          icon={Download}
          disabled={!events.length}
          onClick={() => downloadWithoutSecrets("tabwire-timeline.json", exportEvents(events))}
        >
          Export
        </Button>
      </div>
      {all.length ? (
        <p className="text-muted text-xs">
          {events.length < all.length && `${events.length.toLocaleString("en")} of `}
          {countOf(all.length, "event")}, newest first
        </p>
      ) : (
        <EmptyState icon={History} title="Nothing has happened yet">
          Run a tool or reload a page. Every client's calls appear here, and so do tools as they come, go and change.
        </EmptyState>
      )}
      {events.length > 0 && (
        <section aria-label="Events" className="flex flex-col divide-y overflow-hidden rounded-xl border">
          <Paged key={JSON.stringify(filter)} items={events} pageSize={100}>
            {(event) =>
              "change" in event ? (
                <MemoChangeRow key={event.id} change={event.change} showEntry={showEntry} />
              ) : (
                <CallRow key={event.id} call={event.call} outcome={event.outcome} showEntry={showEntry} />
              )
            }
          </Paged>
        </section>
      )}
    </Page>
  );
}
