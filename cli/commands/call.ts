import { buffer } from "node:stream/consumers";
import { asGiven } from "../../lib/shared/protocol/output";
import { traitsOf } from "../../lib/shared/tools/traits";
import { decodeTextFile } from "../../lib/shared/util/text-file";
import type { Browsers } from "../bridge/browsers";
import { withBrowsers } from "../bridge/one-shot";
import { callTool, listTools } from "../bridge/tools";
import { pairsIn, parseArguments, typedArguments } from "../call/arguments";
import { withPartsSaved } from "../call/saving";
import { type Command, parseCommandLine, UsageError } from "../command";
import { printAnswer, printError, printJson, progressPrinter, textOf } from "../terminal";

/** The inspector and `open --check` show the hub's names, which say nothing of a profile. */
export function toDesktopName({ links }: Browsers, name: string): string {
  if (links.some((link) => link.hubNameOf(name))) return name;
  const names = links.flatMap((link) => link.desktopNameOf(name) ?? []);
  if (names.length > 1) throw new Error(`Several profiles have ${name}. Call one of: ${names.join(", ")}.`);
  return names[0] ?? name;
}

export const call: Command = {
  name: "call",
  summary: "Call a tool",
  help: `Usage: tabwire call TOOL [KEY=VALUE… | JSON] [--out FILE] [--json]

Calls a tool by its name in "tabwire list" or its hub name in the inspector. Exits with 1 if the call fails.
A VALUE is text where the tool takes text, and otherwise JSON. JSON is all the arguments, or - to read them from stdin.

Options:
  --out FILE  Save the result's download, table or image here (default for an image: a temporary file)
  --json      Print the whole MCP result`,

  async run(args, stop) {
    const { values, positionals } = parseCommandLine({
      args,
      options: { json: { type: "boolean" }, out: { type: "string" } },
      allowPositionals: true,
    });
    const [typedName, ...words] = positionals;
    if (!typedName) throw new UsageError("Name the tool to call.");
    const [json = ""] = words;
    const given =
      pairsIn(words) ?? parseArguments(json === "-" ? decodeTextFile(await buffer(process.stdin), "stdin") : json);
    await withBrowsers(stop, async (browsers) => {
      const name = toDesktopName(browsers, typedName);
      const schema = async (): Promise<unknown> =>
        (await listTools(browsers)).find((tool) => tool.name === name)?.inputSchema;
      const input = given instanceof Map ? typedArguments(given, given.size && (await schema())) : given;
      const result = asGiven(await callTool(browsers, name, input, { signal: stop, onprogress: progressPrinter() }));
      if (result.isError) process.exitCode = 1;
      const saved = values.json && !values.out ? result : await withPartsSaved(browsers, result, values.out);
      // Scripts read the new tab's ID from this JSON.
      const isArrival = /^(opens|moves)$/.test(traitsOf(name.replace(/^p\d+_/, ""))?.tab ?? "");
      if (values.json) printJson(result);
      else if (isArrival && result.structuredContent) printAnswer(JSON.stringify(result.structuredContent));
      else (result.isError ? printError : printAnswer)(textOf(saved));
    });
  },
};
