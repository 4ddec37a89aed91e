import { chmodSync, cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { rm, rmdir } from "node:fs/promises";
import { dirname } from "node:path";
import { EXTENSION_ID } from "../../lib/shared/protocol/identity";
import { messageOf } from "../../lib/shared/util/errors";
import { parseJson } from "../../lib/shared/util/json";
import { dial, listHosts, withdrawHost } from "../bridge/registry";
import { COMMAND_FILE, copyExtension, installed, minimumChromeVersion, runFolder, tabwireHome } from "../files";
import type { Registration } from "./browsers";
import { hostManifest, launcherScript, stableNode } from "./launcher";
import { type Receipt, readReceipt, writeReceipt } from "./receipt";
import { placeOf, readRegistered, register, unregister } from "./registration";

function makeFolder(folder: string, receipt: Receipt): void {
  if (existsSync(folder)) return;
  makeFolder(dirname(folder), receipt);
  mkdirSync(folder, { mode: 0o700 });
  receipt.madeFolders.push(folder);
}

/** Adds to what is installed, and brings every registration up to date. */
export function registerHost(added: Registration[], receipt: Receipt): void {
  const manifest = hostManifest(installed().launcher, receipt.extensionIds);
  writeFileSync(installed().manifest, manifest);
  // A data folder that has been deleted since is not brought back.
  const kept = receipt.registrations.filter((it) => !("file" in it) || existsSync(dirname(dirname(it.file))));
  receipt.registrations = [...new Map([...kept, ...added].map((it) => [placeOf(it), it])).values()];
  try {
    for (const registration of receipt.registrations) {
      if ("file" in registration) makeFolder(dirname(registration.file), receipt);
      register(registration, manifest);
    }
  } finally {
    writeReceipt(receipt);
  }
}

/** Copies the extension and this command out of the package, whose folder npm may move or clear. */
export function install(registrations: Registration[], extensionIds: string[]): void {
  minimumChromeVersion();
  const { extension, app, script, command, launcher } = installed();
  const receipt = readReceipt() ?? { extensionIds: [], registrations: [], madeFolders: [] };
  receipt.extensionIds = [...new Set([EXTENSION_ID, ...receipt.extensionIds, ...extensionIds])];
  const taken = [extension, app].find((folder) => existsSync(folder) && !existsSync(installed().receipt));
  if (taken)
    throw new Error(`${taken} exists, and Tabwire didn't make it. Move it, or set TABWIRE_HOME to another folder.`);
  makeFolder(tabwireHome(), receipt);
  writeReceipt(receipt);
  copyExtension(extension);
  mkdirSync(app, { recursive: true });
  cpSync(COMMAND_FILE, script);
  const paths = { node: stableNode(), script, home: tabwireHome() };
  writeFileSync(launcher, launcherScript(paths, process.platform, "host"));
  writeFileSync(command, launcherScript(paths, process.platform));
  for (const file of [launcher, command]) chmodSync(file, 0o755);
  registerHost(registrations, receipt);
}

/** On Windows a folder is busy while any process is in it, and for a moment after. Only the async `rm` waits for that. */
async function remove(path: string): Promise<void> {
  try {
    await rm(path, { recursive: true, force: true, maxRetries: 5 });
  } catch (error) {
    throw new Error(
      `Could not remove ${path} (${messageOf(error)}). Close the browser, your agents and any terminal in that folder, and run "tabwire uninstall" again.`,
    );
  }
}

/** Gives what it removed. The receipt goes last, so that it can be run again after a failure. */
export async function uninstall(): Promise<string[]> {
  const receipt = readReceipt();
  if (!receipt) return [];
  const { extension, app, launcher, receipt: receiptFile } = installed();
  // Another TABWIRE_HOME may have registered itself in the same place since.
  const ours = receipt.registrations.filter(
    (it) => (Object(parseJson(readRegistered(it) ?? "")).path ?? launcher) === launcher,
  );
  ours.forEach(unregister);
  for (const host of listHosts()) {
    // Only a host that answers is sure to be the process with that ID.
    const socket = await dial(host, "tabwire uninstall");
    socket?.on("error", () => {}).destroy();
    if (socket) process.kill(host.pid);
    withdrawHost(host);
  }
  for (const path of [extension, app, runFolder(), receiptFile]) await remove(path);
  // One that holds something else, or is busy, stays.
  for (const folder of receipt.madeFolders.toReversed()) await rmdir(folder).catch(() => {});
  return [...ours.map(placeOf), extension, app];
}
