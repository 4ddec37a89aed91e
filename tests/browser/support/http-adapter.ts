import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { extensionUrl } from "./browser";
import { sourceOf } from "./client";

/**
 * Puts the hub's `mcp` port on loopback HTTP, for the conformance suite only. The suite asks for tools and prompts
 * by fixed names, so the page's own names stand for the hub's names of `listed`. All else passes as it is.
 */
export async function serveHubOverHttp(browser, listed) {
  const hubNames = new Map(listed.map((item) => [sourceOf(item).name, item.name]));
  const page = await browser.open(extensionUrl("manifest.json"));
  const sessions = new Map();
  await page.exposeFunction("fromHub", (session, json) => {
    const message = JSON.parse(json);
    for (const item of message.result?.tools ?? message.result?.prompts ?? [])
      item.name = sourceOf(item).name ?? item.name;
    if (message.jsonrpc)
      sessions
        .get(session)
        ?.send(message, { relatedRequestId: message.params?.progressToken })
        .catch(() => {});
  });
  await page.evaluate(`window.ports = {}; window.toHub = (session, message) => {
    if (!ports[session]) {
      ports[session] = chrome.runtime.connect({ name: "mcp" });
      ports[session].onMessage.addListener((answer) => fromHub(session, JSON.stringify(answer)));
    }
    ports[session].postMessage(message);
  }`);

  function startSession() {
    const transport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (id) => void sessions.set(id, transport),
    });
    transport.onmessage = (message) => {
      if (message.method === "tools/call" || message.method === "prompts/get")
        message.params.name = hubNames.get(message.params.name) ?? message.params.name;
      page.evaluate((given) => toHub(...given), [transport.sessionId, message]).catch(() => {});
    };
    return transport;
  }

  const server = createServer((request, response) =>
    (sessions.get(request.headers["mcp-session-id"]) ?? startSession()).handleRequest(request, response),
  );
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  function close() {
    server.closeAllConnections();
    server.close();
  }
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}
