import { execFile, spawn } from "node:child_process";
import { dirname, resolve } from "node:path";
import { createInterface } from "node:readline";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

export const COMMAND = resolve("dist/tabwire.js");

/** Windows has one registration for all of a user's profiles, so a test's install would replace the developer's own. */
export const CAN_INSTALL = process.platform !== "win32";

/** Runs the `tabwire` command to its end. */
export const tabwire = (env, args, input = "") =>
  new Promise((done) => {
    if (!CAN_INSTALL && /install$/.test(args[0])) throw new Error("This would change your real registration.");
    // `doctor` and `skill` look in the home folder, which must not be the real one.
    const HOME = dirname(env.TABWIRE_HOME ?? "/nowhere/home");
    const options = { env: { ...process.env, HOME, USERPROFILE: HOME, ...env }, maxBuffer: 64e6 };
    const child = execFile(process.execPath, [COMMAND, ...args], options, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });

export const printedEntry = async (env) =>
  JSON.parse((await tabwire(env, ["config", "cursor"])).stdout).mcpServers.tabwire;

/** The SDK's own stdio client, started as an agent starts it: from the configuration that `tabwire config` prints. */
export async function desktopAgent(env, name, { flags = [], capabilities = {} } = {}) {
  const entry = await printedEntry(env);
  const client = new Client({ name, version: "1" }, { capabilities });
  const transport = new StdioClientTransport({ ...entry, args: [...entry.args, ...flags], stderr: "ignore" });
  const notices = [];
  const errors = [];
  client.fallbackNotificationHandler = async ({ method }) => void notices.push(method);
  client.onerror = (error) => errors.push(error.message);
  await client.connect(transport);

  async function call(tool, args = {}, options = {}) {
    const result = await client.callTool({ name: tool, arguments: args }, undefined, options);
    return { ...result, text: result.content.map((part) => part.text).join("\n") };
  }
  const siteTools = async () => (await client.listTools()).tools.filter((tool) => tool._meta?.["tabwire/source"]);
  return { client, pid: transport.pid, notices, errors, call, siteTools };
}

/** An agent that sends just the requests that it is told to, in any order. */
export function bareAgent(env) {
  const options = { env: { ...process.env, ...env }, stdio: ["pipe", "pipe", "ignore"] };
  const child = spawn(process.execPath, [COMMAND, "serve"], options);
  const waiting = [];
  createInterface(child.stdout).on("line", (line) => {
    const message = JSON.parse(line);
    waiting[message.id]?.(message);
  });
  const ask = (method, params = {}) =>
    new Promise((answered) => {
      child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id: waiting.push(answered) - 1, method, params })}\n`);
    });
  return { ask, close: () => void child.stdin.end() };
}
