import type { StoredFile } from "../../data/files/database";
import { readBlob } from "../../data/files/database";
import type { Sheet, SheetChoices } from "../../shared/sheets/sheet";
import { wordQuestion } from "../../shared/sheets/sheet";
import { runJob, unreadable } from "../offscreen/jobs";

/** The table in a stored CSV or workbook. What is ambiguous is refused with the question, since a tool can't ask it. */
export async function rowsOfFile(file: StoredFile, choices: SheetChoices = {}): Promise<Sheet> {
  const reading = await runJob("readSheet", await readBlob(file.id), file.name, choices);
  if ("question" in reading) throw unreadable(wordQuestion(reading.question));
  return reading;
}
