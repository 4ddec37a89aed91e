#!/usr/bin/env node

import { version } from "../package.json";
import { type Command, UsageError } from "./command";
import { call } from "./commands/call";
import { config } from "./commands/config";
import { doctor } from "./commands/doctor";
import { host } from "./commands/host";
import { inject } from "./commands/inject";
import { install, uninstall } from "./commands/install";
import { list } from "./commands/list";
import { open } from "./commands/open";
import { sitePackage } from "./commands/package";
import { run } from "./commands/run";
import { serve } from "./commands/serve";
import { skill } from "./commands/skill";
import { print, printError } from "./terminal";

const COMMANDS: Command[] = [
  open,
  install,
  uninstall,
  doctor,
  config,
  skill,
  serve,
  list,
  call,
  run,
  inject,
  sitePackage,
  host,
];

const HELP = `Usage: tabwire <command> [options]

Commands:
${COMMANDS.map(({ name, summary }) => `  ${name.padEnd(15)}${summary}`).join("\n")}

Options:
  -h, --help     Show this help, or a command's
  -v, --version  Show the version

Environment:
  TABWIRE_HOME   Where Tabwire keeps its files (default: ~/.tabwire)
  CHROME_PATH    The browser to use (default: look for one)`;

const isHelp = (argument: string): boolean => argument === "--help" || argument === "-h";

const given = process.argv.slice(2);
const [first = "--help", ...rest] = given[0] === "help" ? [...given.slice(1), "--help"] : given;
const command = COMMANDS.find(({ name }) => name === first);

// A command cleans up before it ends. One Ctrl-C can arrive twice: from the terminal, and passed on by npm.
const stop = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort());
// A reader such as `head` may leave early, and the browser must still be closed.
process.stdout.on("error", () => stop.abort());

try {
  if (isHelp(first)) print(HELP);
  else if (first === "--version" || first === "-v") print(version);
  else if (!command) throw new UsageError(`Unknown ${first.startsWith("-") ? "option" : "command"} "${first}".`);
  else if (rest.some(isHelp)) print(command.help);
  else await command.run(rest, stop.signal);
} catch (error) {
  if (stop.signal.aborted) process.exitCode = 130;
  else {
    printError(`tabwire: ${error instanceof Error ? error.message : error}`);
    if (error instanceof UsageError) printError(`See "tabwire ${command ? `${command.name} ` : ""}--help".`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
