import { changeTogether, Values } from "../../data/storage/together";
import { messageOf } from "../../shared/util/errors";
import { ContentComparer } from "./comparer";
import type { Backup } from "./file";
import type { Addition, ImportEffect, Part, PendingImport } from "./part";
import { STORED_KEYS } from "./parts/list";
import { loadScrub } from "./scrub";

/** What importing one part does, or why it can't be imported. */
export interface PartReport {
  part: Part;
  effects: ImportEffect[];
  problem?: string;
}

const beginImport = async (values: Values): Promise<PendingImport> => ({
  values,
  additions: [],
  comparer: new ContentComparer(await loadScrub()),
});

/** Tries the import without writing. Parts that hold nothing are left out. */
export async function previewImport({ parts }: Backup): Promise<PartReport[]> {
  const pending = await beginImport(await Values.read(STORED_KEYS));
  const reports: PartReport[] = [];
  for (const { part, merge } of parts) {
    try {
      reports.push({ part, effects: await merge(pending) });
    } catch (error) {
      reports.push({ part, effects: [], problem: messageOf(error) });
    }
  }
  return reports.filter(({ effects, problem }) => effects.length || problem);
}

/**
 * Imports all the `chosen` parts, or none. No transaction spans two databases and Chrome's storage, so the rows go
 * first, and are deleted again if a later write fails. Every stored value follows in one write.
 */
export async function applyImport({ parts }: Backup, chosen: Part[]): Promise<PartReport[]> {
  const written: Addition[] = [];
  try {
    return await changeTogether(STORED_KEYS, "what the backup holds", async (values) => {
      const pending = await beginImport(values);
      const reports: PartReport[] = [];
      for (const { part, merge } of parts)
        if (chosen.includes(part)) reports.push({ part, effects: await merge(pending) });
      for (const addition of pending.additions) {
        await addition.write();
        written.push(addition);
      }
      return reports;
    });
  } catch (error) {
    const undone = await Promise.allSettled(written.map(({ undo }) => undo()));
    const rest = undone.every(({ status }) => status === "fulfilled")
      ? "Nothing was changed."
      : "Some of its chats, views or schedules could not be taken out again. Nothing else was changed.";
    throw new Error(`${messageOf(error)} ${rest}`);
  }
}
