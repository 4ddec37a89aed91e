import { existsSync, mkdirSync, readlinkSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { EXTENSION_ID } from "../../lib/shared/protocol/identity";

/** Checking the lock first avoids opening a stray window in the running browser. On Windows only the exit code tells. */
function isLocked(profile: string): boolean {
  try {
    const [, host, pid] = /^(.*)-(\d+)$/.exec(readlinkSync(join(profile, "SingletonLock"))) ?? [];
    return host === hostname() && process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

export const inUse = (profile: string): Error =>
  new Error(
    `The profile ${profile} is in use by another browser. Close that one, or set TABWIRE_HOME to another folder.`,
  );

/** Makes sure that `profile` exists and is free. A new one has Tabwire pinned to the toolbar. */
export function prepareProfile(profile: string): { isNew: boolean } {
  if (isLocked(profile)) throw inUse(profile);
  const preferences = join(profile, "Default", "Preferences");
  if (existsSync(preferences)) return { isNew: false };
  mkdirSync(dirname(preferences), { recursive: true, mode: 0o700 });
  writeFileSync(preferences, JSON.stringify({ extensions: { pinned_extensions: [EXTENSION_ID] } }));
  return { isNew: true };
}
