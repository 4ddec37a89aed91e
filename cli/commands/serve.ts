import { lineTransport } from "../bridge/lines";
import { serveClient } from "../bridge/server";
import { type Command, parseCommandLine } from "../command";

export const serve: Command = {
  name: "serve",
  summary: "Serve the open tabs' tools to a desktop agent, as MCP on stdio",
  help: `Usage: tabwire serve

Speaks MCP on stdin and stdout until stdin ends. A desktop agent starts it: see "tabwire config".
It may start before the browser, and reconnects when the browser does.`,

  async run(args, stop) {
    parseCommandLine({ args });
    const transport = lineTransport(process.stdin, process.stdout);
    stop.addEventListener("abort", () => void transport.close());
    await serveClient(transport);
  },
};
