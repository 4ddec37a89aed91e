import { z } from "zod";

/** The options hear each remote server's status on this port, by name, and can ask for another try. */
export const SERVERS_PORT = "servers";

export const SERVER_PREFIX = "server_tool_";

/** What a server said when it asked for a sign-in. */
export interface Challenge {
  scope?: string;
  metadataUrl?: string;
}

export type ServerStatus = { challenge?: Challenge } & (
  | { state: "connecting" }
  | { state: "failed"; reason: string }
  | {
      state: "connected";
      counts: Record<"tool" | "prompt" | "resource" | "template", number>;
      leftOut: { name: string; error?: string }[];
    }
);

export type ServerStatuses = Record<string, ServerStatus>;

export const RetryServer = z.object({ retry: z.string() });

/** The ID in a server's URL, if the server is another extension. */
export const extensionIdOf = (url: string): string | undefined =>
  /^chrome-extension:\/\/([a-p]{32})\/?$/.exec(url)?.[1];

/**
 * What permissions know a server by. It is not its site's origin, so it shares no grant with a page or another
 * server there. It leaves out the URL's path and query, where some services put a secret.
 */
export function serverOrigin({ name, url }: { name: string; url: string }): string {
  const { protocol, host } = new URL(url);
  return `mcp+${protocol}//${host}/${name}`;
}

/** The web origin that a source is served from, and its name if it is a server. */
export function splitOrigin(origin: string): { site: string; server?: string } {
  const [, site = origin, server] = /^mcp\+(.+)\/([^/]+)$/.exec(origin) ?? [];
  return { site, server };
}
