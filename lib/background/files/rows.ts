import type { StoredFile } from "../../data/files/database";
import { readBlob } from "../../data/files/database";
import { cannotRun } from "../../shared/calls/errors";
import type { Sheet, SheetChoices } from "../../shared/sheets/sheet";
import { wordQuestion } from "../../shared/sheets/sheet";
import { runJob } from "../offscreen/jobs";

/** The table in a CSV or a workbook. What is ambiguous is refused with the question, since a tool can't ask it. */
export async function rowsOfBlob(blob: Blob, name: string, choices: SheetChoices = {}): Promise<Sheet> {
  const reading = await runJob("readSheet", blob, name, choices);
  if ("question" in reading) throw cannotRun(wordQuestion(reading.question));
  return reading;
}

export const rowsOfFile = async (file: StoredFile, choices?: SheetChoices): Promise<Sheet> =>
  rowsOfBlob(await readBlob(file.id), file.name, choices);
