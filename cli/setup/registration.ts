import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installed } from "../files";
import type { Registration } from "./browsers";

export const placeOf = (registration: Registration): string =>
  "file" in registration ? registration.file : registration.registryKey;

function reg(...args: string[]): { ok: boolean; text: string } {
  const { status, stdout, stderr, error } = spawnSync("reg", args, { encoding: "utf8" });
  return { ok: status === 0, text: error?.message ?? stdout + stderr };
}

export function register(registration: Registration, manifest: string): void {
  if ("file" in registration) {
    writeFileSync(registration.file, manifest);
    return;
  }
  const { ok, text } = reg("add", registration.registryKey, "/ve", "/t", "REG_SZ", "/d", installed().manifest, "/f");
  if (!ok) throw new Error(`Could not write ${registration.registryKey}: ${text.trim()}`);
}

/** `reg query` prints in the console's code page, which garbles a user's name. An exported key is always UTF-16. */
function readKey(key: string): string | undefined {
  const folder = mkdtempSync(join(tmpdir(), "tabwire-"));
  try {
    const file = join(folder, "key.reg");
    if (!reg("export", key, file, "/y").ok) return undefined;
    return /^@="(.*)"/m.exec(readFileSync(file, "utf16le"))?.[1]?.replace(/\\(.)/g, "$1");
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The manifest that a browser would read through this registration. */
export function readRegistered(registration: Registration): string | undefined {
  const file = "file" in registration ? registration.file : readKey(registration.registryKey);
  return file && existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

export function unregister(registration: Registration): void {
  if ("file" in registration) rmSync(registration.file, { force: true });
  else reg("delete", registration.registryKey, "/f");
}
