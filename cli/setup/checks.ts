import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { HostToHub } from "../../lib/shared/protocol/native";
import { messageOf } from "../../lib/shared/util/errors";
import { parseJson } from "../../lib/shared/util/json";
import { within } from "../../lib/shared/util/time";
import { version } from "../../package.json";
import { readFrames } from "../bridge/framing";
import { readLines } from "../bridge/lines";
import { dial, type HostCard, listHosts } from "../bridge/registry";
import { cantReach, USE_UNCONFINED } from "../browser/confinement";
import { installed, tabwireHome } from "../files";
import { CLIENT_CONFIGS } from "./client-configs";
import { commandLine, hostManifest } from "./launcher";
import { type Receipt, readReceipt } from "./receipt";
import { placeOf, readRegistered } from "./registration";
import { isUnreachable, type Survey, surveyBrowsers } from "./survey";

const PATIENCE_MS = 10_000;
const REINSTALL = 'Run "tabwire install".';

/** A `warning` is worth knowing, but nothing is broken. */
export interface Check {
  state: "ok" | "warning" | "failed";
  finding: string;
  fix?: string;
}

const ok = (finding: string): Check => ({ state: "ok", finding });
const failed = (finding: string, fix: string): Check => ({ state: "failed", finding, fix });
const warning = (finding: string, fix: string): Check => ({ state: "warning", finding, fix });

/** A browser started from the desktop has this PATH, or little more. So has an agent. */
const desktopEnv = (): NodeJS.ProcessEnv =>
  process.platform === "win32" ? process.env : { ...process.env, PATH: "/usr/bin:/bin" };

function checkRegistrations({ registrations, extensionIds }: Receipt, survey: Survey): Check[] {
  if (!registrations.length)
    return [failed("The host is registered for no browser", 'Run "tabwire install --user-data-dir DIR".')];
  const expected = JSON.stringify(parseJson(hostManifest(installed().launcher, extensionIds)));
  const hasUsable = registrations.some((registration) => !isUnreachable(registration, survey));
  return registrations.map((registration) => {
    const found = readRegistered(registration);
    const place = placeOf(registration);
    if (isUnreachable(registration, survey))
      return (hasUsable ? warning : failed)(`No snap or Flatpak can use this registration: ${place}`, USE_UNCONFINED);
    if (found === undefined) return failed(`The host's registration is missing: ${place}`, REINSTALL);
    if (JSON.stringify(parseJson(found)) !== expected)
      return failed(`The host's registration has been changed: ${place}`, REINSTALL);
    return ok(`The host is registered: ${place}`);
  });
}

/** Waits for a program's first message, then ends its input. `complaint` says why there may have been none. */
async function firstMessage(
  child: ChildProcessWithoutNullStreams,
  read: (output: Readable, hear: (message: unknown) => void) => void,
): Promise<{ message: unknown; complaint: string }> {
  let complaint = "";
  child.stdin.on("error", () => {});
  child.stderr.on("data", (text) => {
    complaint += text;
  });
  const ended = once(child, "close").catch((error) => {
    complaint += messageOf(error);
  });
  const first = new Promise<unknown>((resolve) => read(child.stdout, resolve));
  const message = await within(PATIENCE_MS, Promise.race([first, ended.then(() => undefined)]));
  child.stdin.end();
  await within(PATIENCE_MS, ended);
  child.kill();
  return { message, complaint: complaint.trim().slice(0, 300) || "it said nothing" };
}

/** Starts the host as a browser does. */
async function checkHost(): Promise<Check> {
  const { launcher } = installed();
  const child =
    process.platform === "win32" ? spawn(`"${launcher}"`, { shell: true }) : spawn(launcher, { env: desktopEnv() });
  const { message, complaint } = await firstMessage(child, readFrames);
  const ready = HostToHub.safeParse(message).data;
  if (ready?.type !== "ready") return failed(`The host doesn't start: ${complaint}`, REINSTALL);
  if (ready.version === version) return ok("The host starts and answers");
  return warning(`The installed host is version ${ready.version}, and this command is ${version}`, REINSTALL);
}

