import { type Outcome, outcomeOf } from "../../shared/calls/outcome";
import { ERROR_KEY } from "../../shared/protocol/contract";
import { messageOf } from "../../shared/util/errors";
import { shorten } from "../../shared/util/format";
import { isObject } from "../../shared/util/json";
import { explain } from "../results/outcome-words";

/** A request got no answer. `outcome` is the last that is known of it. */
export class NoAnswerError extends Error {
  constructor(readonly outcome: Outcome) {
    super(explain(outcome));
  }
}

/** The outcome of a request that was rejected. The hub's error for a prompt or resource has its `_meta` as `data`. */
export function outcomeOfError(error: unknown): Outcome {
  if (error instanceof NoAnswerError) return error.outcome;
  const message = shorten(messageOf(error), 1000);
  const { data } = Object(error);
  if (!isObject(data)) return { status: "unknown", message };
  if (data[ERROR_KEY] === "page_error") return { status: "refused", message };
  return outcomeOf({ content: [], isError: true, _meta: data });
}
