import type { ReactNode } from "react";
import { type FormEvent, useCallback, useEffect, useState } from "react";
import { readPicture } from "../../lib/data/runs/database";
import { manage, steerRun } from "../../lib/screens/runs/actions";
import { adviceFor, labelOfRow } from "../../lib/screens/runs/words";
import type { Row, Run } from "../../lib/shared/runs/format";
import { isSafeToRetry } from "../../lib/shared/runs/format";
import { cellText, hasFailed } from "../../lib/shared/runs/report";
import { fitsItsTool, headingFor, propertiesOf } from "../../lib/shared/runs/values";
import { RowValues } from "../approvals/RowsPreview";
import { OutcomeBadge } from "../result/OutcomeView";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { ConfirmNotice, Failure, useAttempt } from "../ui/feedback";
import { Field } from "../ui/fields";
import { LongText } from "../ui/LongText";
import { useLoaded } from "./hooks";
import { CellInput } from "./parts";

interface RowProps {
  run: Run;
  row: Row;
}

function Picture({ run, row }: RowProps): ReactNode {
  const { value: picture } = useLoaded(useCallback(() => readPicture(run.id, row.row), [run.id, row.row]));
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!picture) return;
    const made = URL.createObjectURL(picture);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [picture]);
  if (!url) return null;
  return (
    <a href={url} target="_blank" rel="noreferrer" title="Open the picture in full size" className="rounded-lg">
      <img
        src={url}
        alt={`The page when row ${row.row} stopped`}
        className="max-h-48 w-full rounded-lg border object-cover object-top"
      />
    </a>
  );
}

function Correction({ run, row, onClose }: RowProps & { onClose(): void }): ReactNode {
  const schema = run.tool.inputSchema;
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [failure, attempt] = useAttempt();
  const retries = !run.schedule && isSafeToRetry(row);
  async function save(): Promise<void> {
    await manage(run.id, "correct", { row: row.row, arguments: { ...row.arguments, ...typed } });
    if (retries) await steerRun(run.id, "retry", [row.row]);
    onClose();
  }
  function submit(event: FormEvent): void {
    event.preventDefault();
    attempt(save());
  }
  return (
    <form ref={focusFirstField} className="flex flex-col gap-2" onSubmit={submit}>
      {Object.keys({ ...propertiesOf(schema), ...row.arguments }).map((name) => (
        <Field key={name} label={headingFor(name, schema)}>
          {(control) => (
            <CellInput
              {...control}
              name={name}
              schema={schema}
              value={typed[name] ?? cellText(row.arguments[name])}
              onText={(text) => setTyped({ ...typed, [name]: text })}
            />
          )}
        </Field>
      ))}
      <Failure reason={failure} />
      <div className="flex flex-wrap gap-2">
        <Button small type="submit" variant="primary">
          {retries ? `Save and ${retryLabel(run).toLowerCase()}` : "Save"}
        </Button>
        <Button small onClick={onClose}>
          Leave it
        </Button>
      </div>
    </form>
  );
}

const focusFirstField = (form: HTMLFormElement | null): void =>
  form?.querySelector<HTMLElement>("input, select, textarea")?.focus();

/** A retry sets a paused run going again. */
const retryLabel = ({ state, trialRow, counts }: Run): string =>
  state === "paused" && !trialRow && counts.waiting ? "Resume" : "Retry";

/** What can be done about a row that isn't done. One that the site may have saved runs again only after a warning. */
function Remedies({ run, row, onCorrect }: RowProps & { onCorrect(): void }): ReactNode {
  const [failure, attempt] = useAttempt();
  const [isAsking, setAsking] = useState(false);
  const advice = run.schedule ? undefined : adviceFor(row);
  const canRetry = fitsItsTool(run, row) && !run.schedule;
  function retry(): void {
    setAsking(false);
    attempt(steerRun(run.id, "retry", [row.row]));
  }
  const buttons: [label: string, isOffered: boolean, act: () => void][] = [
    ["Open the site", !!advice, () => attempt(manage(run.id, "show_tab"))],
    ["Correct it", Object.keys(propertiesOf(run.tool.inputSchema)).length > 0, onCorrect],
    [retryLabel(run) === "Retry" ? "Retry" : "Retry and resume", canRetry && !advice, retry],
    ["Run it again", canRetry && !!advice, () => setAsking(true)],
    ["Mark as done", !run.schedule, () => attempt(manage(run.id, "mark_done", { row: row.row }))],
  ];
  return (
    <>
      {advice && <p className="text-warning">{advice}</p>}
      <div className="flex flex-wrap gap-1.5">
        {buttons.map(
          ([label, isOffered, act]) =>
            isOffered && (
              <Button key={label} small onClick={act}>
                {label}
              </Button>
            ),
        )}
      </div>
      {isAsking && (
        <ConfirmNotice
          title="Have you checked the site?"
          yes="It isn't there: run it"
          no="Not yet"
          onYes={retry}
          onNo={() => setAsking(false)}
        >
          If the site has saved this row, it would get it twice.
        </ConfirmNotice>
      )}
      <Failure reason={failure} />
    </>
  );
}

export function RunRow({ run, row }: RowProps): ReactNode {
  const [isCorrecting, setCorrecting] = useState(false);
  const { status, message, result } = row;
  const isFailed = hasFailed(row);
  return (
    <li aria-label={`Row ${row.row}`} className="flex flex-col gap-1.5 px-2.5 py-2">
      <div className="flex items-center justify-between gap-2">
        <span className="font-medium">Row {row.row.toLocaleString("en")}</span>
        {status === "waiting" ? <Badge>{labelOfRow(status)}</Badge> : <OutcomeBadge outcome={{ status }} />}
      </div>
      {message && (
        <p className={status === "refused" ? "text-danger" : isFailed ? "" : "text-muted"}>
          <LongText text={status === "refused" ? `The site refused it: “${message}”` : message} first={300} />
        </p>
      )}
      {isFailed && isCorrecting ? (
        <Correction run={run} row={row} onClose={() => setCorrecting(false)} />
      ) : (
        <>
          <RowValues values={row.arguments} schema={run.tool.inputSchema} />
          {isFailed && <Remedies run={run} row={row} onCorrect={() => setCorrecting(true)} />}
        </>
      )}
      {result && (
        <p className="rounded-lg bg-raised px-2 py-1 text-xs">
          <LongText text={result} first={300} />
        </p>
      )}
      {row.hasPicture && <Picture run={run} row={row} />}
    </li>
  );
}
