import { Download, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { siteOf } from "../../lib/screens/client/groups";
import { openTabs } from "../../lib/screens/client/tabs";
import { editing } from "../../lib/screens/recipes/editing";
import type { TableRead } from "../../lib/screens/recipes/table-saver";
import { TableSaver } from "../../lib/screens/recipes/table-saver";
import { downloadTable } from "../../lib/screens/sheets/export";
import { SCROLL } from "../../lib/shared/protocol/tables";
import { countOf } from "../../lib/shared/util/format";
import { isWebUrl } from "../../lib/shared/util/web-tabs";
import { Button, IconButton } from "../ui/Button";
import { Failure, useAttempt } from "../ui/feedback";
import { useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";

const ROWS_SHOWN = 8;

function FirstRows({ columns, rows }: TableRead): ReactNode {
  const cell = "max-w-48 truncate px-2 py-1 text-left";
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls it sideways.
    <section tabIndex={0} aria-label="The first rows" className="shrink-0 overflow-x-auto rounded-lg border text-xs">
      <table className="min-w-full">
        <thead className="bg-raised">
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col" className={`${cell} font-medium`}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows.slice(0, ROWS_SHOWN).entries()].map(([number, row]) => (
            <tr key={number} className="border-t">
              {columns.map((column, index) => (
                <td key={column} className={cell}>
                  {row[index]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Extent({ read: { rows, unread }, saver }: { read: TableRead; saver: TableSaver }): ReactNode {
  const count = countOf(rows.length, "row");
  if (!unread) return <Notice title={`Read ${count}.`}>The page shows no sign of more.</Notice>;
  const buttons = unread.next ? { "Read all rows": () => saver.read(unread.next) } : undefined;
  return (
    <Notice tone="warning" title={`Read ${count}, which isn't the whole table.`} buttons={buttons}>
      {unread.why}
    </Notice>
  );
}

function Saving({ saver, onClose }: { saver: TableSaver; onClose(): void }): ReactNode {
  const { read, busy, problem } = useStore(saver.state);
  const [failure, attempt] = useAttempt();
  useEffect(() => {
    void saver.read();
    return () => saver.stop();
  }, [saver]);
  const download = (format: "xlsx" | "csv"): void =>
    attempt(read && downloadTable(read.name, read.columns, read.rows, format));
  function saveAsRecipe(): void {
    editing.update({ draft: saver.toDraft() });
    onClose();
  }
  const progress = busy?.count ? `Read ${countOf(busy.count, "row")} so far…` : "Reading the table…";
  return (
    <>
      {busy && (
        <Notice busy tone="accent" buttons={{ Stop: () => saver.stop() }}>
          {busy.with === "pointing" ? "Click it on the page. The page won't get that click." : progress}
        </Notice>
      )}
      <Failure reason={problem ?? failure} />
      {read && (
        <>
          <h3 className="wrap-anywhere font-medium">{read.name}</h3>
          {!busy && <Extent read={read} saver={saver} />}
          <FirstRows {...read} />
          <div className="flex flex-wrap gap-1">
            <Button variant="primary" icon={Download} disabled={!!busy} onClick={() => download("xlsx")}>
              Download XLSX
            </Button>
            <Button disabled={!!busy} onClick={() => download("csv")}>
              Download CSV
            </Button>
            <Button variant="quiet" disabled={!!busy} onClick={saveAsRecipe}>
              Save as a recipe
            </Button>
          </div>
        </>
      )}
      <fieldset className="flex min-w-0 flex-col gap-1.5 rounded-lg bg-raised p-2">
        <legend className="float-left text-muted text-xs">
          {read ? "Is it another table, or are there more rows?" : "You can also show Tabwire where it is."}
        </legend>
        <div className="flex flex-wrap gap-1">
          <Button small onClick={() => saver.pointAtTable()}>
            Point at the table
          </Button>
          <Button small disabled={!read} onClick={() => saver.pointAtNext()}>
            Point at its Next button
          </Button>
          <Button small disabled={!read} onClick={() => saver.read(SCROLL)}>
            Scroll to its end
          </Button>
        </div>
      </fieldset>
    </>
  );
}

/** Reads the table in the active tab, with no model. */
export default function SaveTable({ onClose }: { onClose(): void }): ReactNode {
  const { active } = useStore(openTabs());
  const [saver, setSaver] = useState<TableSaver>();
  if (!saver && active && isWebUrl(active.url)) setSaver(new TableSaver(active));
  return (
    <div className="mx-auto flex h-full max-w-2xl flex-col gap-2 overflow-y-auto p-2">
      <div className="flex items-center gap-1">
        <h2 className="min-w-0 flex-1 truncate font-medium">Save a table{saver && ` from ${siteOf(saver.tab.url)}`}</h2>
        <IconButton autoFocus icon={X} label="Close" onClick={onClose} />
      </div>
      {saver ? <Saving saver={saver} onClose={onClose} /> : <Notice>Go to the web page that has the table.</Notice>}
    </div>
  );
}
