type FailureKind =
  | "stopped"
  | "no_model"
  | "key"
  | "credit"
  | "rate_limit"
  /** The request is too long for the model. A shorter one may work. */
  | "context"
  | "dropped"
  | "no_tools"
  | "no_images"
  | "no_pdf"
  /** The reasoning of earlier steps was refused. */
  | "reasoning"
  /** What was asked of the model's reasoning, such as a summary, was refused. */
  | "reasoning_setting"
  /** A member of the request that isn't needed was refused. */
  | "extras"
  /** The order of the messages, or their calls' IDs, were refused. */
  | "turns"
  | "schema"
  | "unknown_model"
  | "unreachable"
  | "address"
  | "origin"
  | "server"
  | "refused";

/** Why a model request failed, and what the person can do. It has no `cause`, which could hold the API key. */
export class ModelFailure extends Error {
  override name = "ModelFailure";
  readonly kind: FailureKind;
  readonly cure: string;
  /** How long the provider said to wait. */
  retryMs?: number;

  constructor(kind: FailureKind, message: string, cure: string) {
    super(message);
    this.kind = kind;
    this.cure = cure;
  }
}

const CURED_IN_OPTIONS: FailureKind[] = ["no_model", "key", "no_tools", "unknown_model", "unreachable", "address"];

/** Whether to offer a way to the options beside the cure. */
export const isCuredInOptions = (kind: string): boolean => CURED_IN_OPTIONS.some((one) => one === kind);

export const noModel = (): ModelFailure =>
  new ModelFailure("no_model", "No model is set up.", "Choose one in the options.");

export const NO_TOOLS_CURE = "Choose a model that supports tools in the options.";

export const droppedStream = (): ModelFailure =>
  new ModelFailure("dropped", "The connection dropped before the answer was complete.", "Try again.");
