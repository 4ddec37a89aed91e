import { runHost } from "../bridge/host";
import type { Command } from "../command";

/** Chrome passes the extension's origin, and on Windows a window handle. Neither is needed. */
export const host: Command = {
  name: "host",
  summary: "The native messaging host, which the browser starts",
  help: `Usage: tabwire host\n\nThe browser starts this by itself once "tabwire install" has run.`,
  run: (_args, stop) => runHost(stop),
};
