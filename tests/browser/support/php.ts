import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:net";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Serves `root` on loopback. Gives the function that stops it, and removes the app's data in `folder`. */
export async function servePhp({ port, root, folder, env = process.env, settings = [] }) {
  const flags = ["opcache.enable_cli=1", ...settings].flatMap((setting) => ["-d", setting]);
  const php = spawn("php", [...flags, "-S", `127.0.0.1:${port}`, "-t", root], { env });
  // Its first line says that it listens, or why it doesn't.
  await once(php.stderr, "data");
  php.stderr.resume();
  return async () => {
    php.kill();
    await once(php, "exit");
    rmSync(folder, { recursive: true, force: true });
  };
}
