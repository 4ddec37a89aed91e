import { z } from "zod";
import { defineDatabase } from "../../../data/storage/database";
import { type Format, unwrap, wrap } from "../../../shared/storage/format";
import { tracing } from "../../../shared/util/errors";
import { coalesced } from "../../../shared/util/store";

const KEY = "chat";
export const DRAFT_TABLE = "place";

const ResumePoint = z.object({
  chatId: z.string().default(""),
  text: z.string(),
  origins: z.array(z.string()),
  /** Tells which of the two copies is newer. */
  notedAt: z.number(),
});
type ResumePoint = z.infer<typeof ResumePoint>;

const RESUME_FORMAT: Format<ResumePoint> = {
  label: "your unsent message",
  version: 2,
  schema: ResumePoint,
  migrations: { 1: (place) => ({ ...(place as object), notedAt: 0 }) },
};

/**
 * It is stored twice. `localStorage` takes a write before the panel can close, but Chrome puts it on disk
 * seconds later. The database is on disk at once, but a closing panel may cut its write short.
 */
export const draftDatabase = defineDatabase({
  name: "draft",
  label: RESUME_FORMAT.label,
  upgrades: [(db) => db.createObjectStore(DRAFT_TABLE)],
});

/** The chat and the unsent text that the panel last showed. */
export function lastResumePoint(): ResumePoint {
  try {
    return unwrap(RESUME_FORMAT, JSON.parse(localStorage.getItem(KEY) ?? ""));
  } catch {
    return { chatId: "", text: "", origins: [], notedAt: 0 };
  }
}

function writeToLocalStorage(place: ResumePoint): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(wrap(RESUME_FORMAT, place)));
  } catch {
    // A draft too large for this is still in the database.
  }
}

let latest: ResumePoint;
const writeToDatabase = coalesced(async () => {
  // `draftDatabase.write` itself shows a failure to the person.
  await draftDatabase.write((db) => db.put(DRAFT_TABLE, wrap(RESUME_FORMAT, latest), KEY)).catch(() => {});
});

export function saveResumePoint(changes: Partial<ResumePoint>): void {
  const before = lastResumePoint();
  const place = { ...before, ...changes };
  // Without this, opening the panel would give an outdated copy a new timestamp.
  if (JSON.stringify(place) === JSON.stringify(before)) return;
  latest = { ...place, notedAt: Math.max(Date.now(), before.notedAt + 1) };
  writeToLocalStorage(latest);
  void writeToDatabase();
}

/** The database's copy, if it is newer: the browser ended before `localStorage` reached the disk. */
export async function recoverResumePoint(): Promise<ResumePoint | undefined> {
  const kept = await draftDatabase
    .read(async (db) => {
      const row = await db.get(DRAFT_TABLE, KEY);
      return row && unwrap(RESUME_FORMAT, row);
    })
    .catch(tracing(`reading ${RESUME_FORMAT.label}`));
  if (!kept || kept.notedAt <= lastResumePoint().notedAt) return undefined;
  writeToLocalStorage(kept);
  return kept;
}
