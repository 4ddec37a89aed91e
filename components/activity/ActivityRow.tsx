import type { ReactNode } from "react";
import type { LogEntry } from "../../lib/data/log/entries";
import { readableJson } from "../../lib/screens/approvals/visible-text";
import { placeName } from "../../lib/screens/approvals/wording";
import { clientText, decisionText, stateOfEntry } from "../../lib/screens/log/wording";
import { countOf, formatDuration, shorten } from "../../lib/shared/util/format";
import { parseJson } from "../../lib/shared/util/json";
import { ArgumentsText } from "../approvals/ArgumentsText";
import { ClientName } from "../approvals/ClientName";
import { Facts } from "../approvals/Facts";
import { VisibleText } from "../approvals/VisibleText";
import { OutcomeBadge, OutcomeView } from "../result/OutcomeView";
import { Badge } from "../ui/Badge";
import { EventRow } from "./EventRow";

function Details({ entry, outcome }: { entry: LogEntry; outcome: string }): ReactNode {
  const { time, client, address, arguments: args, cutFrom } = entry;
  const parsed = parseJson(args);
  return (
    <>
      <OutcomeView outcome={stateOfEntry(entry, outcome)} />
      <Facts
        facts={{
          Time: new Date(time).toLocaleString(),
          Client: <ClientName client={client} />,
          "Asked for": (
            <span className="font-mono text-xs">
              <VisibleText text={address} />
            </span>
          ),
          Decision: decisionText(entry),
          "Error code": entry.outcome !== "ok" && entry.outcome,
        }}
      />
      {args === "{}" ? (
        <p className="text-muted">No arguments.</p>
      ) : (
        <ArgumentsText text={parsed === undefined ? args : readableJson(parsed)} />
      )}
      {cutFrom && (
        <p className="text-muted text-xs">The log keeps only the start of {countOf(cutFrom, "character")}.</p>
      )}
    </>
  );
}

interface ActivityRowProps {
  entry: LogEntry;
  outcome: string;
  actions?: (entry: LogEntry) => ReactNode;
}

export function ActivityRow({ entry, outcome, actions }: ActivityRowProps): ReactNode {
  const { time, client, kind, origin, tool, address, ms } = entry;
  const status = (
    <>
      {kind !== "tool" && <Badge>{kind}</Badge>}
      {ms !== undefined && formatDuration(ms)}
      <OutcomeBadge outcome={stateOfEntry(entry, outcome)} />
    </>
  );
  const note = (
    <>
      <bdi>{clientText(client)}</bdi>
      {origin && ` on ${placeName(origin)}`}
    </>
  );
  return (
    <EventRow name={<VisibleText text={shorten(tool ?? address, 200)} />} status={status} note={note} time={time}>
      {() => (
        <>
          <Details entry={entry} outcome={outcome} />
          {actions && <div className="flex flex-wrap gap-2 empty:hidden">{actions(entry)}</div>}
        </>
      )}
    </EventRow>
  );
}
