import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { BUILD_FILE } from "../lib/shared/protocol/build";

// Both this file and the bundled command are one folder below the package's root.
export const EXTENSION_FOLDER = fileURLToPath(new URL("../.output/chrome-mv3", import.meta.url));
export const COMMAND_FILE = fileURLToPath(new URL("../dist/tabwire.js", import.meta.url));

/** The installed copy of the command knows its home, even when no launcher has started it. */
const usualHome = (): string =>
  import.meta.url.endsWith("/app/tabwire.mjs")
    ? fileURLToPath(new URL("..", import.meta.url))
    : join(homedir(), ".tabwire");

export const tabwireHome = (): string => resolve(process.env.TABWIRE_HOME || usualHome());
export const runFolder = (): string => join(tabwireHome(), "run");

type Installed = "extension" | "app" | "script" | "command" | "launcher" | "manifest" | "receipt";

/** What `tabwire install` writes under TABWIRE_HOME. */
export function installed(): Record<Installed, string> {
  const app = join(tabwireHome(), "app");
  return {
    extension: join(tabwireHome(), "extension"),
    app,
    script: join(app, "tabwire.mjs"),
    command: join(app, process.platform === "win32" ? "tabwire.cmd" : "tabwire"),
    launcher: join(app, process.platform === "win32" ? "host.bat" : "host.sh"),
    manifest: join(app, "host.json"),
    receipt: join(tabwireHome(), "install.json"),
  };
}

/** Replaces what is in `folder` with the build. The folder itself stays, since Windows can't remove one that is in use. */
export function copyExtension(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 5 });
  const stamp = join(EXTENSION_FOLDER, BUILD_FILE);
  cpSync(EXTENSION_FOLDER, folder, { recursive: true, filter: (file) => basename(file) !== BUILD_FILE });
  cpSync(stamp, join(folder, BUILD_FILE));
}

/** The oldest major version of Chrome that the built extension runs in. */
export function minimumChromeVersion(): number {
  const manifest = join(EXTENSION_FOLDER, "manifest.json");
  if (!existsSync(manifest))
    throw new Error(`The extension is not built: ${manifest} is missing. Run "npm run build".`);
  return Number.parseInt(JSON.parse(readFileSync(manifest, "utf8")).minimum_chrome_version, 10);
}
