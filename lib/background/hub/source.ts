import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import type { Outcome } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import type { Subject } from "../../shared/policy/decide";
import type { SourceMeta } from "../../shared/protocol/contract";
import type { Act, RunProposal, Step } from "../../shared/protocol/control";
import type { PageProgress, PageRequest } from "../../shared/protocol/frame";
import type { PageSources, SourceFacts } from "../../shared/protocol/inspect";
import type { InBanner } from "../../shared/protocol/reader";
import type { TakenStep } from "../../shared/recipes/recipe";
import type { JsonObject } from "../../shared/util/json";
import type { Caller } from "./client";

/** What a call would do, and where. */
export interface Target extends Subject {
  tabId?: number;
  url?: string;
  /** Where `origin` is a frame's: that of the tab's own page. */
  topOrigin?: string;
  title?: string;
  description?: string;
  act?: Act;
  /** All that a run of steps or a recipe would do. */
  steps?: Step[];
  startsRun?: RunProposal;
  /** Called when the person is being asked. What it returns is called when that ends. */
  whileAsking?(): () => void;
  /** Arguments that the log must not keep, whatever their names. Where given, the schema has no say. */
  secrets?: string[];
  /** What finds the element of this reference on a later visit. Null if nothing tells it from its twins. */
  locatorOf?(ref: string): Promise<{ ref: string; near?: string } | null>;
  inBanner?(): Promise<InBanner | null>;
  /** Whether the document, its URL and the tool's hints are still as the person was shown. */
  isUnchanged(): boolean | Promise<boolean>;
  /** Resolves once `isUnchanged` knows of all that has happened so far. */
  sync?(): Promise<unknown> | undefined;
  /** Present while the tab is discarded or frozen. Waking it is an act on the site, so it waits until the call is permitted. */
  load?(): Promise<void>;
}

/** Progress as the caller hears it. */
export interface CallProgress extends PageProgress {
  isApproval?: true;
  /** Of steps: how the call stands if no answer ever comes. */
  outcome?: Outcome;
}

/** How a call is a step of another. */
export interface StepTerms {
  /** The sites on which the other call's approval covers this one. */
  covered: string[];
  /** A recipe was saved on an earlier visit, when nobody saw today's page, so names have to match exactly. */
  isOfRecipe?: true;
  /** Its element may well not be there, so it isn't waited for long. */
  isOptional?: boolean;
  /** The next step chooses among the options that this one brings up, so `fill` only types. */
  leavesChoice?: boolean;
  /** Hears what the step would act on, and its arguments as the log keeps them. It may throw to refuse the step. */
  onAimed?(target: Target, redacted: unknown): void;
}

/** Values that stay out of the log, errors and progress, wherever they turn up. */
export interface SecretValues {
  readonly known: string[];
  /** With those that may yet prove secret. What is logged or sent early can't be taken back. */
  readonly possible: string[];
}

/** A call of one of the hub's own tools, with its arguments parsed. */
export interface PreparedCall {
  target: Target;
  run(): Promise<Answer>;
}

/** What a source gets to know of the call that it serves. */
export interface CallContext {
  /** Aborted, with a `HubError`, when the request must end early. */
  readonly signal: AbortSignal;
  /** Calls `listener` once the request has ended, however it did. */
  whenEnded(listener: () => void): void;
  /** To be called just before anything that could take effect. A failure from then on may have run. */
  markSent(): void;
  readonly wasSent: boolean;
  /** Present if this call is a step of another. */
  readonly asStep?: StepTerms & { parent: CallContext };
  /** Makes another call of the same client, on the one path. */
  step(name: string, args: JsonObject, terms: StepTerms): Promise<CallToolResult>;
  /** Judges something that the running call has turned out to do, and throws if that isn't permitted. */
  permitMore(target: Target): Promise<void>;
  /** Its steps share them. */
  secretValues?: SecretValues;
  /** For a chat: the page actions that it and its steps have taken. */
  readonly takenSteps: TakenStep[];
  progress(update: CallProgress): void;
  readonly caller: Caller;
  /** Whether the caller may know of this origin. */
  sees(origin: string): boolean;
  /** The caller is getting data from this origin. */
  noteRead(origin: string): void;
}

/** Something that offers tools, and perhaps prompts and resources. */
export interface Source {
  /** Empty for the built-in tools. */
  readonly origin: string;
  /** Where a frame is. */
  readonly place?: { tabId: number; frameId: number; url: string };
  /** What the address bar of a frame's tab shows. */
  readonly tabUrl?: string;
  /** More for `_meta["tabwire/source"]`. */
  readonly meta?: Pick<SourceMeta, "app" | "tabId">;
  /** What an MCP server says of how to use it, as it wrote it. */
  readonly instructions?: string;
  /** Its tools can be called, and are in no list. */
  readonly isUnlisted?: boolean;
  /** The sites that a client must see to have this tool, beyond the source's own. */
  sitesOf?(name: string): string[];
  /** The hub's name for what this source calls `name`. */
  nameFor(name: string): string;
  request(request: PageRequest, call: CallContext): Promise<Answer>;
  /**
   * For a source that parses arguments itself, because they decide which site a call acts on.
   * Other sources' tools are checked against their schemas, and judged by their origin and hints.
   */
  prepare?(name: string, args: JsonObject, call: CallContext): Promise<PreparedCall>;
  /** Tests a schema's patterns somewhere that a slow one can't stall the hub. */
  match?(pairs: [pattern: string, text: string][], call: CallContext): Promise<boolean[]>;
  /** Present while the source can't take calls. Resolves once `name` is offered again, or throws the reason. */
  readonly wake?: (name: string) => Promise<void>;
  /** Resolves once the changes that the source has made so far are in the catalog. */
  sync?(): Promise<unknown>;
  /** What the inspector says of a frame. */
  readonly condition?: Pick<SourceFacts, "supplied" | "sleep">;
  /** A page's scripts that mention `modelContext`, for the inspector's checks. */
  readPageSources?(): Promise<PageSources>;
}
