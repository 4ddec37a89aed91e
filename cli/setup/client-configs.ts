import { PERSON_WAIT_MS } from "../../lib/shared/protocol/limits";

interface ServerEntry {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

interface ClientConfig {
  /** Where the text goes. */
  place: string;
  /** Its usual files under the home folder, which `doctor` looks through. */
  files: string[];
  /** What else to know. */
  note?: string;
  write(entry: ServerEntry): string;
}

/** A client's time limit: the longest wait for an approval, plus five minutes for the call. */
const timeout = PERSON_WAIT_MS + 5 * 60_000;

const NO_TIMEOUT = "It has no setting for how long a call may take, so answer Tabwire's approvals promptly.";

/** A desktop program's file on Linux, macOS and Windows. */
const inAppData = (file: string): string[] =>
  [".config", "Library/Application Support", "AppData/Roaming"].map((folder) => `${folder}/${file}`);

const json = (value: object): string => JSON.stringify(value, null, 2);
const mcpServers = (tabwire: object): string => json({ mcpServers: { tabwire } });

/** A JSON string is also a TOML string. Codex gives up on a call after 60 s unless told otherwise, and approvals take longer. */
const codex = ({ command, args, env = {} }: ServerEntry): string =>
  [
    "[mcp_servers.tabwire]",
    `command = ${JSON.stringify(command)}`,
    `args = ${JSON.stringify(args)}`,
    `tool_timeout_sec = ${timeout / 1000}`,
    ...Object.entries(env).map(([name, value]) => `env.${name} = ${JSON.stringify(value)}`),
  ].join("\n");

export const CLIENT_CONFIGS: Record<string, ClientConfig> = {
  "claude-code": {
    place: "a project's .mcp.json, or ~/.claude.json for all projects",
    files: [".claude.json"],
    write: mcpServers,
  },
  "claude-desktop": {
    place: "claude_desktop_config.json (Settings, Developer, Edit Config)",
    files: inAppData("Claude/claude_desktop_config.json"),
    note: NO_TIMEOUT,
    write: mcpServers,
  },
  cursor: {
    place: "~/.cursor/mcp.json",
    files: [".cursor/mcp.json"],
    note: NO_TIMEOUT,
    write: (entry) => mcpServers({ type: "stdio", ...entry }),
  },
  codex: {
    place: "~/.codex/config.toml",
    files: [".codex/config.toml"],
    note: '"codex exec" can\'t ask you, so it refuses tools that write. To let it run them, add default_tools_approval_mode = "approve" to this table. Tabwire still asks in the browser.',
    write: codex,
  },
  vscode: {
    place: 'a workspace\'s .vscode/mcp.json, or the file that "MCP: Open User Configuration" opens',
    files: inAppData("Code/User/mcp.json"),
    write: (entry) => json({ servers: { tabwire: { type: "stdio", ...entry } } }),
  },
  gemini: {
    place: "~/.gemini/settings.json",
    files: [".gemini/settings.json"],
    note: '"gemini -p" can\'t ask you. To let it run these tools, add "trust": true to this entry. Tabwire still asks in the browser.',
    write: (entry) => mcpServers({ ...entry, timeout }),
  },
  opencode: {
    place: "~/.config/opencode/opencode.json",
    files: [".config/opencode/opencode.json"],
    write: ({ command, args, env }) =>
      json({ mcp: { tabwire: { type: "local", command: [command, ...args], environment: env, timeout } } }),
  },
  copilot: {
    place: "~/.copilot/mcp-config.json",
    files: [".copilot/mcp-config.json"],
    write: (entry) => mcpServers({ type: "stdio", ...entry, tools: ["*"], timeout }),
  },
};
