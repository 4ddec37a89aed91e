import { Values } from "../../data/storage/together";
import { messageOf } from "../../shared/util/errors";
import { BACKUP, MARK, MAX_FILE_MB } from "./file";
import type { Part } from "./part";
import { STORED_KEYS } from "./parts/list";
import { loadScrub, type Scrub, scrubMember } from "./scrub";
import { REMOVED } from "./secrets";

export interface Exported {
  name: string;
  file: Blob;
  /** What the file lacks, and why. */
  notes: string[];
}

/** JSON text in pieces. A chat or a view takes one line, which keeps a large file small. */
function piecesOf(saved: unknown, scrub: Scrub): string[] {
  const replacer = (_name: string, value: unknown): unknown => scrubMember(value, scrub);
  if (!Array.isArray(saved)) return [JSON.stringify(saved, replacer, 2)];
  return ["[", ...saved.map((row, index) => `${index ? "," : ""}\n${JSON.stringify(row, replacer)}`), "\n]"];
}

/** The day in the person's own time zone, as YYYY-MM-DD. */
const dayOf = (time: Date): string => time.toLocaleDateString("sv");

export async function exportBackup(parts: Part[]): Promise<Exported> {
  const [values, scrub, keys] = await Promise.all([
    Values.read(STORED_KEYS),
    loadScrub(),
    chrome.storage.local.getKeys(),
  ]);
  const notes: string[] = [];
  function note(text: string): void {
    notes.push(scrub(text));
  }
  const members: Blob[] = [];
  for (const { id, title, save } of parts) {
    let heldSecret = false;
    try {
      const pieces = piecesOf(await save({ values, note }), (text) => {
        const scrubbed = scrub(text);
        heldSecret ||= scrubbed !== text;
        return scrubbed;
      });
      members.push(new Blob([members.length ? "," : "", `\n"${id}": `, ...pieces]));
    } catch (error) {
      note(`Left out: ${title}. ${messageOf(error)}`);
    }
    if (heldSecret) note(`${title} held one of your keys or tokens. The file has ${REMOVED} in its place.`);
  }
  if (keys.some((key) => key.includes(".kept."))) note("The unreadable data that you once set aside is left out.");

  const now = new Date();
  const head = `{"format": "${MARK}", "version": ${BACKUP.version}, "data": {\n"madeAt": "${now.toISOString()}",\n`;
  const file = new Blob([head, `"notes": ${JSON.stringify(notes, null, 2)},\n"parts": {`, ...members, "\n}}}\n"]);
  if (file.size > MAX_FILE_MB * 1024 ** 2)
    throw new Error(
      `It would be over ${MAX_FILE_MB} MB, too large to import. Leave out the chats or the views, or delete some.`,
    );
  return { name: `${MARK}-${dayOf(now)}.json`, file, notes };
}
