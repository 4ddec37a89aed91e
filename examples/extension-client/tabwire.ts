import { ExtensionClientTransport } from "@mcp-b/transports";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import {
  type CallToolResult,
  type Progress,
  type Tool,
  ToolListChangedNotificationSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { CfWorkerJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/cfworker";

/** The ID of an unpacked Tabwire. Its options show the ID of any other, under Clients. */
const TABWIRE_ID = "mfikkfiocpnhcpklddcglimogphmnolb";

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 10_000;
const PENDING_POLL_MS = 1000;

/** Longer than Tabwire's own default limit, so that its error, which says more, comes first. */
const QUIET_CALL_MS = 130_000;

export interface State {
  access: "unreachable" | "pending" | "denied" | "granted";
  tools: Tool[];
}

/** A connection to Tabwire that keeps its list current, and comes back when Chrome has stopped Tabwire's worker. */
export class Tabwire {
  #client?: Client;
  #retryMs = FIRST_RETRY_MS;
  #poll?: ReturnType<typeof setTimeout>;
  #listings = 0;

  constructor(private readonly onState: (state: State) => void) {
    void this.#connect();
  }

  /** Sends the call once. If the connection drops it may have run, so it is never sent again. */
  async call(
    name: string,
    args: Record<string, unknown>,
    signal: AbortSignal,
    onprogress: (progress: Progress) => void,
  ): Promise<CallToolResult> {
    if (!this.#client) throw new Error("Tabwire isn't connected, so nothing was sent.");
    // A person may take minutes to answer. Tabwire sends progress meanwhile, but only to a call with `onprogress`.
    const options = { signal, onprogress, timeout: QUIET_CALL_MS, resetTimeoutOnProgress: true };
    return (await this.#client.callTool({ name, arguments: args }, undefined, options)) as CallToolResult;
  }

  async #connect(): Promise<void> {
    const client = new Client(
      { name: "Example client", version: "1.0.0" },
      // The SDK's default validator generates code, which Manifest V3 forbids.
      { jsonSchemaValidator: new CfWorkerJsonSchemaValidator() },
    );
    client.setNotificationHandler(ToolListChangedNotificationSchema, () => this.#list());
    // A transport can't be started twice, so each attempt has its own. A failed one ends here too.
    client.onclose = () => {
      this.#client = undefined;
      this.onState({ access: "unreachable", tools: [] });
      setTimeout(() => this.#connect(), this.#retryMs);
      this.#retryMs = Math.min(this.#retryMs * 2, LAST_RETRY_MS);
    };
    try {
      await client.connect(new ExtensionClientTransport({ extensionId: TABWIRE_ID, portName: "mcp" }) as Transport);
    } catch {
      return;
    }
    this.#client = client;
    this.#retryMs = FIRST_RETRY_MS;
    await this.#list();
  }

  async #list(): Promise<void> {
    const client = this.#client;
    if (!client) return;
    const listing = ++this.#listings;
    clearTimeout(this.#poll);
    try {
      let page = await client.listTools();
      const tools = [...page.tools];
      while (page.nextCursor) {
        page = await client.listTools({ cursor: page.nextCursor });
        tools.push(...page.tools);
      }
      if (listing !== this.#listings) return;
      const access = page._meta?.["tabwire/access"] as State["access"];
      this.onState({ access, tools });
      // Being allowed brings a notice. Being denied doesn't.
      if (access === "pending") this.#poll = setTimeout(() => this.#list(), PENDING_POLL_MS);
    } catch {
      await client.close();
    }
  }
}
