import { type Item, toLine, type Via } from "../../../shared/protocol/frame";
import { type BuiltIns, builtIns, STATE_KEY, stringify } from "./built-ins";
import type { Extra, ModelContext, PageTool } from "./tool";

const { Map, Set, String } = builtIns;

const KEPT_PROBLEMS = 50;

/** The answer that a page gives to a form that an agent has submitted. */
export interface FormAnswer {
  response?: Promise<unknown>;
}

/** The part of the page script that is loaded once the page has something to offer. */
export interface Serving {
  receive(kind: string, id: number, json: string): void;
  changed(): void;
  /** Brings the tool forms and the browser's own tools up to date. */
  look(): void;
  claim(event: SubmitEvent): FormAnswer | undefined;
}

/**
 * All that the two parts of the page script share, with each other and with same-origin frames.
 * The first part outlives an update of the extension and then meets a newer second part: add, never change.
 */
export interface PageState {
  builtIns: BuiltIns;
  scriptTools: Map<string, PageTool>;
  formTools: Map<string, PageTool>;
  /** Tools that only the browser, or a runtime that was here first, can run. */
  adoptedTools: Map<string, PageTool>;
  /** Prompts and resources of @mcp-b/global 1, which steps aside when it finds a `modelContext`. */
  extras: Map<string, Extra>;
  problems: Map<string, Item>;
  /** The hints of each tool as the page gave them to a runtime, which may not pass them all on. */
  givenHints: Map<string, object | undefined>;
  /** The documents and shadow roots in which a tool form has been seen. */
  formRoots: Set<Document | ShadowRoot>;
  /** Counts changes, so that a request can tell whether it made any. */
  revision: number;
  /** There was no `modelContext` when the page began. */
  supplied?: boolean;
  /** Tabwire's own object, once the page has asked for it. */
  suppliedContext?: ModelContext;
  /** The browser's object, or that of a runtime that was here first. */
  foundContext?: ModelContext;
  isNative?: boolean;
  serverIsReady?: boolean;
  serving?: Serving;
  send(line: string): void;
  /** Notices when an origin trial's token has switched the browser's own API on. */
  checkForNative(): void;
  /** A promise if tool forms are on their way. */
  findForms(): Promise<void> | undefined;
  execute(name: string, args: object, signal?: AbortSignal): Promise<string | null>;
}

export const stateOf = (view: Window): PageState | undefined =>
  (view.location as { [STATE_KEY]?: PageState })[STATE_KEY];

export const page =
  stateOf(window) ??
  ({
    builtIns,
    scriptTools: new Map(),
    formTools: new Map(),
    adoptedTools: new Map(),
    extras: new Map(),
    problems: new Map(),
    givenHints: new Map(),
    formRoots: new Set(),
    revision: 0,
  } as PageState);

/** Of two tools with one name, a script's wins, and then the browser's own copy of a form. */
export const ownTools = (state = page): Map<string, PageTool> =>
  new Map([...state.formTools, ...state.adoptedTools, ...state.scriptTools]);
export const ownTool = (name: string): PageTool | undefined =>
  page.scriptTools.get(name) ?? page.adoptedTools.get(name) ?? page.formTools.get(name);

/** Has the relay load `serving/`, the page script's second part, if it isn't here yet. */
export function askForServing(): void {
  if (page.serving) return;
  page.send(toLine("changed"));
}

export function offerChanged(): void {
  page.revision++;
  askForServing();
  page.serving?.changed();
}

export function messageOf(error: unknown): string {
  try {
    const { message } = (error ?? {}) as Error;
    return typeof message === "string" ? message : typeof error === "object" ? stringify(error) : String(error);
  } catch {
    return "The page threw a value that can't be shown.";
  }
}

export function reportProblem(name: string, via: Via, error: unknown): void {
  const { problems } = page;
  const text = messageOf(error).slice(0, 500);
  if (problems.get(name)?.error === text) return;
  if (problems.size >= KEPT_PROBLEMS) problems.delete(problems.keys().next().value as string);
  problems.set(name, { kind: "problem", name, via, error: text });
  offerChanged();
}
