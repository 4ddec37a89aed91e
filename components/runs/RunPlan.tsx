import type { ReactNode } from "react";
import { useCallback, useMemo, useState } from "react";
import { beginRun } from "../../lib/screens/runs/actions";
import type { RunTool } from "../../lib/screens/runs/place";
import { openRun } from "../../lib/screens/runs/place";
import type { Mapping, PlannedRow } from "../../lib/screens/runs/plan";
import { planRows, unmapped } from "../../lib/screens/runs/plan";
import type { Conventions } from "../../lib/shared/runs/format";
import { headingFor, matchColumns } from "../../lib/shared/runs/values";
import type { Sheet } from "../../lib/shared/sheets/sheet";
import { countOf } from "../../lib/shared/util/format";
import { RowsPreview } from "../approvals/RowsPreview";
import { Button } from "../ui/Button";
import { Failure, useAttempt } from "../ui/feedback";
import { Notice, WaitingState } from "../ui/Notice";
import { Paged } from "../ui/Paged";
import { Columns } from "./Columns";
import { useLoaded } from "./hooks";
import { Question, Subheading } from "./parts";

const SHOWN_BAD_ROWS = 5;

const QUESTIONS = [
  {
    about: "dateOrder",
    text: "How does this sheet write dates?",
    options: [
      { value: "day first", label: "Day first", sample: "03/04/2027 is 3 April" },
      { value: "month first", label: "Month first", sample: "03/04/2027 is March 4" },
    ],
  },
  {
    about: "decimalMark",
    text: "How does this sheet write numbers?",
    options: [
      { value: ".", label: "With a decimal point", sample: "1,250 is over a thousand, and 1.250 is one and a quarter" },
      { value: ",", label: "With a decimal comma", sample: "1.250 is over a thousand, and 1,250 is one and a quarter" },
    ],
  },
] as const;

const REPEAT_OPTIONS = [
  { value: true, label: "Leave them out" },
  { value: false, label: "Run them again", sample: "The site may then have them twice." },
];

function BadRows({ rows }: { rows: PlannedRow[] }): ReactNode {
  const bad = useMemo(() => [...rows.entries()].filter(([, { problem }]) => problem), [rows]);
  if (!bad.length) return null;
  return (
    <Notice tone="warning" title={`${countOf(bad.length, "row")} won't run`}>
      <div className="flex flex-col gap-1 text-ink">
        <Paged items={bad} pageSize={SHOWN_BAD_ROWS}>
          {([index, { line, problem }]) => (
            <p key={index}>
              Row {index + 1} (line {line} of the sheet): {problem}
            </p>
          )}
        </Paged>
      </div>
      <p className="mt-1 text-xs">Mend the sheet and choose it again, or start now and correct them afterwards.</p>
    </Notice>
  );
}

/** A sheet on its way to a run: its columns, what must be asked, what won't run, and the start. */
export function RunPlan({ tool, sheet }: { tool: RunTool; sheet: Sheet }): ReactNode {
  const schema = tool.inputSchema;
  const [mapping, setMapping] = useState<Mapping>(() => ({ columns: matchColumns(schema, sheet.columns), fixed: {} }));
  const [conventions, setConventions] = useState<Conventions>({});
  const [skipsRepeats, setSkipsRepeats] = useState<boolean>();
  const [isStarting, setStarting] = useState(false);
  const [failure, attempt] = useAttempt();
  const missing = unmapped(schema, mapping).map((name) => headingFor(name, schema));
  const isMapped = !missing.length && Object.keys(mapping.columns).length > 0;
  const plan = useLoaded(
    useCallback(
      async (signal: AbortSignal) => (isMapped ? planRows(tool, sheet, mapping, conventions, signal) : []),
      [isMapped, tool, sheet, mapping, conventions],
    ),
  );
  const all = plan.value;
  const rows = useMemo(() => (all ?? []).filter(({ isRepeat }) => !(skipsRepeats && isRepeat)), [all, skipsRepeats]);
  const fitting = useMemo(() => rows.flatMap((row) => (row.problem ? [] : [row.arguments])), [rows]);
  const repeats = all?.filter(({ isRepeat }) => isRepeat).length ?? 0;
  const isAsking = rows.some(({ asks }) => asks);
  const isUnanswered = isAsking || (repeats > 0 && skipsRepeats === undefined);
  const canStart = !plan.isStale && !isUnanswered && !isStarting && fitting.length > 0;

  function start(tryFirst: boolean): void {
    setStarting(true);
    const skip = all?.flatMap(({ isRepeat }, index) => (skipsRepeats && isRepeat ? index + 1 : []));
    const starting = beginRun(tool, { rows: all?.map(({ cells }) => cells), skip, tryFirst, ...conventions });
    attempt(starting.then(openRun).finally(() => setStarting(false)));
  }
  return (
    <>
      <Subheading>Which column holds each value?</Subheading>
      <Columns schema={schema} sheet={sheet} mapping={mapping} onChange={setMapping} />
      {!isMapped && (
        <Notice>Choose a column{missing.length > 0 && ` for ${new Intl.ListFormat("en").format(missing)}`}.</Notice>
      )}
      {QUESTIONS.map(({ about, text, options }) => {
        const example = rows.find(({ asks }) => asks === about)?.problem;
        if (!example && !conventions[about]) return null;
        const onChoose = (answer: string): void => setConventions({ ...conventions, [about]: answer });
        return (
          <Question
            key={about}
            text={`${example ?? ""} ${text}`}
            options={[...options]}
            chosen={conventions[about]}
            onChoose={onChoose}
          />
        );
      })}
      {repeats > 0 && (
        <Question
          text={`An earlier run has sent ${repeats.toLocaleString("en")} of these rows, or may have, or is still to.`}
          options={REPEAT_OPTIONS}
          chosen={skipsRepeats}
          onChoose={setSkipsRepeats}
        />
      )}
      {!isAsking && <BadRows rows={all ?? []} />}
      {!isAsking && fitting.length > 0 && <Subheading>What will be entered</Subheading>}
      {!isAsking && <RowsPreview rows={fitting} schema={schema} />}
      {plan.isStale && isMapped && !rows.length && <WaitingState>Checking the rows…</WaitingState>}
      <div className="sticky -bottom-4 -mx-3 mt-auto -mb-4 flex flex-col gap-2 border-t bg-surface px-3 py-2">
        <Failure title="It didn't start" reason={failure ?? plan.problem} />
        <div className="flex flex-wrap gap-2">
          <Button variant="primary" disabled={!canStart} onClick={() => start(false)}>
            {isStarting
              ? "Starting…"
              : `Run ${fitting.length && !isAsking ? countOf(fitting.length, "row") : "the rows"}`}
          </Button>
          {(isAsking || fitting.length !== 1) && (
            <Button disabled={!canStart} onClick={() => start(true)}>
              Try the first row
            </Button>
          )}
        </div>
        <p className="text-muted text-xs">
          {isUnanswered ? "Answer the question above first." : "Rows are entered for real, also the one that you try."}
        </p>
      </div>
    </>
  );
}
