import type { ReactNode } from "react";
import { scheduleInWords } from "../../lib/screens/runs/timing";
import type { RunProposal } from "../../lib/shared/protocol/control";
import { countOf } from "../../lib/shared/util/format";
import { RowsPreview } from "./RowsPreview";

/** What starting a run, or going on with one, would send. */
export default function ProposedRun({ inputSchema, rows, unfit, schedule }: RunProposal): ReactNode {
  return (
    <>
      {schedule && <p className="font-medium">{scheduleInWords(schedule)}, until you switch it off.</p>}
      <p className="text-muted">
        It runs {rows.length === 1 ? "with nobody watching" : `once for each of ${countOf(rows.length, "row")}`}, also
        while this panel is closed.
        {unfit > 0 && ` ${countOf(unfit, "more row")} won't run, for a value that is missing or doesn't fit.`}
      </p>
      <RowsPreview rows={rows} schema={inputSchema} />
    </>
  );
}
