import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import type { JsonObject } from "../../shared/util/json";
import { newCall } from "../chat/calls/send";
import type { Call } from "../chat/format";
import type { Grade } from "./grade";
import type { Grader } from "./grader";

/** One run of one case. */
export interface Trial extends Omit<Grade, "passed"> {
  /** An `error` says nothing of the model or the tools: the run broke off. */
  outcome: "pass" | "fail" | "error" | "skipped";
  calls: Call[];
  /** The model's last words. */
  answer: string;
  tokens: number;
}

/** What a trial needs of the run that it is part of. It writes into `trial` as it goes, so an error loses nothing. */
export interface TrialContext {
  trial: Trial;
  signal: AbortSignal;
  grader: Grader;
  /** Listed afresh, since calls change them. */
  tools(): Promise<Tool[]>;
  /** Really calls the page, and fills in `call`. Throws if the person refuses. */
  send(call: Call, tool: Tool): Promise<CallToolResult>;
  waiting(reason: string | undefined): void;
}

export const newTrial = (): Trial => ({ outcome: "error", pairs: [], calls: [], answer: "", tokens: 0 });

export function addCall(
  { calls }: Trial,
  made: { id: string; name: string; arguments: JsonObject },
  tool?: Tool,
): Call {
  const call: Call = { ...newCall(made.id, made.name, made.arguments, tool), state: "skipped" };
  calls.push(call);
  return call;
}

export const tally = (trials: Trial[]): Record<Trial["outcome"] | "counted", number> => {
  const count = (outcome: Trial["outcome"]): number => trials.filter((trial) => trial.outcome === outcome).length;
  const skipped = count("skipped");
  return { pass: count("pass"), fail: count("fail"), error: count("error"), skipped, counted: trials.length - skipped };
};
