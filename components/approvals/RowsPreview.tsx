import type { ReactNode } from "react";
import { Fragment, useState } from "react";
import { cellText } from "../../lib/shared/runs/report";
import { headingFor } from "../../lib/shared/runs/values";
import { redact } from "../../lib/shared/schema/redact";
import { countOf, shorten } from "../../lib/shared/util/format";
import type { JsonObject } from "../../lib/shared/util/json";
import { Button } from "../ui/Button";
import { VisibleText } from "./VisibleText";

const FIRST_ROWS = 3;
const MORE_ROWS = 100;
const SHOWN_LENGTH = 200;

function Cell({ text }: { text: string }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  return (
    <dd className="whitespace-pre-wrap">
      <VisibleText text={isWhole ? text : shorten(text, SHOWN_LENGTH)} />
      {!isWhole && text.length > SHOWN_LENGTH && (
        <Button small variant="quiet" onClick={() => setWhole(true)}>
          Show all {countOf(text.length, "character")}
        </Button>
      )}
    </dd>
  );
}

/** One row's values under their names, without its secrets. */
export function RowValues({ values, schema }: { values: JsonObject; schema: JsonObject }): ReactNode {
  return (
    <dl className="grid grid-cols-[fit-content(40%)_minmax(0,1fr)] items-baseline gap-x-2 empty:hidden">
      {Object.entries(redact(values, schema) as JsonObject).map(([name, value]) => (
        <Fragment key={name}>
          <dt className="text-muted text-xs">
            <VisibleText text={shorten(headingFor(name, schema), 80)} />
          </dt>
          <Cell text={typeof value === "boolean" ? (value ? "Yes" : "No") : cellText(value)} />
        </Fragment>
      ))}
    </dl>
  );
}

/** The first rows of a run that hasn't started, with the rest a click away. */
export function RowsPreview({ rows, schema }: { rows: JsonObject[]; schema: JsonObject }): ReactNode {
  const [shown, setShown] = useState(FIRST_ROWS);
  if (!rows.some((values) => Object.keys(values).length)) return null;
  return (
    <div>
      <ul aria-label="Rows to run" className="divide-y rounded-lg border">
        {rows.slice(0, shown).map((values, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: rows have no identity but their place
          <li key={index} className="px-2.5 py-1.5">
            <RowValues values={values} schema={schema} />
          </li>
        ))}
      </ul>
      {rows.length > shown && (
        <Button small variant="quiet" className="mt-1" onClick={() => setShown(shown + MORE_ROWS)}>
          Show more ({countOf(rows.length - shown, "row")} left)
        </Button>
      )}
    </div>
  );
}
