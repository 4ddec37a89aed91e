export interface ServerEntry {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

interface ClientConfig {
  /** Where the text goes. */
  place: string;
  write(entry: ServerEntry): string;
}

const json = (value: object): string => JSON.stringify(value, null, 2);
const mcpServers = (tabwire: ServerEntry): string => json({ mcpServers: { tabwire } });

/** A JSON string is also a TOML string. Codex gives up on a call after 60 s unless told otherwise, and approvals take longer. */
const codex = ({ command, args, env = {} }: ServerEntry): string =>
  [
    "[mcp_servers.tabwire]",
    `command = ${JSON.stringify(command)}`,
    `args = ${JSON.stringify(args)}`,
    "tool_timeout_sec = 900",
    ...Object.entries(env).map(([name, value]) => `env.${name} = ${JSON.stringify(value)}`),
  ].join("\n");

export const CLIENT_CONFIGS: Record<string, ClientConfig> = {
  "claude-code": { place: "a project's .mcp.json, or ~/.claude.json for all projects", write: mcpServers },
  "claude-desktop": { place: "claude_desktop_config.json (Settings, Developer, Edit Config)", write: mcpServers },
  cursor: { place: "~/.cursor/mcp.json", write: mcpServers },
  codex: { place: "~/.codex/config.toml", write: codex },
  vscode: {
    place: 'a workspace\'s .vscode/mcp.json, or the file that "MCP: Open User Configuration" opens',
    write: (entry) => json({ servers: { tabwire: { type: "stdio", ...entry } } }),
  },
};
