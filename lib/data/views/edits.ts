import type { ClientLabel } from "../../shared/protocol/control";
import { head } from "../../shared/util/format";
import {
  BY_CLIENT,
  currentNumber,
  ENTRIES,
  readableViews,
  type Transaction,
  transact,
  VERSIONS,
  VIEWS,
  type View,
  viewsDatabase,
} from "./database";
import { allOf, type Element } from "./elements";
import { type Action, applyAction, carryOver, NO_ENTRIES, type Shown } from "./entries";
import { ViewError } from "./errors";
import { KEPT_VERSIONS, MAX_BYTES_PER_CLIENT, MAX_VIEWS_PER_CLIENT } from "./limits";
import { applyPatches, type Patch, withValue } from "./patch";
import { entryRows, type Version, versionRows, viewRows } from "./rows";

const SEARCHED_CHARACTERS = 2000;

export type Address = Pick<View, "key" | "sceneId" | "read"> & { client: ClientLabel };

const bytesOf = (version: Version): number => new Blob([JSON.stringify(version)]).size;
const versionsBelow = (key: string, number: number): IDBKeyRange =>
  IDBKeyRange.bound([key], [key, number], false, true);

function wordsOf({ elements }: Version): string {
  const texts = allOf(elements).flatMap((element) => [
    "label" in element ? element.label : undefined,
    ["text", "markdown", "diagram"].includes(element.kind) && "content" in element ? element.content : undefined,
  ]);
  return head(texts.filter(Boolean).join(" "), SEARCHED_CHARACTERS);
}

async function checkRoom(transaction: Transaction, view: View): Promise<void> {
  const rows = await transaction.objectStore(VIEWS).index(BY_CLIENT).getAll(view.client.id);
  const all = [...readableViews(rows).filter(({ key }) => key !== view.key), view];
  const bytes = all.flatMap(({ versions }) => versions).reduce((sum, version) => sum + version.bytes, 0);
  if (all.length <= MAX_VIEWS_PER_CLIENT && bytes <= MAX_BYTES_PER_CLIENT) return;
  const limit = all.length > MAX_VIEWS_PER_CLIENT ? `${MAX_VIEWS_PER_CLIENT} saved views` : "256 MB of saved views";
  throw new ViewError(
    "view_limit",
    `This client is at the limit of ${limit}, so nothing changed. Some have to be deleted on the Views screen first.`,
  );
}

/** Saves `version` as the last one that `view` lists. */
async function save(transaction: Transaction, view: Omit<View, "title" | "words" | "updatedAt">, version: Version) {
  const saved: View = { ...view, title: version.title, words: wordsOf(version), updatedAt: Date.now() };
  await checkRoom(transaction, saved);
  await versionRows.put(transaction, [view.key, currentNumber(saved)], version);
  await viewRows.put(transaction, view.key, saved);
  return saved;
}

const readSoFar = (view: View | undefined, { read }: Address): string[] => [
  ...new Set([...(view?.read ?? []), ...read]),
];

async function addVersion(transaction: Transaction, address: Address, version: Version, copyOf?: number) {
  const { key } = address;
  const old = await viewRows.find(transaction, key);
  const time = Date.now();
  const added = { number: old ? currentNumber(old) + 1 : 1, time, bytes: bytesOf(version), copyOf };
  const versions = [...(old?.versions ?? []), added].slice(-KEPT_VERSIONS);
  await transaction.objectStore(VERSIONS).delete(versionsBelow(key, versions[0]?.number ?? 0));

  const { ended, ...entries } = (await entryRows.find(transaction, key)) ?? NO_ENTRIES;
  const blank = { ...entries, drafts: {}, values: {} };
  // What was typed into a form is for that form alone, sent or not.
  const wasForm = old && (ended || (await versionRows.get(transaction, [key, currentNumber(old)])).isForm);
  const carried = carryOver(wasForm ? blank : entries, version.elements, withValue(version.elements));
  await entryRows.put(transaction, key, version.isForm ? blank : carried);

  const call = copyOf ? undefined : { time, reason: "drawn" as const };
  const marks = { tags: old?.tags ?? [], isStarred: !!old?.isStarred, isArchived: !call && !!old?.isArchived };
  const kept = { ...marks, read: readSoFar(old, address), isBrought: undefined };
  return save(transaction, { ...address, ...kept, versions, revision: (old?.revision ?? 0) + 1, call }, version);
}

export const drawVersion = (address: Address, version: Version): Promise<View> =>
  transact((transaction) => addVersion(transaction, address, version));

