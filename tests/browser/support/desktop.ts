import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

export const COMMAND = resolve("dist/tabwire.js");

/** Runs the `tabwire` command to its end. */
export const tabwire = (env, args, input = "") =>
  new Promise((done) => {
    const options = { env: { ...process.env, ...env }, maxBuffer: 64e6 };
    const child = execFile(process.execPath, [COMMAND, ...args], options, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });

/** The SDK's own stdio client, started as an agent starts it: from the configuration that `tabwire config` prints. */
export async function desktopAgent(env, name) {
  const { tabwire: entry } = JSON.parse((await tabwire(env, ["config", "cursor"])).stdout).mcpServers;
  const client = new Client({ name, version: "1" });
  const transport = new StdioClientTransport({ ...entry, stderr: "ignore" });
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
