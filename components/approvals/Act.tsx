import { type ReactNode, useMemo } from "react";
import type { ShownAct } from "../../lib/screens/approvals/acts";
import { fieldsOf } from "../../lib/screens/approvals/fields";
import { countOf, shorten } from "../../lib/shared/util/format";
import { CodeText } from "./CodeText";
import { VisibleText } from "./VisibleText";

/** Text from a page or a model, on its own background. With quotation marks alone, the text could fake their end. */
export function Quoted({ text, length = 80 }: { text: string; length?: number }): ReactNode {
  return (
    <q className="rounded bg-hover box-decoration-clone px-0.5">
      <VisibleText text={shorten(text.trim().replace(/[ \n]+/g, " "), length)} />
    </q>
  );
}

export function ActName({ act: { verb, value, preposition, name } }: { act: ShownAct }): ReactNode {
  return (
    <>
      {verb}
      {value && " "}
      {value && <Quoted text={value} />}
      {preposition && ` ${preposition}`}
      {verb && name && " "}
      {name && <Quoted text={name} />}
    </>
  );
}

const Cut = ({ children }: { children: ReactNode }): ReactNode => (
  <span className="block w-fit rounded bg-warning-soft px-1 text-warning text-xs">Cut: {children} under Details</span>
);

/** An act's values, as labelled fields. */
export function ActValues({ act: { note, code, values } }: { act: ShownAct }): ReactNode {
  const { fields, isCut } = useMemo(() => fieldsOf(values), [values]);
  return (
    <>
      {note && (
        <p>
          <VisibleText text={shorten(note.replace(/\s+/g, " "), 240)} />
        </p>
      )}
      {code !== undefined && <CodeText code={code} />}
      {fields.length > 0 && (
        <dl className="space-y-0.5">
          {fields.map(({ label, text, cut }, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: two keys can give one label
            <div key={index} className="flex flex-wrap items-baseline gap-x-2">
              <dt className="min-w-16 max-w-full shrink-0 text-muted text-xs">
                <VisibleText text={label} />
              </dt>
              <dd className="min-w-0 grow basis-32 whitespace-pre-wrap border-l-2 pl-1.5">
                {text ? <VisibleText text={text} /> : <i className="text-muted">Empty</i>}
                {cut > 0 && <Cut>{countOf(cut, "more character")}</Cut>}
              </dd>
            </div>
          ))}
        </dl>
      )}
      {isCut && <Cut>more fields</Cut>}
    </>
  );
}
