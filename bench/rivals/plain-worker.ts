import { ExtensionServerTransport } from "@mcp-b/transports";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { CfWorkerJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/cfworker";

const toolsByTab = new Map();
const tickets = new Map();
let lastTicket = 0;

function serve(port) {
  const server = new Server(
    { name: "plain", version: "1" },
    { capabilities: { tools: {} }, jsonSchemaValidator: new CfWorkerJsonSchemaValidator() },
  );
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: [...toolsByTab.values()].flat() }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params: call }) => {
    const [tab] = [...toolsByTab].find(([, tools]) => tools.some(({ name }) => name === call.name));
    const ticket = ++lastTicket;
    tab.postMessage({ ticket, call });
    return new Promise((resolve) => tickets.set(ticket, resolve)).finally(() => tickets.delete(ticket));
  });
  void server.connect(new ExtensionServerTransport(port));
}

chrome.runtime.onConnect.addListener((port) => {
  if (port.name === "mcp") return serve(port);
  port.onMessage.addListener(({ tools, ticket, answer }) =>
    tools ? toolsByTab.set(port, tools) : tickets.get(ticket)(answer),
  );
  port.onDisconnect.addListener(() => toolsByTab.delete(port));
});
