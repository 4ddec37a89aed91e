import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { ERROR_KEY, type ErrorCode, OUTCOME_KEY, PERSON_KEY, STEP_KEY } from "../protocol/contract";
import { shorten } from "../util/format";
import { FAILURES } from "./failures";

const MESSAGE_LENGTH = 1000;

/** docs/contract.md says what each means. */
export const Status = z.enum(["done", "refused", "pending", "not_run", "stopped", "unknown"]);

const Place = z.object({ tabId: z.int(), url: z.string() });

const DownloadReport = z.object({
  name: z.string(),
  state: z.enum(["kept", "not_kept", "under_way"]),
  problem: z.string().optional(),
});

/** How a call ended. `wordOutcome` words it for a model, and the component `OutcomeView` shows it to a person. */
export const Outcome = z.object({
  status: Status,
  /** For a person, unless it is `done`. With `refused`, the site's own words. */
  message: z.string().optional(),
  /** Of `run_steps` or a recipe: one for each step that began, with what it does in a person's words. */
  steps: z.array(z.object({ status: Status, what: z.string().optional(), skipped: z.boolean().optional() })).optional(),
  stepCount: z.int().optional(),
  /** The tab that the call read or worked, and the page that it was on. */
  tab: Place.optional(),

  /** Where a recipe's element is gone: the likeliest one, for the person to choose. */
  suggestion: z.object({ ref: z.string(), near: z.string().optional() }).optional(),
  /** It stopped at a sign-in page. */
  needsSignIn: z.boolean().optional(),
  /** The site was sent something that it may have kept, so doing it again may do it twice. */
  submitted: z.boolean().optional(),

  /** Of a table that wasn't read to its end: why, in a person's words, and the `next` that would go on. */
  unread: z.object({ why: z.string(), next: z.string().optional() }).optional(),

  // What an action set off.
  /** A link to a new tab, which wasn't followed. */
  link: z.string().optional(),
  navigation: z.object({ url: z.string(), status: z.int().optional(), loading: z.boolean().optional() }).optional(),
  dialog: z.object({ type: z.string(), message: z.string().optional() }).optional(),
  /** The name of the first of `downloads`. */
  download: z.string().optional(),
  downloads: z.array(DownloadReport).optional(),
  /** Empty where the tab's page is hidden from the client. */
  newTab: Place.partial()
    .extend({ state: z.enum(["blank", "closed"]).optional() })
    .optional(),
  /** The tab closed itself, as a pop-up does. */
  tabClosed: z.boolean().optional(),
  /** How many of its requests are still under way. */
  requests: z.int().optional(),
  /** The errors and notices that appeared. */
  messages: z.array(z.string()).optional(),
  /** What has come of this tab's last action since that was answered as `pending`. */
  earlier: z.object({ status: Status, message: z.string().optional() }).optional(),
  asksForFile: z.boolean().optional(),
});

export type Status = z.infer<typeof Status>;
export type DownloadReport = z.infer<typeof DownloadReport>;
export type Outcome = z.infer<typeof Outcome>;

export const UNANSWERED: Outcome = { status: "pending", message: "The site hasn't answered yet." };

export const textOf = ({ content }: Pick<CallToolResult, "content">): string =>
  content.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n");

/** The outcome of a result that has none of its own: a site's, or one that an earlier release stored. */
function impliedOutcome(result: CallToolResult): Outcome {
  if (!result.isError) return { status: "done" };
  const code = result._meta?.[ERROR_KEY] as ErrorCode | undefined;
  if (!code) return { status: "refused", message: shorten(textOf(result), MESSAGE_LENGTH) };
  const { message, nothingRan } = FAILURES[code] ?? FAILURES.internal;
  const isAfterSteps = Number(result._meta?.[STEP_KEY]) > 1;
  return { status: nothingRan && !isAfterSteps ? "not_run" : "unknown", message };
}

export function outcomeOf(result: CallToolResult): Outcome {
  const own = result._meta?.[OUTCOME_KEY];
  return (own ? Outcome.safeParse(own).data : undefined) ?? impliedOutcome(result);
}

export const withOutcome = (result: CallToolResult, outcome: Outcome): CallToolResult => ({
  ...result,
  _meta: { ...result._meta, [OUTCOME_KEY]: outcome },
});

/** From a progress notice of `run_steps` or a recipe: its outcome if no answer ever comes. */
export const outcomeSoFar = (progress: object | undefined): Outcome | undefined => {
  const given = Object(Object(progress)._meta)[OUTCOME_KEY];
  return given ? Outcome.safeParse(given).data : undefined;
};

/** From a progress notice: what the call needs of the person, if anything. */
export const waitOf = (progress: object | undefined): "approval" | "turn" | undefined =>
  Object(Object(progress)._meta)[PERSON_KEY];
