import { spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { poll } from "../../lib/shared/util/time";
import { copyExtension, EXTENSION_FOLDER } from "../files";
import { type Cdp, connectCdp } from "./cdp";
import { isRoot } from "./install";
import { inUse, prepareProfile } from "./profile";
import { newTab } from "./tab";

const CLOSE_MS = 10_000;
const WORKER_MS = 5000;

/** How Chrome exits when another process has the profile: it handed over (0, 24), or could not (21). */
const PROFILE_IN_USE_CODES = [0, 21, 24];

interface LaunchOptions {
  path: string;
  profile: string;
  /** Where to copy the extension, for a browser that can't read the build's own folder. */
  extension?: string;
  headless: boolean;
  stop: AbortSignal;
}

export interface Browser {
  cdp: Cdp;
  extensionId: string;
  /** Settles when the browser has ended, and rejects if it crashed. */
  ended(): Promise<void>;
  close(): Promise<void>;
}

export function hasDisplay(): boolean {
  const { platform, env } = process;
  return platform === "darwin" || platform === "win32" || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

const flags = ({ profile, headless }: LaunchOptions): string[] => [
  `--user-data-dir=${profile}`,
  // Branded Chrome ignores --load-extension. These two allow Extensions.loadUnpacked, which every build has.
  "--remote-debugging-pipe",
  "--enable-unsafe-extension-debugging",
  // The pipe would set navigator.webdriver, and sites refuse such a browser at sign-in.
  "--disable-blink-features=AutomationControlled",
  "--no-first-run",
  "--no-default-browser-check",
  // A throwaway profile needs no updates and no keychain, and a container's /dev/shm is small.
  ...(headless
    ? [
        "--headless",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-dev-shm-usage",
        "--password-store=basic",
        "--use-mock-keychain",
      ]
    : []),
  // Chrome refuses to start as root with its sandbox on.
  ...(isRoot() ? ["--no-sandbox"] : []),
];

async function loadExtension(cdp: Cdp, path: string, isNewProfile: boolean): Promise<string> {
  const load = (): Promise<{ id: string }> => cdp.send("Extensions.loadUnpacked", { path });
  async function loadAndStart(): Promise<string> {
    const { id } = await load();
    await poll(WORKER_MS, async () => {
      const { targetInfos } = await cdp.send<{ targetInfos: { type: string; url: string }[] }>("Target.getTargets");
      return targetInfos.find(({ type, url }) => type === "service_worker" && url.includes(id));
    });
    return id;
  }
  // A used profile would keep running the worker of an earlier build. A second load is an update, which drops it,
  // but it mustn't come while Chrome is still registering the first.
  if (!isNewProfile) await loadAndStart();
  return loadAndStart();
}

/** Without Developer mode, Chrome switches an unpacked extension off for good when it is reloaded. */
async function allowReloading(cdp: Cdp): Promise<void> {
  const tab = await newTab(cdp);
  const switchOn = "chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true }).then(() => true)";
  try {
    await tab.navigate("chrome://extensions");
    await poll(WORKER_MS, () => tab.evaluate(switchOn).catch(() => undefined));
  } finally {
    await tab.close();
  }
}

/** Starts a browser and loads the built extension into it. */
export async function launchBrowser(options: LaunchOptions): Promise<Browser> {
  const { path, profile, extension = EXTENSION_FOLDER, stop } = options;
  stop.throwIfAborted();
  const { isNew } = prepareProfile(profile);
  // Copied only now: a browser that already had the profile would be running from this copy.
  if (extension !== EXTENSION_FOLDER) copyExtension(extension);

  // In a process group of its own the browser misses Ctrl-C, and is closed in order. It also ends if the pipe does.
  const child = spawn(path, flags(options), {
    stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
    detached: process.platform !== "win32",
  });
  const cdp = connectCdp(child.stdio[3] as Writable, child.stdio[4] as Readable);
  let log = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    log = (log + text).slice(-1500);
  });
  const exited = new Promise<void>((resolve) => {
    child.once("exit", () => resolve());
    child.once("error", (error) => {
      log += error.message;
      resolve();
    });
  });
  const failure = (what: string): Error =>
    new Error(`${path} ${what} (${child.signalCode ?? `exit code ${child.exitCode}`}).\n${log}`.trim());

  async function close(): Promise<void> {
    cdp.send("Browser.close").catch(() => {});
    const timer = setTimeout(() => child.kill("SIGKILL"), CLOSE_MS);
    await exited;
    clearTimeout(timer);
    // Helpers that outlive the browser would hold these open, and this process with them.
    for (const pipe of child.stdio) pipe?.destroy();
  }
  stop.addEventListener("abort", close);

  async function ended(): Promise<void> {
    await exited;
    if (child.exitCode !== 0 && !stop.aborted) throw failure("ended unexpectedly");
  }

  await cdp.send("Browser.getVersion").catch(async () => {
    await close();
    throw PROFILE_IN_USE_CODES.includes(child.exitCode ?? -1) ? inUse(profile) : failure("did not start");
  });
  // A policy may forbid that page, and all else works without it.
  if (!options.headless) await allowReloading(cdp).catch(() => {});
  const extensionId = await loadExtension(cdp, extension, isNew).catch(async (error: Error) => {
    await close();
    throw new Error(`${path} did not load the extension in ${extension}: ${error.message}`);
  });
  return { cdp, extensionId, ended, close };
}
