import { type ReactNode, useId, useMemo, useState } from "react";
import { control } from "../../../lib/screens/client/control";
import { callsTo, estimateTokens, registrationOf } from "../../../lib/screens/inspect/facts";
import { session } from "../../../lib/screens/inspect/session";
import { type InspectedSource, toEntry } from "../../../lib/screens/inspect/sources";
import { activityLog, codeOf } from "../../../lib/screens/log/reader";
import { clientText, stateOfEntry } from "../../../lib/screens/log/wording";
import { labelOf } from "../../../lib/screens/results/outcome-words";
import type { ListedItem } from "../../../lib/shared/protocol/inspect";
import { writtenOutputSchema } from "../../../lib/shared/protocol/output";
import { countOf, formatDuration, shorten } from "../../../lib/shared/util/format";
import { Facts } from "../../approvals/Facts";
import { EntryRunner } from "../../runner/EntryRunner";
import { EntryBadges } from "../../tools/EntryBadges";
import { CopyButton } from "../../ui/CopyButton";
import { useStore } from "../../ui/hooks";
import { LongText } from "../../ui/LongText";
import { TabPanel, Tabs } from "../../ui/Tabs";
import { JsonBlock, useStoreInSight } from "../common/parts";
import { AsSent } from "./AsSent";

const PARTS = [
  { id: "run", label: "Run" },
  { id: "definition", label: "Definition" },
  { id: "model", label: "As a model gets it" },
] as const;

interface ItemProps {
  source: InspectedSource;
  item: ListedItem;
}

function ItemFacts({ source, item }: ItemProps): ReactNode {
  const { entries, loaded } = useStoreInSight(activityLog());
  const { workerStartedAt } = useStore(control());
  const calls = callsTo(entries, source, item);
  const [last] = calls;
  const lastCall = last && [
    new Date(last.time).toLocaleString(),
    clientText(last.client),
    labelOf(stateOfEntry(last, codeOf(last, workerStartedAt))),
    ...(last.ms === undefined ? [] : [formatDuration(last.ms)]),
  ];
  return (
    <Facts
      facts={{
        "Hub name": (
          <span className="-my-1 flex items-center gap-1">
            <code className="min-w-0 text-xs">{item.address}</code>
            <CopyButton label="Copy its hub name" text={item.address} />
          </span>
        ),
        Through: registrationOf(source, item.via),
        Size: item.kind === "tool" && `About ${countOf(estimateTokens(item), "token")}`,
        Calls: loaded && `${calls.length ? calls.length.toLocaleString("en") : "None"} in the activity log`,
        "Last call": lastCall?.join(" · "),
      }}
    />
  );
}

/** `children` go between its facts and its parts. */
export function ItemDetail({
  source,
  item,
  isListed,
  children,
}: ItemProps & { isListed: boolean; children: ReactNode }): ReactNode {
  const group = useId();
  const [part, setPart] = useState<(typeof PARTS)[number]["id"]>("run");
  const entry = useMemo(() => toEntry(source, item), [source, item]);
  const { inputSchema } = item.definition;
  const outputSchema = writtenOutputSchema(item.definition);
  const written = { "Input schema": inputSchema, "Output schema": outputSchema, "Hints, as written": item.givenHints };
  return (
    <>
      <div className="-mt-2 flex flex-col gap-1">
        <div className="flex flex-wrap items-center gap-1 empty:hidden">
          {entry.title && <span className="mr-1 font-medium">{shorten(entry.title, 200)}</span>}
          <EntryBadges entry={entry} />
        </div>
        <p className="text-muted">
          <LongText text={entry.description || "No description"} first={400} />
        </p>
      </div>
      <ItemFacts source={source} item={item} />
      {children}
      <div className="border-t pt-3 *:flex-wrap">
        <Tabs
          small
          group={group}
          label="Parts"
          tabs={entry.kind === "tool" ? PARTS : PARTS.slice(0, 2)}
          selected={part}
          onSelect={setPart}
        />
      </div>
      <TabPanel group={group} id={part} className="flex flex-col gap-2">
        {part === "run" && <EntryRunner hub={session().hub} entry={entry} via={item.via} disabled={!isListed} />}
        {part === "definition" && (
          <>
            {Object.entries(written).map(
              ([label, value]) => value !== undefined && <JsonBlock key={label} label={label} value={value} />,
            )}
            <JsonBlock label="As MCP clients list it" value={entry.listed} />
          </>
        )}
        {part === "model" && entry.kind === "tool" && <AsSent tool={entry.listed} />}
      </TabPanel>
    </>
  );
}
