import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { answer, approvalWindow } from "./approvals";
import { extensionUrl } from "./browser";
import { registers, tool } from "./site";

const HOME = `<p>Home</p>${registers(tool("home", undefined, "annotations: { readOnlyHint: true }"))}`;

export const said = (text) => ({ content: [{ type: "text", text }] });

/**
 * The SDK's server on Streamable HTTP. `setUp` fills the `McpServer` of each session, and `options` go to its transport.
 * `requests` holds each HTTP request's `{ method, headers, body }`. `stop()` and `start()` restart it on its port.
 */
export async function serveMcp(setUp, { token = "", takesOrigin = () => true, serverOptions = {}, ...options } = {}) {
  const sessions = new Map();
  const requests = [];
  const http = createServer(async (request, response) => {
    const { method, headers, url } = request;
    if (url === "/old") return void response.writeHead(307, { location: "/mcp" }).end();
    if (url !== "/mcp") return void response.writeHead(200, { "content-type": "text/html" }).end(HOME);
    const body = method === "POST" ? await json(request) : undefined;
    requests.push({ method, headers, body, response });
    if (!takesOrigin(headers.origin)) return void response.writeHead(403).end();
    if (token && headers.authorization !== `Bearer ${token}`) return void response.writeHead(401).end();
    const id = headers["mcp-session-id"];
    if (id && !sessions.has(id)) return void response.writeHead(404).end();
    if (id) return sessions.get(id).transport.handleRequest(request, response, body);
    const server = new McpServer({ name: "test", version: "1" }, serverOptions);
    setUp(server);
    const transport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (given) => void sessions.set(given, { server, transport }),
      ...options,
    });
    await server.connect(transport);
    await transport.handleRequest(request, response, body);
  });
  let port = 0;
  const start = () => new Promise((listening) => http.listen(port, "127.0.0.1", listening));
  await start();
  port = http.address().port;
  const site = `http://127.0.0.1:${port}`;
  return {
    site,
    url: `${site}/mcp`,
    originAs: (name) => `mcp+${site}/${name}`,
    requests,
    callsTo: (name) => requests.filter(({ body }) => body?.method === "tools/call" && body.params.name === name),
    latest: () => [...sessions.values()].at(-1).server,
    start,
    stop() {
      sessions.clear();
      http.closeAllConnections();
      return new Promise((closed) => http.close(closed));
    },
  };
}

/** Replaces the saved servers with `{ name: url }`, for tests that are not about the options. */
export const setServers = (page, urls) =>
  page.evaluate(
    (data) => chrome.storage.local.set({ servers: { version: 1, data } }),
    Object.entries(urls).map(([name, url]) => ({ name, url, enabled: true })),
  );

export async function openServerOptions(browser) {
  const page = await browser.open(extensionUrl("options.html#servers"));
  const button = (name) => page.getByRole("button", { name, exact: true });
  async function save(fields) {
    for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
    await button("Save").click();
  }
  return { page, button, save, sees: (text) => page.getByText(text).first().waitFor() };
}

/** The window in which a server's question waits. `press` also waits for it to close. */
export async function questionWindow(browser) {
  const page = await approvalWindow(browser);
  await page.getByRole("heading", { name: "The server" }).waitFor();
  const press = (name) => Promise.all([page.waitForEvent("close"), answer(page, name)]);
  return { page, press };
}
