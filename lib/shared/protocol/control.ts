import { z } from "zod";
import type { Question } from "../policy/decide";
import type { JsonObject } from "../util/json";

/** Between the hub and Tabwire's own screens: who is connected, and what waits for the person. */
export const CONTROL_PORT = "control";

/** Stands for the list of tabs and the remembered sites, which count as one more origin that a client has read. */
export const BROWSER_ORIGIN = "tabwire://browser";

export const REQUEST_SITES_TOOL = "request_sites";

export interface ClientLabel {
  /** Chrome vouches for an extension's ID. */
  id: string;
  /** The client's own claim. */
  name: string;
}

interface Asked {
  id: string;
  client: ClientLabel;
  /** When it is denied for lack of an answer. */
  expiresAt: number;
}

export interface ConnectApproval extends Asked {
  kind: "connect";
}

/** What a built-in tool would do, for an approval to lead with. */
export interface Act {
  /** Tabwire's own words, such as "Click". */
  verb: string;
  /** The page's name for what is acted on, such as `button "Save"`. */
  element?: string;
  /** Where it replaces a recipe: how many steps, and which arguments, stay as they were and so aren't listed. */
  kept?: { steps: number; arguments: string[] };
  /** What it enters goes into a field for a password or the like. */
  isSecret?: true;
  /** What is uploaded. It has no `origins` if the client gave the content itself. */
  file?: { name: string; size: number; origins?: string[] };
}

export interface Step extends Act {
  /** The built-in tool that takes it. */
  tool?: string;
  /** In place of its number, where only some steps are listed. */
  label?: string;
  /** Set only where the step acts on another origin than the call does. */
  origin?: string;
  arguments: JsonObject;
}

export interface RunProposal {
  title: string;
  inputSchema: JsonObject;
  /** Those that would run. */
  rows: JsonObject[];
  /** How many more don't fit the tool, and won't run. */
  unfit: number;
  /** How many of them an earlier run has sent, or may have. */
  repeats: number;
  schedule?: string;
}

export interface CallApproval extends Asked, Question {
  kind: "call";
  origin: string;
  /** The further origins that the call acts on. */
  sites?: string[];
  act?: Act;
  steps?: Step[];
  /** The call would start or go on with this run. */
  startsRun?: RunProposal;
  /** The call is made for this row of a run. */
  inRun?: { title: string; row: number };
  isPageAction?: true;
  /** Why the call is asked about whatever was allowed on its site. */
  alwaysAsks?: string;
  url?: string;
  tool: string;
  title?: string;
  description?: string;
  /** The tool is Tabwire's, and so is its description. */
  isBuiltIn?: boolean;
  /** Allow on this site would cover only reading. */
  onlyReads?: boolean;
  /** The other sites that the link or form leads to. */
  destinations?: string[];
  risky: boolean;
  arguments: Record<string, unknown>;
  /** From the request's `_meta["tabwire/chat"]`, so that a chat can show this beside its call. */
  chat?: { id: string; call?: string };
}

/** A recipe has handed its tab to the person. The answer `once` has it go on. */
export interface TurnApproval extends Asked {
  kind: "turn";
  recipe: string;
  message: string;
  /** The site wants a sign-in that the recipe didn't expect. */
  isSignIn?: true;
  /** Of the page that its tab shows. */
  origin?: string;
}

/** A remote server asks for a form to be filled in, or a page to be opened. Its `client` is the server. */
export interface QuestionApproval extends Asked {
  kind: "question";
  message: string;
  wants: { url: string } | { schema: JsonObject };
}

export type Approval = ConnectApproval | CallApproval | TurnApproval | QuestionApproval;

export type HubToScreen =
  /** The worker of release 0.2.0 names no `build`. */
  | { type: "hello"; startedAt: number; build?: string }
  | { type: "clients"; connected: ClientLabel[] }
  | { type: "asked"; approval: Approval }
  | { type: "settled"; id: string };

const Reply = z.discriminatedUnion("choice", [
  z.object({ choice: z.enum(["once", "now", "always", "rest", "deny"]) }),
  z.object({ choice: z.literal("allow"), sites: z.union([z.literal("all"), z.array(z.string())]) }),
  z.object({ choice: z.enum(["accept", "decline"]), content: z.record(z.string(), z.unknown()).optional() }),
]);

export const ScreenToHub = z.discriminatedUnion("type", [
  /** Whether this screen is in sight and shows approvals. With none, the hub opens a window for them. */
  z.object({ type: z.literal("presence"), showsApprovals: z.boolean() }),
  /** `others` get the same answer. In separate messages, the first answer could make the hub ask the rest again. */
  z.object({ type: z.literal("answer"), id: z.string(), others: z.array(z.string()).optional(), reply: Reply }),
  /** Drops what the client was allowed for now. */
  z.object({ type: z.literal("revoke"), client: z.string() }),
  /** Drops the scope of a chat that is gone. */
  z.object({ type: z.literal("forget"), chat: z.string() }),
]);

export type Reply = z.infer<typeof Reply>;
export type ScreenToHub = z.infer<typeof ScreenToHub>;
