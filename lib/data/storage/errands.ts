import type { Errands } from "../../shared/protocol/offscreen";
import { pause } from "../../shared/util/time";

const TRIES = 4;
const RETRY_MS = 250;

/** Asks the worker, and asks the next one if it stops before it has answered. */
export async function sendErrand<Name extends keyof Errands>(
  errand: Name,
  ...args: Parameters<Errands[Name]>
): Promise<Awaited<ReturnType<Errands[Name]>>> {
  for (let tries = 0; tries < TRIES; tries++) {
    const answer = await chrome.runtime.sendMessage({ errand, args }).catch(() => undefined);
    if (answer?.error) throw new Error(answer.error);
    if (answer) return answer.result;
    await pause(RETRY_MS);
  }
  throw new Error("Tabwire's background worker did not answer.");
}
