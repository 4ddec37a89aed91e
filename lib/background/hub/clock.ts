import { settings } from "../../data/storage/settings";
import { CutOff, type HubError } from "../../shared/calls/errors";
import { PERSON_WAIT_MS } from "../../shared/protocol/limits";
import type { CallProgress } from "./source";

/** While a person is being waited for, the caller hears of it this often, so that its own time limit restarts. */
const REMINDER_MS = 10_000;

/** A call's time limit. */
export class Clock {
  #limit?: ReturnType<typeof setTimeout>;
  #reminder?: ReturnType<typeof setInterval>;

  constructor(
    private readonly onTimeout: (error: HubError) => void,
    private readonly tellCaller?: (update: CallProgress) => void,
  ) {}

  restart(update: CallProgress = {}): void {
    this.suspend(update);
    const ms = update.person ? PERSON_WAIT_MS : settings.get().value.callSeconds * 1000;
    this.#limit = setTimeout(() => {
      const who = update.person ? "The person" : "The tool";
      const message = `${who} didn't answer within the time limit of ${ms / 1000} s, so the call was cancelled.`;
      this.onTimeout(new CutOff("timeout", message));
    }, ms);
  }

  /** Stops the limit, and passes `update` on to the caller. */
  suspend(update: CallProgress = {}): void {
    clearTimeout(this.#limit);
    clearInterval(this.#reminder);
    const wasWaiting = !!this.#reminder;
    this.#reminder = update.person ? setInterval(() => this.tellCaller?.(update), REMINDER_MS) : undefined;
    if (update.progress !== undefined || update.message || wasWaiting) this.tellCaller?.(update);
  }
}
