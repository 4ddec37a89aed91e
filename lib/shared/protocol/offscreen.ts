import type { SheetChoices, SheetReading } from "../sheets/sheet";

export const OFFSCREEN_PAGE = "offscreen.html";

/** One reply's worth of a file. A PDF's pages are its own, and any other file's are stretches of its text. */
export interface DocumentPart {
  text: string;
  /** The last page that `text` holds. */
  last: number;
  pages: number;
  /** Of a first page that is a scan, as a JPEG in base64. */
  picture?: string;
}

/** What the worker has the offscreen document do, since the libraries for it are too large for the worker. */
export interface Jobs {
  nextTime(cron: string): number | undefined;
  faultOfSchedule(cron: string): string | undefined;
  readSheet(blob: Blob, name: string, choices: SheetChoices): Promise<SheetReading>;
  readDocumentPart(blob: Blob, name: string, page: number, encoding?: string): Promise<DocumentPart>;
}

/** Posted to the document with a port for the answer. Unlike Chrome's own messages, these can carry a blob. */
export interface JobRequest {
  job: keyof Jobs;
  args: unknown[];
}

export type JobAnswer<Result = unknown> = { result: Result } | { error: string };
