import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { devDependencies } from "../../package.json";

export interface Installer {
  name: string;
  /** False if it failed. */
  install(): boolean;
}

export const isRoot = (): boolean => process.getuid?.() === 0;

/** An installer's output goes to stderr, as stdout is for a command's results. */
function run(program: string, args: string[], shell = false): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const { status, signal } = spawnSync(program, args, { stdio: ["ignore", 2, 2], env, shell });
  if (signal) throw new Error("The browser's installation was stopped.");
  return status === 0;
}

// Ubuntu is left out: its chromium package only points to a snap.
const isDebian = (): boolean =>
  existsSync("/etc/os-release") && /^ID="?debian"?$/m.test(readFileSync("/etc/os-release", "utf8"));

const debianPackage: Installer = {
  name: "Debian's chromium",
  install() {
    // A stale index names an old or withdrawn package. One failing source needn't stop the install.
    run("apt-get", ["update"]);
    return run("apt-get", ["install", "--yes", "--no-install-recommends", "chromium", "fonts-liberation"]);
  },
};

/** A clone has Playwright. The npm package doesn't, and fetches it just for this. */
function localPlaywright(): string | undefined {
  try {
    return join(dirname(createRequire(import.meta.url).resolve("playwright-core/package.json")), "cli.js");
  } catch {
    return undefined;
  }
}

const playwrightDownload: Installer = {
  name: "Playwright's Chromium",
  install() {
    const args = ["install", "chromium", "--no-shell", ...(isRoot() ? ["--with-deps"] : [])];
    const local = localPlaywright();
    if (local) return run(process.execPath, [local, ...args]);
    const pinned = `playwright-core@${devDependencies["playwright-core"]}`;
    return run("npx", ["--yes", pinned, ...args], process.platform === "win32");
  },
};

export const installers = (): Installer[] => [...(isRoot() && isDebian() ? [debianPackage] : []), playwrightDownload];

export function installAdvice(platform: NodeJS.Platform): string {
  const commands: Partial<Record<NodeJS.Platform, string>> = {
    darwin: '"brew install --cask google-chrome"',
    win32: '"winget install Google.Chrome"',
  };
  const command =
    commands[platform] ?? '"sudo apt-get install chromium" (Debian) or "sudo dnf install chromium" (Fedora)';
  return `Install one with ${command}, or from https://www.google.com/chrome/. If you have one elsewhere, set CHROME_PATH to it.`;
}