/** Starts `serve` as an agent does, and speaks first. No browser hears of a client that stops at `initialize`. */
async function checkCommand(): Promise<Check> {
  const file = installed().command;
  if (!existsSync(file)) return warning(`The command for agents is missing: ${file}`, REINSTALL);
  const { command, args } = commandLine("serve");
  const child = spawn(command, args, { env: desktopEnv() });
  const answered = firstMessage(child, readLines);
  const params = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "tabwire doctor", version } };
  child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params })}\n`);
  const { message, complaint } = await answered;
  if (Object(parseJson(String(message))).result?.serverInfo)
    return ok(`The command for agents starts and speaks MCP: ${file}`);
  const fault = message === undefined ? complaint : `it printed "${String(message).slice(0, 300)}"`;
  return failed(`The command for agents doesn't answer MCP: ${fault}`, REINSTALL);
}

/** Finds the configurations that start Tabwire through one version of Node. */
function checkConfigs(): Check[] {
  return Object.entries(CLIENT_CONFIGS).flatMap(([client, { files }]) =>
    files.flatMap((name) => {
      const file = join(homedir(), name);
      const text = existsSync(file) ? readFileSync(file, "utf8") : "";
      const node = /"((?:\/|\w:)[^"\n]*node(?:\.exe)?)"[^{}/]{0,80}?"[^"\n]*tabwire\.m?js"/.exec(text)?.[1];
      if (!node) return [];
      const fix = `Replace that entry with what "tabwire config ${client}" prints.`;
      return existsSync(node)
        ? warning(`${file} starts Tabwire with ${node}, which an upgrade may remove`, fix)
        : failed(`${file} starts Tabwire with ${node}, which is gone`, fix);
    }),
  );
}

/** A ping goes all the way to the hub, and unlike `initialize` it doesn't ask the person anything. */
async function checkBrowser(host: HostCard): Promise<Check[]> {
  const restart = "Reload Tabwire on chrome://extensions, or restart the browser.";
  try {
    const socket = await dial(host, "tabwire doctor");
    if (!socket) return [];
    socket.on("error", () => {}).write(`${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "ping" })}\n`);
    const line = await within(PATIENCE_MS, new Promise<string>((resolve) => readLines(socket, resolve)));
    socket.destroy();
    if (!Object(parseJson(line ?? "")).result)
      return [failed(`A browser's host (process ${host.pid}) runs, but its hub doesn't answer`, restart)];
    return [ok(`A browser is connected, and Tabwire ${host.extensionVersion} answers there`)];
  } catch (error) {
    return [
      failed(
        `A browser's socket can't be opened: ${messageOf(error)}`,
        `Run this as the user who runs the browser. ${restart}`,
      ),
    ];
  }
}

/** Each link from `serve` to the hub, in order. */
export async function runChecks(): Promise<Check[]> {
  const receipt = readReceipt();
  const survey = surveyBrowsers();
  const confined = survey.confined.map(({ name, kind }) => warning(cantReach(name, kind), USE_UNCONFINED));
  if (!receipt) return [failed(`Tabwire is not installed in ${tabwireHome()}`, REINSTALL), ...confined];
  const { extension } = installed();
  const browsers = (await Promise.all(listHosts().map(checkBrowser))).flat();
  const noBrowser = warning(
    "No browser is connected",
    `Start the browser with Tabwire loaded from ${extension}. If it is running already, open Tabwire's side panel.`,
  );
  return [
    existsSync(join(extension, "manifest.json"))
      ? ok(`The extension is in ${extension}`)
      : failed(`The extension is missing from ${extension}`, REINSTALL),
    ...checkRegistrations(receipt, survey),
    ...confined,
    await checkHost(),
    await checkCommand(),
    ...checkConfigs(),
    ...(browsers.length ? browsers : [noBrowser]),
  ];
}
