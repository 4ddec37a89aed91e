import { createServer } from "node:http";

/** A loopback server on which each `<name>.localhost` is an origin of its own. */
export async function serveSites() {
  const routes = new Map();
  /** The host of each request so far. */
  const asked = [];
  const server = createServer((request, response) => {
    const { hostname, pathname } = new URL(request.url, `http://${request.headers.host}`);
    asked.push(hostname);
    const route = routes.get(hostname + pathname);
    if (!route) return void response.writeHead(404).end();
    if (typeof route === "function") return void route(response, request);
    const type = pathname.endsWith(".js") ? "text/javascript" : "text/html";
    const status = route.headers.location ? 307 : 200;
    response.writeHead(status, { "content-type": `${type}; charset=utf-8`, ...route.headers }).end(route.body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address();
  let count = 0;

  /** A fresh origin. `site.put(path, body, headers)` adds a file and gives its URL. A `location` header redirects. */
  function site(name = `site${++count}`) {
    const host = `${name}.localhost`;
    const origin = `http://${host}:${port}`;
    const put = (path, body, headers = {}) => {
      routes.set(host + path, { body: path.endsWith(".js") ? body : `<!doctype html>${body}`, headers });
      return origin + path;
    };
    /** `answer(response, request)` serves that path itself. */
    const serve = (path, answer) => routes.set(host + path, answer) && origin + path;
    return { host, origin, put, serve, requests: () => asked.filter((one) => one === host).length };
  }

  function close() {
    server.closeAllConnections();
    server.close();
  }
  return { site, port, close };
}

/** The source of a tool whose `execute` is `code`. `extra` is more members, as source. */
export const tool = (name, code = `() => "${name} ran"`, extra = "") =>
  `{ name: "${name}", description: "The ${name} tool", execute: ${code}, ${extra} }`;

export const registers = (...tools) =>
  `<script>${tools.map((source) => `document.modelContext.registerTool(${source});`).join("")}</script>`;
