import { z } from "zod";
import { type Format, FormatError, unwrap } from "../../shared/storage/format";
import { messageOf } from "../../shared/util/errors";
import { shorten } from "../../shared/util/format";
import { isObject, type JsonObject } from "../../shared/util/json";
import { checkSyntax, faultIn, UnfinishedJson } from "../../shared/util/json-text";
import { readTextFile } from "../../shared/util/text-file";
import { at, type Merge, type Part } from "./part";
import { PARTS } from "./parts/list";

/** A little under the longest text that Chrome can hold. */
export const MAX_FILE_MB = 500;
/** Far past any view or arguments, since nothing limits the depth of a result in a chat. */
const MAX_DEPTH = 1000;

export const MARK = "tabwire-backup";

const Contents = z.object({
  madeAt: z.string().refine((time) => !Number.isNaN(Date.parse(time)), "it must be a date"),
  /** What the export had to leave out. */
  notes: z.array(z.string()),
  parts: z.custom<JsonObject>(isObject, "it must be an object"),
});

/** The file is `{ format: MARK, version, data }`. Each part has a version of its own. */
export const BACKUP: Format<z.infer<typeof Contents>> = { label: "this backup", version: 1, schema: Contents };

/** A file that has been checked from end to end. */
export interface Backup {
  madeAt: string;
  notes: string[];
  parts: { part: Part; merge: Merge }[];
}

const UPDATE = "Update Tabwire to import it.";
const CUT_OFF =
  "The file is cut off, so part of the backup is missing. Its download or copy may not have finished. Choose a whole copy, or export it again.";

function backupOf(file: unknown): Backup {
  if (!isObject(file) || file.format !== MARK)
    throw new Error("This is not a Tabwire backup. Choose a file that “Export a backup” saved.");
  const { parts, ...rest } = unwrap(BACKUP, file);
  const unknown = Object.keys(parts).find((id) => !PARTS.some((part) => part.id === id));
  if (unknown !== undefined)
    throw new Error(`It holds “${shorten(unknown, 60)}”, which this Tabwire doesn't know. ${UPDATE}`);
  const held = PARTS.filter(({ id }) => id in parts);
  return {
    ...rest,
    parts: held.map((part) => ({ part, merge: at(["data", "parts", part.id], () => part.read(parts[part.id])) })),
  };
}

function parse(text: string): Backup {
  if (!text.trim()) throw new Error("The file is empty.");
  checkSyntax(text, MAX_DEPTH);
  try {
    return backupOf(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    if (error.damage === undefined) throw new Error(`A newer Tabwire made this backup. ${UPDATE}`);
    const steps = error.path.filter((step) => step !== "data" && step !== "parts");
    throw faultIn(text, error.path, `${steps.join(".") || "the file"} is damaged (${error.damage})`);
  }
}

/** Such a file isn't valid text, though all that is wrong with it is that it was cut. */
async function endsInsideCharacter(file: File): Promise<boolean> {
  const [start, end] = await Promise.all([file.slice(0, 100).text(), file.slice(-4).text()]);
  return start.includes(MARK) && end.endsWith("\ufffd");
}

/** Throws a message that names the file, and the place and cause of its first fault. */
export async function readBackup(file: File): Promise<Backup> {
  if (file.size > MAX_FILE_MB * 1024 ** 2) throw new Error(`${file.name} is over the limit of ${MAX_FILE_MB} MB.`);
  if (await endsInsideCharacter(file)) throw new Error(`${file.name}: ${CUT_OFF}`);
  const text = await readTextFile(file);
  try {
    return parse(text);
  } catch (error) {
    throw new Error(`${file.name}: ${error instanceof UnfinishedJson ? CUT_OFF : messageOf(error)}`);
  }
}
