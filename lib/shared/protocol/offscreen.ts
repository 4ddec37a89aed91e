import type { SheetChoices, SheetReading } from "../sheets/sheet";

export const OFFSCREEN_PAGE = "offscreen.html";

/** The document holds this lock while it has work that no worker waits for. */
export const KEEP_OPEN_LOCK = "offscreen";

/** A chat that is stored as running, for the model to go on with. */
export interface AnswerRequest {
  chatId: string;
  /** A request for any other revision is late, or has been sent twice. */
  revision: number;
  /** The tab that the person asked from. */
  tabId?: number;
  /** The new answer replaces the last. */
  isAgain?: boolean;
}

export interface EndedAnswer {
  chatId: string;
  title: string;
  isFinished: boolean;
}

/** What Tabwire's pages ask of the worker for an answer. Each is safe to send twice. */
export interface Errands {
  startAnswer(request: AnswerRequest): Promise<void>;
  announceAnswer(ended: EndedAnswer): Promise<void>;
  markSeen(chatId: string): Promise<void>;
  /** The offscreen document has no extension API but `chrome.runtime`. */
  readStored(key: string): Promise<unknown>;
  defaultTabId(): Promise<number | undefined>;
  dropOriginHeader(url: string): Promise<void>;
}

/** One reply's worth of a file. A PDF's pages are its own, and any other file's are stretches of its text. */
export interface DocumentPart {
  text: string;
  /** The last page that `text` holds. */
  last: number;
  pages: number;
  /** Of a first page that is a scan, as a JPEG in base64. */
  picture?: string;
}

/** What the worker has the offscreen document do, since it is too large for the worker, or must outlast it. */
export interface Jobs {
  nextTime(cron: string): number | undefined;
  faultOfSchedule(cron: string): string | undefined;
  readSheet(blob: Blob, name: string, choices: SheetChoices): Promise<SheetReading>;
  readDocumentPart(blob: Blob, name: string, page: number, encoding?: string): Promise<DocumentPart>;
  /** Resolves once the answer is under way. */
  startAnswer(request: AnswerRequest): Promise<void>;
}

/** Posted to the document with a port for the answer. Unlike Chrome's own messages, these can carry a blob. */
export interface JobRequest {
  job: keyof Jobs;
  args: unknown[];
}

export type JobAnswer<Result = unknown> = { result: Result } | { error: string };
