import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { parseJson } from "../../lib/shared/util/json";
import { runFolder } from "../files";

/** macOS allows 104 bytes, with the NUL. */
const MAX_SOCKET_PATH = 100;
const SPILL_PREFIX = "tabwire-socket-";

/** The file that says how to reach a running host, in a folder that only this user can open. */
const HostCard = z.object({
  version: z.literal(1),
  pid: z.int(),
  address: z.string(),
  /** A Windows pipe has no file mode, so a client proves that it could read this file. */
  token: z.string(),
  profile: z.string(),
  extensionVersion: z.string(),
  startedAt: z.number(),
});

export type HostCard = z.infer<typeof HostCard>;

/** A client's first line on the socket. MCP follows it. */
export const Greeting = z.object({ token: z.string(), name: z.string() });

const cardFile = (pid: number): string => join(runFolder(), `${pid}.json`);

export function socketAddress(folder: string, platform = process.platform): string {
  const id = randomBytes(8).toString("hex");
  if (platform === "win32") return `\\\\.\\pipe\\tabwire-${id}`;
  const path = join(folder, `${id}.sock`);
  // mkdtemp makes a folder for this user alone.
  return Buffer.byteLength(path) <= MAX_SOCKET_PATH
    ? path
    : join(mkdtempSync(join(tmpdir(), SPILL_PREFIX)), "host.sock");
}

export function prepareRunFolder(): string {
  mkdirSync(runFolder(), { recursive: true, mode: 0o700 });
  chmodSync(runFolder(), 0o700);
  return runFolder();
}

export function publishHost(card: HostCard): void {
  const file = cardFile(card.pid);
  writeFileSync(`${file}.new`, JSON.stringify(card), { mode: 0o600 });
  renameSync(`${file}.new`, file);
}

export function withdrawHost({ pid, address }: Pick<HostCard, "pid" | "address">): void {
  rmSync(cardFile(pid), { force: true });
  if (!address.endsWith(".sock")) return;
  rmSync(basename(dirname(address)).startsWith(SPILL_PREFIX) ? dirname(address) : address, {
    force: true,
    recursive: true,
  });
}

/** The hosts that have a card, oldest first. One that was killed still has, until a connection to it is refused. */
export function listHosts(): HostCard[] {
  const orNone = <T>(read: () => T[]): T[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  return orNone(() => readdirSync(runFolder()))
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) => orNone(() => [HostCard.parse(parseJson(readFileSync(join(runFolder(), file), "utf8")))]))
    .sort((a, b) => a.startedAt - b.startedAt);
}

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
