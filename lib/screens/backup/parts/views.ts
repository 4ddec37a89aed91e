import {
  ENTRIES,
  transact,
  VERSIONS,
  VIEW_FORMAT,
  VIEWS,
  type View,
  viewsDatabase,
} from "../../../data/views/database";
import { deleteViews } from "../../../data/views/edits";
import { asImported, type Entries, NO_ENTRIES } from "../../../data/views/entries";
import {
  ENTRIES_FORMAT,
  entryRows,
  VERSION_FORMAT,
  type Version,
  versionRows,
  viewRows,
} from "../../../data/views/rows";
import { unwrap, wrap } from "../../../shared/storage/format";
import { isObject } from "../../../shared/util/json";
import { COPY_MARK } from "../comparer";
import { at, damageAt, type ExportContext, eachOf, type Part, unwrapEach } from "../part";
import { mergeRows, type Table, whyUnreadable } from "./rows";

interface WholeView {
  view: View;
  /** In the order in which `view` lists them. */
  versions: Version[];
  entries: Entries;
}

const TABLES = [VIEWS, VERSIONS, ENTRIES];

/** All of a view that can be read. */
function loadView(key: string, note: ExportContext["note"] = () => {}): Promise<WholeView | undefined> {
  return viewsDatabase.read(async (db) => {
    const transaction = db.transaction(TABLES);
    const view = await viewRows.find(transaction, key);
    if (!view) return undefined;
    const orNote = <T>(what: string, reading: Promise<T>): Promise<T | undefined> =>
      reading.catch((error) => {
        note(`${what} the view “${view.title}” is left out, because ${whyUnreadable(error)}.`);
        return undefined;
      });
    const [entries = NO_ENTRIES, found] = await Promise.all([
      orNote("What you entered in", entryRows.get(transaction, key)),
      Promise.all(
        view.versions.map(({ number }) => orNote(`Version ${number} of`, versionRows.get(transaction, [key, number]))),
      ),
    ]);
    const versions = found.filter((version) => version !== undefined);
    if (!versions.length) return undefined;
    return { view: { ...view, versions: view.versions.filter((_, index) => found[index]) }, versions, entries };
  });
}

/** An imported view isn't marked as new. */
const addViews = (views: WholeView[]): Promise<void> =>
  transact(async (transaction) => {
    for (const { view, versions, entries } of views) {
      await transaction.objectStore(VIEWS).add(wrap(VIEW_FORMAT, { ...view, call: undefined }), view.key);
      await entryRows.put(transaction, view.key, asImported(entries));
      for (const [index, version] of versions.entries())
        await versionRows.put(transaction, [view.key, view.versions[index]?.number ?? 0], version);
    }
  });

const VIEW_TABLE: Table<WholeView> = {
  ids: async () => (await viewsDatabase.read((db) => db.getAllKeys(VIEWS))).map(String),
  load: loadView,
  idOf: ({ view }) => view.key,
  contentOf: ({ versions }) => versions,
  copyOf: (whole, key) => ({ ...whole, view: { ...whole.view, key, title: `${whole.view.title} (${COPY_MARK})` } }),
  add: addViews,
  remove: deleteViews,
};

function readView(row: unknown): WholeView {
  if (!isObject(row)) throw damageAt([], "it must be an object");
  const view = at(["scene"], () => unwrap(VIEW_FORMAT, row.scene));
  const versions = at(["versions"], () => unwrapEach(VERSION_FORMAT, row.versions));
  const listed = new Set(view.versions.map(({ number }) => number));
  if (listed.size !== versions.length || listed.size !== view.versions.length)
    throw damageAt(["versions"], "these are not the versions that its view lists");
  return { view, versions, entries: at(["entries"], () => unwrap(ENTRIES_FORMAT, row.entries)) };
}

export const viewsPart: Part = {
  id: "views",
  title: "Views",
  tables: TABLES,
  async save({ note }) {
    const rows: unknown[] = [];
    for (const key of await VIEW_TABLE.ids()) {
      const whole = await loadView(key, note).catch((error) =>
        note(`A view is left out, because ${whyUnreadable(error)}.`),
      );
      if (whole)
        rows.push({
          scene: wrap(VIEW_FORMAT, whole.view),
          versions: whole.versions.map((version) => wrap(VERSION_FORMAT, version)),
          entries: wrap(ENTRIES_FORMAT, whole.entries),
        });
    }
    return rows;
  },
  read(saved) {
    const views = eachOf(saved, readView);
    return (pending) => mergeRows(VIEW_TABLE, views, pending);
  },
};