/** Drawing the same form again keeps what was typed in it, until its answer has reached the client. */
export const drawForm = (address: Address, form: Version): Promise<View> =>
  transact(async (transaction) => {
    const view = await viewRows.find(transaction, address.key);
    if (!view) return addVersion(transaction, address, form);
    const number = currentNumber(view);
    const { ended, unread } = await entryRows.get(transaction, view.key);
    const isOpen = !ended || unread.some(({ version }) => version === number);
    const isSame = JSON.stringify(await versionRows.get(transaction, [view.key, number])) === JSON.stringify(form);
    return isOpen && isSame ? view : addVersion(transaction, address, form);
  });

/** Whether the form that `view` was drawn with can still be answered. */
export const isFormOpen = (view: View): Promise<boolean> =>
  viewsDatabase.read(async (db) => {
    const transaction = db.transaction([VIEWS, ENTRIES]);
    const isCurrent = currentNumber(await viewRows.get(transaction, view.key)) === currentNumber(view);
    return isCurrent && !(await entryRows.get(transaction, view.key)).ended;
  });

/** Changes the current version in place, so that a moving progress bar doesn't push the others out. */
export const patchView = (address: Address, patches: Patch[], wire: (all: Element[]) => Element[]): Promise<View> =>
  transact(async (transaction) => {
    const { key } = address;
    let view = await viewRows.get(transaction, key);
    const old = await versionRows.get(transaction, [key, currentNumber(view)]);
    if (old.isForm)
      throw new ViewError("invalid_arguments", "A form can't be patched. Call present_form with the new questions.");
    const { elements, reset } = applyPatches(old.elements, patches);
    const version = { ...old, elements: wire(elements) };
    const entries = await entryRows.get(transaction, key);
    if (view.isBrought) view = await addVersion(transaction, address, version);
    const number = currentNumber(view);
    await entryRows.put(transaction, key, carryOver(entries, elements, reset));
    const versions = view.versions.map((one) => (one.number === number ? { ...one, bytes: bytesOf(version) } : one));
    return save(
      transaction,
      { ...view, read: readSoFar(view, address), versions, revision: view.revision + 1 },
      version,
    );
  });

/** Makes a copy of an older version the current one. */
export const revertView = (key: string, number: number): Promise<View> =>
  transact(async (transaction) => {
    const view = await viewRows.get(transaction, key);
    return addVersion(transaction, view, await versionRows.get(transaction, [key, number]), number);
  });

export type Marks = Partial<Pick<View, "tags" | "isStarred" | "isArchived">>;

export const markView = (key: string, marks: Marks): Promise<unknown> =>
  transact(async (transaction) =>
    viewRows.put(transaction, key, { ...(await viewRows.get(transaction, key)), ...marks }),
  );

async function remove(transaction: Transaction, key: string): Promise<void> {
  await transaction.objectStore(VIEWS).delete(key);
  await transaction.objectStore(ENTRIES).delete(key);
  await transaction.objectStore(VERSIONS).delete(versionsBelow(key, Infinity));
}

/** Gives a view and its versions a new owner. It moves between chats, but another client keeps its own. */
export const handOverView = (from: string, key: string, client: ClientLabel): Promise<View> =>
  transact(async (transaction) => {
    const old = await viewRows.get(transaction, from);
    const view = { ...old, key, client, isBrought: true, isArchived: false, call: undefined, updatedAt: Date.now() };
    for (const { number } of old.versions)
      await versionRows.put(transaction, [key, number], await versionRows.get(transaction, [from, number]));
    const { drafts, values } = await entryRows.get(transaction, from);
    await entryRows.put(transaction, key, { ...NO_ENTRIES, drafts, values });
    if (old.client.id === client.id) await remove(transaction, from);
    await checkRoom(transaction, view);
    await viewRows.put(transaction, key, view);
    return view;
  });

export const deleteViews = (keys: string[]): Promise<void> =>
  transact(async (transaction) => {
    for (const key of keys) await remove(transaction, key);
  });

export const deleteView = (key: string): Promise<void> => deleteViews([key]);

export const recordAction = (key: string, shown: Shown, action: Action): Promise<void> =>
  transact(async (transaction) => {
    const isCurrent = currentNumber(await viewRows.get(transaction, key)) === shown.number;
    const before = await entryRows.get(transaction, key);
    const isAboutForm = action.type !== "request" && action.type !== "withdraw";
    if (!isCurrent && isAboutForm && (shown.isForm || before.ended))
      throw new ViewError("invalid_arguments", "This was not sent, because the view had just been replaced.");
    await entryRows.put(transaction, key, applyAction(before, shown, action));
  });
