import { z } from "zod";
import { defineStored } from "../../data/storage/stored";
import { type Case, caseFaults } from "../../shared/evals/format";
import { exceedsBytes } from "../../shared/protocol/limits";
import { parseJson } from "../../shared/util/json";
import { nameError } from "../chat/settings/named-lists";

/** All suites are one stored value, which every edit writes whole. */
const MAX_STORED_MB = 4;

const SavedCase = z.object({
  id: z.string(),
  /** As text, since Chrome's storage would sort its members. */
  json: z.string().refine((json) => !caseFaults(parseJson(json)).length, "is not an eval case"),
  /** The origins whose words it holds. The permissions count them as read when it runs. */
  read: z.array(z.string()),
});

const Suite = z.object({ id: z.string(), name: z.string().min(1), cases: z.array(SavedCase) });

export type SavedCase = z.infer<typeof SavedCase>;
export type Suite = z.infer<typeof Suite>;

export const suites = defineStored<Suite[]>({
  key: "evals",
  label: "your eval suites",
  version: 1,
  schema: z.array(Suite),
  initial: [],
});

export const caseOf = ({ json }: SavedCase): Case => JSON.parse(json);

export const newCase = (one: Case, read: string[] = []): SavedCase => ({
  id: crypto.randomUUID(),
  json: JSON.stringify(one),
  read,
});

/** Gives `next`, or throws if it has grown past the limit. */
export function withinLimit(before: Suite[], next: Suite[]): Suite[] {
  const text = JSON.stringify(next);
  if (exceedsBytes(text, MAX_STORED_MB * 1024 ** 2) && text.length > JSON.stringify(before).length)
    throw new Error(`Your suites would take over ${MAX_STORED_MB} MB. Export one and delete it, then try again.`);
  return next;
}

const change = (edit: (all: Suite[]) => Suite[]): Promise<void> => suites.change((all) => withinLimit(all, edit(all)));

/** Puts the suite last, as the one changed most recently. A name that is taken gets a number. */
export function withSuite(all: Suite[], suite: Suite): Suite[] {
  const base = suite.name.trim() || "evals";
  let name = base;
  for (let count = 2; nameError(all, { id: suite.id, name }); count++) name = `${base} ${count}`;
  return [...all.filter(({ id }) => id !== suite.id), { ...suite, name }];
}

export const putSuite = (suite: Suite): Promise<void> => change((all) => withSuite(all, suite));

export const deleteSuite = (id: string): Promise<void> => change((all) => all.filter((suite) => suite.id !== id));

/** Edits the suite as it is stored now. If it isn't, as after a delete in another window, `suite` stands in. */
const changeSuite = (suite: Suite, edit: (stored: Suite) => Partial<Suite>): Promise<void> =>
  change((all) => {
    const stored = all.find(({ id }) => id === suite.id) ?? suite;
    return withSuite(all, { ...stored, ...edit(stored) });
  });

export const renameSuite = (suite: Suite, name: string): Promise<void> => changeSuite(suite, () => ({ name }));

/** A case that the suite lacks goes in at `position`, or last. */
export const putCase = (suite: Suite, saved: SavedCase, position = Infinity): Promise<void> =>
  changeSuite(suite, ({ cases }) => {
    const at = cases.findIndex(({ id }) => id === saved.id);
    return { cases: at < 0 ? cases.toSpliced(position, 0, saved) : cases.with(at, saved) };
  });

export const deleteCase = (suite: Suite, id: string): Promise<void> =>
  changeSuite(suite, ({ cases }) => ({ cases: cases.filter((one) => one.id !== id) }));
