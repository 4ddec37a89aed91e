import { z } from "zod";
import { isSafeToRetry, keyOfTool, Row, Run } from "../../shared/runs/format";
import type { Format } from "../../shared/storage/format";
import { unwrap, wrap } from "../../shared/storage/format";
import type { JsonObject } from "../../shared/util/json";
import { defineDatabase } from "../storage/database";
import { unwrapReadable } from "../storage/problems";

const common = { label: "your runs", version: 1 };

const RUN_FORMAT: Format<Run> = { ...common, schema: Run };
const ROW_FORMAT: Format<Row> = { ...common, schema: Row };

/** What a schedule's last change was from and to. `latest` is what the next time is compared with. */
const Comparison = z.object({ latest: z.string(), before: z.string().optional() });
export type Comparison = z.infer<typeof Comparison>;
const COMPARISON_FORMAT: Format<Comparison> = { ...common, schema: Comparison };

/** `rows` and `pictures` are keyed by run and row. Only the worker writes, but for an import. */
export const RUN_TABLES = ["runs", "rows", "pictures", "comparisons"];

export const runsDatabase = defineDatabase({
  name: "runs",
  label: RUN_FORMAT.label,
  upgrades: [
    (db) => {
      for (const table of RUN_TABLES) db.createObjectStore(table);
    },
  ],
});

const rowsOf = (id: string, from = 1): IDBKeyRange => IDBKeyRange.bound([id, from], [id, Number.POSITIVE_INFINITY]);

/** Newest first. */
export async function listRuns(): Promise<Run[]> {
  const stored = await runsDatabase.read((db) => db.getAll("runs"));
  return unwrapReadable(RUN_FORMAT, stored).sort((a, b) => b.createdAt - a.createdAt);
}

/** In order, starting at the row numbered `from`. */
export async function readRows(id: string, from = 1, count?: number): Promise<Row[]> {
  const stored = await runsDatabase.read((db) => db.getAll("rows", rowsOf(id, from), count));
  return stored.map((one) => unwrap(ROW_FORMAT, one));
}

/** A long run, a part at a time. */
export async function* batchesOfRows(id: string, size: number): AsyncGenerator<Row[]> {
  for (let from = 1; ; ) {
    const rows = await readRows(id, from, size);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    from = last.row + 1;
  }
}

/** By their places in the run, since a skipped row leaves a gap in the numbers. `page` counts from 0. */
export async function readPageOfRows(id: string, page: number, size: number): Promise<Row[]> {
  const key = await runsDatabase.read(async (db) => {
    const first = await db.transaction("rows").store.openKeyCursor(rowsOf(id));
    return (page ? await first?.advance(page * size) : first)?.key;
  });
  return Array.isArray(key) ? readRows(id, Number(key[1]), size) : [];
}

export const countRowsUpTo = (id: string, row: number): Promise<number> =>
  runsDatabase.read((db) => db.count("rows", IDBKeyRange.bound([id, 0], [id, row])));

/** Stores the run and these rows together, and resolves once they are on the disk. Rejects with a `StorageError`. */
export function writeRun(run: Run, rows: Row[] = []): Promise<unknown> {
  const stored = wrap(RUN_FORMAT, run);
  return runsDatabase.write((db) => {
    // A row's start has to outlast a power cut, or the row would be sent again.
    const transaction = db.transaction(["runs", "rows"], "readwrite", { durability: "strict" });
    const writes = rows.map((row) => transaction.objectStore("rows").put(wrap(ROW_FORMAT, row), [run.id, row.row]));
    return Promise.all([...writes, transaction.objectStore("runs").put(stored, run.id), transaction.done]);
  });
}

export const deleteRun = (id: string): Promise<unknown> =>
  runsDatabase.write((db) => {
    const transaction = db.transaction(RUN_TABLES, "readwrite");
    const keyIn = (table: string): string | IDBKeyRange => (table === "rows" || table === "pictures" ? rowsOf(id) : id);
    return Promise.all([
      ...RUN_TABLES.map((table) => transaction.objectStore(table).delete(keyIn(table))),
      transaction.done,
    ]);
  });

export const writePicture = (id: string, row: number, picture: Blob): Promise<unknown> =>
  runsDatabase.write((db) => db.put("pictures", picture, [id, row]));

export async function readPicture(id: string, row: number): Promise<Blob | undefined> {
  const picture: unknown = await runsDatabase.read((db) => db.get("pictures", [id, row]));
  return picture instanceof Blob ? picture : undefined;
}

export const writeComparison = (id: string, comparison: Comparison): Promise<unknown> =>
  runsDatabase.write((db) => db.put("comparisons", wrap(COMPARISON_FORMAT, comparison), id));

export async function readComparison(id: string): Promise<Comparison | undefined> {
  const stored: unknown = await runsDatabase.read((db) => db.get("comparisons", id));
  return stored ? unwrap(COMPARISON_FORMAT, stored) : undefined;
}

const keyOfRow = (args: JsonObject): string =>
  JSON.stringify(Object.entries(args).sort(([a], [b]) => (a < b ? -1 : 1)));

/** Those of these rows that an earlier run of the tool has sent, may have sent, or is still to send. */
export async function findRepeats(
  tool: Pick<Run["tool"], "origin" | "name">,
  rows: JsonObject[],
): Promise<JsonObject[]> {
  const sent = new Set<string>();
  for (const run of await listRuns())
    if (!run.schedule && keyOfTool(run.tool) === keyOfTool(tool))
      for (const row of await readRows(run.id)) if (!isSafeToRetry(row)) sent.add(keyOfRow(row.arguments));
  return sent.size ? rows.filter((args) => sent.has(keyOfRow(args))) : [];
}
