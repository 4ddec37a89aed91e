import { existsSync } from "node:fs";
import { type Command, parseCommandLine, UsageError } from "../command";
import { COMMAND_FILE, installed, tabwireHome } from "../files";
import { CLIENT_CONFIGS } from "../setup/client-configs";
import { print, printError } from "../terminal";

const CLIENTS = Object.keys(CLIENT_CONFIGS).join(", ");

export const config: Command = {
  name: "config",
  summary: "Print a desktop agent's configuration",
  help: `Usage: tabwire config CLIENT

Prints the configuration on stdout, and where it goes on stderr. CLIENT is one of:
  ${CLIENTS}`,

  async run(args) {
    const [name = "", ...extra] = parseCommandLine({ args, allowPositionals: true }).positionals;
    const client = Object.entries(CLIENT_CONFIGS).find(
      ([id]) => id.replace("-", "") === name.toLowerCase().replace(/[ _-]/g, ""),
    )?.[1];
    if (!client || extra.length)
      throw new UsageError(`${name ? `"${name}" is not a known client. ` : ""}Name one of: ${CLIENTS}.`);
    const isInstalled = existsSync(installed().script);
    if (!isInstalled) printError('Tabwire is not installed yet. Run "tabwire install", then this again.');
    printError(`Add this to ${client.place}:`);
    const env = process.env.TABWIRE_HOME ? { TABWIRE_HOME: tabwireHome() } : undefined;
    print(
      client.write({
        command: process.execPath,
        args: [isInstalled ? installed().script : COMMAND_FILE, "serve"],
        env,
      }),
    );
  },
};
