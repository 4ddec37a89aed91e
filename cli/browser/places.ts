import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

export const thisMachine = (): Machine => ({ platform: process.platform, env: process.env, home: homedir() });

const COMMANDS = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "chrome", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Chromium", "Google Chrome Canary", "Microsoft Edge"];
const WINDOWS_PROGRAMS = [
  "Google/Chrome/Application/chrome.exe",
  "Chromium/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];
const LINUX_PROGRAMS = [
  "/opt/google/chrome/chrome",
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/snap/bin/chromium",
];

const insideApp = (app: string): string => `${app}.app/Contents/MacOS/${app}`;

export const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

const everyJoin = (folders: (string | undefined)[], files: string[]): string[] =>
  folders.flatMap((folder) => (folder ? files.map((file) => join(folder, file)) : []));

function onPath({ platform, env }: Machine): string[] {
  return everyJoin(env.PATH?.split(delimiter) ?? [], platform === "win32" ? ["chrome.exe", "msedge.exe"] : COMMANDS);
}

function usualPlaces({ platform, env, home }: Machine): string[] {
  if (platform === "darwin") return everyJoin(["/Applications", join(home, "Applications")], MAC_APPS.map(insideApp));
  if (platform !== "win32") return LINUX_PROGRAMS;
  return everyJoin([env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]], WINDOWS_PROGRAMS);
}

function playwrightCache({ platform, env, home }: Machine): string {
  if (env.PLAYWRIGHT_BROWSERS_PATH) return env.PLAYWRIGHT_BROWSERS_PATH;
  if (platform === "darwin") return join(home, "Library/Caches/ms-playwright");
  if (platform === "win32") return join(env.LOCALAPPDATA ?? join(home, "AppData/Local"), "ms-playwright");
  return join(env.XDG_CACHE_HOME || join(home, ".cache"), "ms-playwright");
}

/** Newest first. Playwright's headless shell can't load extensions, so it is left out. */
function playwrightDownloads(machine: Machine): string[] {
  const cache = playwrightCache(machine);
  const builds = namesIn(cache)
    .filter((name) => /^chromium-\d+$/.test(name))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .flatMap((name) => namesIn(join(cache, name)).map((folder) => join(cache, name, folder)));
  return everyJoin(builds, ["chrome", "chrome.exe", insideApp("Google Chrome for Testing"), insideApp("Chromium")]);
}

/** The files that may be a browser, best first. */
export const browserCandidates = (machine: Machine): string[] =>
  [...new Set([...onPath(machine), ...usualPlaces(machine), ...playwrightDownloads(machine)])].filter(existsSync);
