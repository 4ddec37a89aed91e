import { ChevronDown, ChevronRight, Circle, CircleCheck } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import { type Column, cellOf, fieldsOf, type Row, textOf } from "../../lib/screens/table/rows";
import { shorten } from "../../lib/shared/util/format";
import { IconButton } from "../ui/Button";
import { JsonTree } from "../ui/JsonTree";
import { LongText } from "../ui/LongText";
import { Paged } from "../ui/Paged";

interface TableRowProps {
  number: number;
  row: Row;
  columns: Column[];
  isChosen: boolean;
  onChoose?(): void;
}

/** Longer text gives way to the other columns. It is whole in the row's details. */
const SHORT_TEXT = 20;

function Cell({ text, isNumeric }: { text: string; isNumeric: boolean }): ReactNode {
  const isLong = text.length > SHORT_TEXT && !(isNumeric && text.length < 2 * SHORT_TEXT);
  return (
    <td className={`px-2 ${isLong ? "" : "whitespace-nowrap"} ${isNumeric ? "text-right tabular-nums" : ""}`}>
      {isLong ? <span className="my-1 line-clamp-2 min-w-24">{shorten(text, 200)}</span> : text}
    </td>
  );
}

export const TableRow = memo(function TableRow({ number, row, columns, isChosen, onChoose }: TableRowProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <tr className={`border-t ${isChosen ? "bg-accent-soft" : ""}`}>
        <td className="whitespace-nowrap pl-0.5">
          {onChoose && (
            <IconButton
              icon={isChosen ? CircleCheck : Circle}
              label={`Choose row ${number}`}
              aria-pressed={isChosen}
              className="align-middle -outline-offset-2"
              onClick={onChoose}
            />
          )}
          <IconButton
            icon={isOpen ? ChevronDown : ChevronRight}
            label={`Details of row ${number}`}
            aria-expanded={isOpen}
            className="align-middle -outline-offset-2"
            onClick={() => setOpen(!isOpen)}
          />
        </td>
        {columns.map((column) => (
          <Cell key={column.index} text={textOf(cellOf(row, column))} isNumeric={column.isNumeric} />
        ))}
      </tr>
      {isOpen && (
        <tr className="bg-raised">
          <td colSpan={columns.length + 1} className="p-0">
            <div className="sticky left-0 flex w-[100cqw] flex-col gap-1.5 px-3 py-2">
              <Paged items={fieldsOf(row, columns)} pageSize={100}>
                {([label, value], index) => (
                  <dl key={index}>
                    <dt className="text-muted text-xs">{shorten(label, 200)}</dt>
                    <dd>
                      {typeof value === "object" && value ? (
                        <JsonTree value={value} />
                      ) : (
                        <LongText text={String(value)} />
                      )}
                    </dd>
                  </dl>
                )}
              </Paged>
            </div>
          </td>
        </tr>
      )}
    </>
  );
});
