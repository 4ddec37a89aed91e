import { existsSync } from "node:fs";
import { win32 } from "node:path";
import { HOST_NAME } from "../../lib/shared/protocol/native";
import { COMMAND_FILE, installed } from "../files";

interface LauncherPaths {
  node: string;
  script: string;
  home: string;
}

const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const batchText = (text: string): string => text.replaceAll("%", "%%");

/** Homebrew and snap delete a version's folder when they upgrade, and keep a link to the current one. */
export function stableNode(node: string = process.execPath): string {
  const linked = node
    .replace(/\/Cellar\/([^/]+)\/[^/]+\//, "/opt/$1/")
    .replace(/^(\/snap\/[^/]+)\/\d+\//, "$1/current/");
  return existsSync(linked) ? linked : node;
}

/**
 * cmd reads a batch file in the console's code page, so the file finds its own folder with %~dp0, and doesn't spell
 * out a user's name. Only a Node with such a name in its path needs chcp, which swallows any input that it is given.
 */
function batchFile(node: string, script: string, command?: string): string {
  const lines = [
    "@echo off",
    "setlocal DisableDelayedExpansion",
    ...(/^[ -~]*$/.test(node) ? [] : ["chcp 65001 >nul <nul"]),
    'set "TABWIRE_HOME=%~dp0.."',
    `set "TABWIRE_NODE=${batchText(node)}"`,
    'if not exist "%TABWIRE_NODE%" set "TABWIRE_NODE=node"',
    // Chrome starts the host in its own folder, and Windows can't remove a folder that a process is in.
    ...(command === "host" ? ['cd /d "%SystemRoot%"'] : []),
    `"%TABWIRE_NODE%" "%~dp0${script}" ${command ?? "%*"}`,
  ];
  return `${lines.join("\r\n")}\r\n`;
}

/**
 * A program started from the desktop has none of the shell's PATH, so this names Node in full, and looks for another
 * once that one is gone. Without `command` it passes its own arguments on.
 */
export function launcherScript({ node, script, home }: LauncherPaths, platform: string, command?: string): string {
  if (platform === "win32") return batchFile(node, win32.basename(script), command);
  return `#!/bin/sh
export TABWIRE_HOME=${shellQuote(home)}
for node in ${shellQuote(node)} node /opt/homebrew/bin/node /usr/local/bin/node; do
  command -v "$node" >/dev/null && exec "$node" ${shellQuote(script)} ${command ?? '"$@"'}
done
echo 'Tabwire finds no Node. Run "tabwire install" again.' >&2
exit 127
`;
}

/** How another program starts the `tabwire` command, in a way that outlasts an upgrade of Node once it is installed. */
export function commandLine(...args: string[]): { command: string; args: string[] } {
  const { command } = installed();
  if (!existsSync(command)) return { command: stableNode(), args: [COMMAND_FILE, ...args] };
  if (process.platform !== "win32") return { command, args };
  // Many programs can't start a batch file themselves. /d skips AutoRun commands, whose output would land among MCP's
  // messages, and `call` keeps cmd from taking the quotes off a path with brackets in it.
  return { command: "cmd", args: ["/d", "/c", "call", command, ...args] };
}

/** What an agent types in its shell to start the `tabwire` command. */
export function shellCommand(): string {
  if (process.platform === "win32") {
    // Git Bash, PowerShell and cmd all read this alike. Git Bash would turn `cmd /c` into `cmd C:/`, and a batch
    // file would take the & in an address for the start of another command.
    const { script } = installed();
    return `node "${(existsSync(script) ? script : COMMAND_FILE).replaceAll("\\", "/")}"`;
  }
  const { command, args } = commandLine();
  return [command, ...args].map((word) => (/^[\w./-]+$/.test(word) ? word : shellQuote(word))).join(" ");
}

export function hostManifest(launcher: string, extensionIds: string[]): string {
  const manifest = {
    name: HOST_NAME,
    description: "Connects desktop agents to Tabwire",
    path: launcher,
    type: "stdio",
    allowed_origins: extensionIds.map((id) => `chrome-extension://${id}/`),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
