import { TabClientTransport } from "@mcp-b/transports";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { CfWorkerJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/cfworker";

const page = new Client({ name: "plain", version: "1" }, { jsonSchemaValidator: new CfWorkerJsonSchemaValidator() });

void page.connect(new TabClientTransport({ targetOrigin: origin })).then(() => {
  const hub = chrome.runtime.connect({ name: "tab" });
  const report = async () => hub.postMessage(await page.listTools());
  page.fallbackNotificationHandler = report;
  hub.onMessage.addListener(async ({ ticket, call }) => hub.postMessage({ ticket, answer: await page.callTool(call) }));
  return report();
});
