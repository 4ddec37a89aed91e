import type { ReactNode } from "react";
import { useCallback } from "react";
import { readComparison } from "../../lib/data/runs/database";
import { manage } from "../../lib/screens/runs/actions";
import type { ChangedLine } from "../../lib/screens/runs/difference";
import { changedLines } from "../../lib/screens/runs/difference";
import { whenOf } from "../../lib/screens/runs/words";
import type { Run } from "../../lib/shared/runs/format";
import { Badge, TONES } from "../ui/Badge";
import { Failure, useAttempt } from "../ui/feedback";
import { Checkbox } from "../ui/fields";
import { LongText } from "../ui/LongText";
import { Paged } from "../ui/Paged";
import { useLoaded } from "./hooks";
import { Subheading } from "./parts";

const SHOWN_LINES = 20;
const SHOWN_TIMES = 5;

async function lastChangeOf(id: string): Promise<ChangedLine[]> {
  const { before, latest = "" } = (await readComparison(id)) ?? {};
  return before === undefined ? [] : changedLines(before, latest);
}

function LastChange({ id, at }: { id: string; at: number }): ReactNode {
  const { value: lines, problem } = useLoaded(
    useCallback(() => lastChangeOf(id), [id]),
    at,
  );
  return (
    <section aria-label="What changed" className="flex flex-col gap-1">
      <Subheading>What changed on {whenOf(at)}</Subheading>
      <Failure reason={problem} />
      {lines?.length === 0 && <p className="text-muted">Only its blank lines.</p>}
      <Paged items={lines ?? []} pageSize={SHOWN_LINES}>
        {({ isAdded, text }, index) => (
          <p
            key={index}
            className={`flex items-baseline gap-2 rounded-md px-2 py-1 ${TONES[isAdded ? "success" : "danger"]}`}
          >
            <span className="w-7 shrink-0 font-medium text-xs">{isAdded ? "Now" : "Was"}</span>
            <span className="min-w-0">
              <LongText text={text} first={300} />
            </span>
          </p>
        )}
      </Paged>
    </section>
  );
}

/** What a schedule has found, newest first. */
export function ScheduleHistory({ run: { id, schedule, ignoresChanges } }: { run: Run }): ReactNode {
  const [failure, attempt] = useAttempt();
  const history = schedule?.history ?? [];
  const change = history.find(({ changed }) => changed);
  return (
    <>
      <Checkbox
        label="Tell me when it changes"
        checked={!ignoresChanges}
        onChange={({ target }) => attempt(manage(id, "tell_changes", { isOn: target.checked }))}
      />
      <Failure reason={failure} />
      {change && <LastChange id={id} at={change.at} />}
      <section aria-label="History" className="flex flex-col gap-1.5">
        <Subheading>History</Subheading>
        {!history.length && <p className="text-muted">It hasn't run yet.</p>}
        <Paged items={history} pageSize={SHOWN_TIMES}>
          {({ at, changed, message }) => (
            <div key={at} className="flex flex-wrap items-center justify-between gap-x-2">
              {whenOf(at)}
              {message ? (
                <Badge tone="warning">Failed</Badge>
              ) : (
                <Badge tone={changed ? "accent" : "success"}>{changed ? "Changed" : "Done"}</Badge>
              )}
              {message && <p className="w-full text-muted text-xs">{message}</p>}
            </div>
          )}
        </Paged>
      </section>
    </>
  );
}
