import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { type HostCard, withdrawHost } from "./registry";

/** Opens a channel to a browser's hub. Undefined if the host is gone, whose card and socket are then cleared. */
export async function dial(host: HostCard, name: string): Promise<Socket | undefined> {
  const socket = connect(host.address);
  try {
    await once(socket, "connect");
  } catch (error) {
    if (!/^(ECONNREFUSED|ENOENT)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    withdrawHost(host);
    return undefined;
  }
  socket.write(`${JSON.stringify({ token: host.token, name })}\n`);
  return socket;
}
