import type { Locator } from "./recording";
import type { TableReader } from "./tables";

/** What the scripts that are injected on demand leave in a page, for the built-in tools to call. */

export interface TextPage {
  title: string;
  text: string;
  pages: number;
  /** It is a PDF, or has a frame that could show one. */
  mayShowPdf: boolean;
}

/** A drawn frame of another origin, which has a reader of its own. */
export interface ForeignFrame {
  ref: string;
  /** As `framePath` gives it. */
  path: string;
  width: number;
  height: number;
}

export interface Outline {
  title: string;
  /** Every line, not yet split into pages. */
  text: string;
  frames: ForeignFrame[];
}

/** The one element that fits, or the lines of several, or the lines of what is there instead. */
export type Found =
  | { ref: string }
  | { matches: string[]; refs: string[] }
  | { similar: string[] /** References of elements whose names begin with the one given. */; beginning?: string[] };

/** `ref` gives only that part, and `query` only the matching lines, or those of them that are closest to `near`. */
export interface OutlinePart {
  ref?: string;
  query?: string;
  near?: string;
}

/** The most characters that are said of an action's changes, which only a long dialog or message comes to. */
export const LONGEST_CHANGES = 8000;

/** A control of a cookie banner or a one-time dialog. */
export interface InBanner {
  locator: Locator;
  /** After an action, such a dialog is more likely that action's own. */
  onlyAtFirst: boolean;
}

/** Those that take a reference give null for a stale one. */
export interface Reader {
  outline(part: OutlinePart): Outline | null;
  foreignFrames(): ForeignFrame[];
  /** One look for an element as a snapshot writes it, such as `button "Save"`. `near` tells twins apart. */
  find(description: string, near?: string, isStrict?: boolean): Found;
  /** What `find` takes to give this element on a later page. Null if nothing tells it from its twins. */
  locator(ref: string): { ref: string; near?: string } | null;
  /** For the table's script, which has no references of its own. */
  element(ref: string): HTMLElement | undefined;
  /** Whether the reference was given out by this document. */
  owns(ref: string): boolean;
  /** Whether the element that a call was last aimed at has left the page. */
  wasReplaced(): boolean;
  /** False for a secret. */
  textOf(ref: string): string | false | null;
  /** The locator of the element that is most like one that is gone. */
  likeliest(role: string, name: string): { ref: string; near?: string } | null;
  inBanner(ref: string): InBanner | null;
  /** What `find` takes to give the element that shows this value, also when it shows another. */
  placeOfValue(value: string, entered: string[]): Locator | null;
  hasText(text: string): boolean;
  remember(): void;
  /** The lines that are new or changed since `remember`. Empty if nothing changed. */
  changes(): string;
  article(page: number): TextPage;
}

/** In the isolated world, where the page can't reach it. */
export type ReaderHost = typeof globalThis & { tabwireReader?: Partial<Reader & TableReader> };

/** What a person can do with an element, as its listeners tell. */
export const USES = ["click", "drag", "drop", "hover", "scroll"] as const;
export type Use = (typeof USES)[number];
/**
 * The listeners script reports with events on `window`. This one starts the report of a document,
 * and `${LISTENERS_EVENT}:${use}` then carries each element as its `relatedTarget`.
 */
export const LISTENERS_EVENT = "tabwire:listeners";

export const CONSOLE_KEY = "tabwire:console";
export const CONSOLE_LEVELS = ["debug", "log", "info", "warn", "error"] as const;
export const KEPT_MESSAGES = 500;
export const MESSAGE_LENGTH = 2000;

export interface ConsoleMessage {
  level: (typeof CONSOLE_LEVELS)[number];
  text: string;
  time: number;
}

/** Whether `ref` is a snapshot's reference. Anything else is an element as a snapshot writes it. */
export const isReference = (ref: string): boolean => /^[a-z]+\d+$/.test(ref);
