import { type Command, parseCommandLine } from "../command";
import { runChecks } from "../setup/checks";
import { print, printJson } from "../terminal";

export const doctor: Command = {
  name: "doctor",
  summary: "Check each link between a desktop agent and the browser",
  help: `Usage: tabwire doctor [--json]

Exits with 1 if a check fails. A browser that isn't running is a warning, not a failure.`,

  async run(args) {
    const { values } = parseCommandLine({ args, options: { json: { type: "boolean" } } });
    const checks = await runChecks();
    if (checks.some(({ state }) => state === "failed")) process.exitCode = 1;
    if (values.json) return printJson(checks);
    for (const { state, finding, fix } of checks)
      print(`${state.padEnd(9)}${finding}${fix ? `\n${" ".repeat(9)}${fix}` : ""}`);
  },
};
