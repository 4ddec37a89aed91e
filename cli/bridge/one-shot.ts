import { setTimeout as delay } from "node:timers/promises";
import { printError } from "../terminal";
import { Browsers } from "./browsers";
import { statusOf } from "./status";

const CLIENT_NAME = "tabwire command";
const POLL_MS = 250;

/** Runs `work` as a desktop client of its own. The first time, that waits for the person to allow it in the browser. */
export async function withBrowsers(stop: AbortSignal, work: (browsers: Browsers) => Promise<void>): Promise<void> {
  const browsers = new Browsers(CLIENT_NAME);
  try {
    for (let round = 0; ; round++) {
      await browsers.list("tools/list");
      const { obstacle } = statusOf(browsers);
      if (!obstacle) return await work(browsers);
      if (obstacle.code !== "access_pending") throw new Error(obstacle.message);
      if (!round) printError(`Waiting for you to allow "${CLIENT_NAME}" in the browser…`);
      await delay(POLL_MS, undefined, { signal: stop });
    }
  } finally {
    browsers.close();
  }
}
