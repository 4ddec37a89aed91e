import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { DEMO_PORT } from "../lib/shared/protocol/demo";
import { originOf, SITES, type Site } from "./sites";

// Both this file and the bundled command are one folder below the package's root.
const BUILT = fileURLToPath(new URL("../dist/demo", import.meta.url));

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

const HEADERS = {
  "cache-control": "no-cache",
  "x-content-type-options": "nosniff",
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'self'",
};

export interface Demo {
  origins: Record<Site, string>;
  port: number;
  close(): Promise<void>;
}

/** Keyed by host name and path, so that no request is ever turned into a file name. */
function readSites(): Map<string, { type: string; body: Buffer }> {
  const files = new Map<string, { type: string; body: Buffer }>();
  for (const site of SITES) {
    const folder = join(BUILT, site);
    if (!existsSync(folder)) throw new Error(`The demo is not built: ${folder} is missing. Run "npm run build".`);
    for (const name of readdirSync(folder))
      files.set(`${site}.localhost/${name === "index.html" ? "" : name}`, {
        type: TYPES[extname(name)] ?? "application/octet-stream",
        body: readFileSync(join(folder, name)),
      });
  }
  return files;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    // Windows answers EACCES for a port that it has reserved.
    if (!port || !/^(EADDRINUSE|EACCES)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    return listen(server, 0);
  }
  return (server.address() as AddressInfo).port;
}

/** Serves the built sites on loopback: on `port`, or on a free one if that is taken or 0. */
export async function serveDemo({ port: wanted = DEMO_PORT }: { port?: number } = {}): Promise<Demo> {
  const files = readSites();
  const server = createServer(({ headers, url = "" }, response) => {
    const file = files.get(`${headers.host?.split(":")[0]}${url.split("?")[0]}`);
    if (file) response.writeHead(200, { ...HEADERS, "content-type": file.type }).end(file.body);
    else
      response
        .writeHead(404, { ...HEADERS, "content-type": "text/plain" })
        .end(`Not found. The demo sites are:\n${Object.values(origins).join("\n")}\n`);
  });
  const port = await listen(server, wanted);
  const origins = Object.fromEntries(SITES.map((site) => [site, originOf(site, port)])) as Demo["origins"];

  async function close(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  }
  return { origins, port, close };
}
