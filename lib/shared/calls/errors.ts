import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { ERROR_KEY, type ErrorCode, ISSUES_KEY, OUTCOME_KEY } from "../protocol/contract";
import { formatIssue, type Issue } from "../schema/issues";
import { messageOf } from "../util/errors";
import type { JsonObject } from "../util/json";
import { FAILURES } from "./failures";
import type { Outcome } from "./outcome";
import { MAY_HAVE_RUN, wordOutcome } from "./wording";

/**
 * A failure of the hub's own. Its message tells a model what happened and what to do next. It may quote a page or a
 * server only under a code that `lib/screens/chat/request/error-advice.ts` doesn't list as Tabwire's own words.
 */
export class HubError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    /** What is known of the outcome. Without a `status`, that depends on how far the call had come. */
    readonly known: Partial<Outcome> = {},
    private readonly moreMeta: JsonObject = {},
  ) {
    super(message);
  }

  static from(error: unknown): HubError {
    return error instanceof HubError ? error : new HubError("internal", `Tabwire failed: ${messageOf(error)}`);
  }

  /** `wasSent` says that the call had reached its page or server. */
  toResult(wasSent = false): CallToolResult {
    const isInDoubt = wasSent && !this.known.status;
    const { message } = FAILURES[this.code];
    const outcome: Outcome = { message, ...this.known, status: this.known.status ?? (wasSent ? "unknown" : "not_run") };
    const effect = isInDoubt ? ` ${MAY_HAVE_RUN}` : this instanceof CutOff ? " Nothing ran." : "";
    const text = wordOutcome(outcome, [this.message + effect]).join("\n");
    const _meta = { ...this.moreMeta, [ERROR_KEY]: this.code, [OUTCOME_KEY]: outcome };
    return { content: [{ type: "text", text }], isError: true, _meta };
  }
}

/** Can end a call at any point, so its message leaves open whether anything ran. */
export class CutOff extends HubError {}

export const NOT_RUN = { status: "not_run" } as const;

/** For a message that suits a person and a model alike. */
export const cannotRun = (message: string): HubError =>
  new HubError("invalid_arguments", message, { ...NOT_RUN, message });

export const cancelled = (): HubError => new CutOff("cancelled", "The caller cancelled the call.");

export const unknownTool = (name: string): HubError =>
  new HubError(
    "unknown_tool",
    `There is no tool named ${name.slice(0, 100)} now, so nothing ran. Its tab may have closed or changed. List the tools again.`,
  );

export const resultTooLarge = (): HubError =>
  new HubError("result_too_large", "The tool ran, but its result is over the limit of 16 MB. Ask for less at a time.", {
    status: "unknown",
  });

export const badResult = (why: string): HubError =>
  new HubError("bad_result", `The tool ran, but its result ${why}`, { status: "unknown" });

export const tabIsBusy = (): HubError =>
  new HubError(
    "tab_frozen",
    "The tab isn't responding, so nothing ran. Try again in a while, or ask the person to look at it.",
  );

export const tabIsFrozen = (): HubError =>
  new HubError(
    "tab_frozen",
    "Chrome has frozen this tab to save power, so nothing ran. Ask the person to switch to the tab, then call again.",
    { message: "Chrome has frozen this tab to save power. Switch to it, and try again." },
  );

export function noAccess(access: "pending" | "denied", problem: string | undefined): HubError {
  if (access === "pending")
    return new HubError(
      "access_pending",
      "The person hasn't allowed this client yet, so nothing ran. Ask them to answer Tabwire's prompt in the browser.",
    );
  const why = problem ? "Tabwire can't read its permissions" : "The person has denied this client";
  return new HubError("access_denied", `${why}, so nothing ran. They can change that in Tabwire's options.`);
}

export function invalidArguments(issues: Issue[]): HubError {
  const message = `Invalid arguments, so nothing ran. Correct them and call again.\n${issues.map(formatIssue).join("\n")}`;
  const plain = [FAILURES.invalid_arguments.message, ...issues.slice(0, 3).map(formatIssue)].join(" ");
  return new HubError("invalid_arguments", message, { ...NOT_RUN, message: plain }, { [ISSUES_KEY]: issues });
}
