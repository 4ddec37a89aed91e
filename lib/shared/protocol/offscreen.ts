import type { SheetChoices, SheetReading } from "../sheets/sheet";

export const OFFSCREEN_PAGE = "offscreen.html";

/** What the worker has the offscreen document do, since the libraries for it are too large for the worker. */
export interface Jobs {
  readSheet(blob: Blob, name: string, choices: SheetChoices): Promise<SheetReading>;
}

/** Posted to the document with a port for the answer. Unlike Chrome's own messages, these can carry a blob. */
export interface JobRequest {
  job: keyof Jobs;
  args: unknown[];
}

export type JobAnswer<Result = unknown> = { result: Result } | { error: string };
