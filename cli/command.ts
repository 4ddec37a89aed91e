import { type ParseArgsConfig, parseArgs } from "node:util";

export interface Command {
  name: string;
  summary: string;
  help: string;
  /** Throws to fail. `stop` aborts on Ctrl-C, and the command must then end. */
  run(args: string[], stop: AbortSignal): Promise<void>;
}

/** The command line itself is wrong. */
export class UsageError extends Error {}

export function parseCommandLine<Config extends ParseArgsConfig>(config: Config): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config);
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/ To specify a positional.*/s, ""));
  }
}
