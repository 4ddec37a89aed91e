import { Download, FileSpreadsheet } from "lucide-react";
import type { DragEvent, ReactNode } from "react";
import { useRef, useState } from "react";
import type { StoredFile } from "../../lib/data/files/database";
import { listFiles, readBlob } from "../../lib/data/files/database";
import { downloadBlankSheet } from "../../lib/screens/runs/actions";
import type { RunTool } from "../../lib/screens/runs/place";
import type { SheetSource } from "../../lib/screens/runs/plan";
import { whenOf } from "../../lib/screens/runs/words";
import { isSheetName } from "../../lib/screens/sheets/kinds";
import { readPastedCells, readSheet } from "../../lib/screens/sheets/read";
import { headingFor, propertiesOf } from "../../lib/shared/runs/values";
import { shorten } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { FilePicker } from "../ui/FilePicker";
import { Failure, useAttempt } from "../ui/feedback";
import { AreaField, SelectField } from "../ui/labelled";
import { useLoaded } from "./hooks";

const sourceOfFile = (file: File): SheetSource => ({
  name: file.name,
  read: (choices) => readSheet(file, file.name, choices),
});

const sourceOfStored = ({ id, name }: StoredFile): SheetSource => ({
  name,
  read: async (choices) => readSheet(await readBlob(id), name, choices),
});

const loadTables = async (): Promise<StoredFile[]> => (await listFiles()).filter(({ name }) => isSheetName(name));

/** The three ways to rows: a file, pasted cells, and a table that Tabwire has kept. */
export function SheetPicker({ tool, onPick }: { tool: RunTool; onPick(source: SheetSource): void }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const [typed, setTyped] = useState("");
  const [failure, attempt] = useAttempt();
  const tables = useLoaded(loadTables).value ?? [];
  const { inputSchema } = tool;
  const headings = Object.keys(propertiesOf(inputSchema)).map((name) => headingFor(name, inputSchema));
  const pickCells = (text: string): void =>
    onPick({ name: "Pasted cells", read: (choices) => readPastedCells(text, choices) });

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    const [file] = event.dataTransfer.files;
    if (event.type === "drop" && file) onPick(sourceOfFile(file));
  }
  return (
    <fieldset
      aria-label="Rows"
      className="flex grow flex-col gap-3"
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <div
        className={`flex flex-col items-center gap-2 rounded-xl border border-dashed px-3 py-5 text-center ${isOver ? "border-accent bg-accent-soft" : "border-edge"}`}
      >
        <FileSpreadsheet className="size-6 text-muted" />
        <p>Drop an Excel or CSV file here</p>
        <Button variant="primary" onClick={() => picker.current?.click()}>
          Choose a file
        </Button>
        <FilePicker ref={picker} accept=".xlsx,.xlsm,.csv,.tsv,.txt" onPick={([file]) => onPick(sourceOfFile(file))} />
      </div>
      <AreaField
        label="Or paste cells"
        placeholder="Copy them with their headings"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onPaste={({ clipboardData }) => !typed && pickCells(clipboardData.getData("text/plain"))}
      />
      {typed.trim() && (
        <Button small className="self-start" onClick={() => pickCells(typed)}>
          Use these cells
        </Button>
      )}
      {tables.length > 0 && (
        <SelectField
          label="Or take a table that Tabwire has kept"
          value=""
          options={[
            ["", "Choose a table"],
            ...tables.map(({ id, name, savedAt }): [string, string] => [id, `${name} · ${whenOf(savedAt)}`]),
          ]}
          onChange={({ target }) => {
            const table = tables.find(({ id }) => id === target.value);
            if (table) onPick(sourceOfStored(table));
          }}
        />
      )}
      <p className="text-muted">
        Each row gives {shorten(new Intl.ListFormat("en").format(headings), 300)}. Nothing runs until you have seen the
        rows.
      </p>
      <Button small icon={Download} className="self-start" onClick={() => attempt(downloadBlankSheet(tool))}>
        Download a blank sheet
      </Button>
      <Failure reason={failure} />
    </fieldset>
  );
}
