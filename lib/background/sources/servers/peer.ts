import { Protocol, type RequestOptions } from "@modelcontextprotocol/sdk/shared/protocol.js";
import {
  LATEST_PROTOCOL_VERSION,
  type Notification,
  type Request,
  type Result,
  ResultSchema,
  SUPPORTED_PROTOCOL_VERSIONS,
} from "@modelcontextprotocol/sdk/types.js";
import { APP_MIME_TYPE } from "../../../shared/protocol/apps";
import { isObject, type JsonObject } from "../../../shared/util/json";
import { HttpFailure, isRateLimit, noCommonVersion, versionsNamedIn, waitMsOf } from "./failures";
import { STATELESS_VERSION, VERSION_KEY } from "./stateless";

/** A server of an older revision may never answer a method that it doesn't know. */
const PROBE_MS = 3000;
const CAPABILITIES = {
  elicitation: { form: {}, url: {} },
  extensions: { "io.modelcontextprotocol/ui": { mimeTypes: [APP_MIME_TYPE] } },
};
const STATELESS_CAPABILITIES = {
  ...CAPABILITIES,
  extensions: { ...CAPABILITIES.extensions, "io.modelcontextprotocol/tasks": {} },
};

const clientInfo = (): JsonObject => ({
  name: "tabwire",
  title: "Tabwire",
  version: chrome.runtime.getManifest().version,
});

/**
 * An MCP client for the stateless revision and the older ones, on the SDK's JSON-RPC layer.
 * The SDK's own client for both would add 220 kB to the worker.
 */
export class Peer extends Protocol<Request, Notification, Result> {
  isStateless = false;
  capabilities: JsonObject = {};
  instructions?: string;

  /** Sends a request in the revision that was agreed on. */
  ask(method: string, params: JsonObject, options: RequestOptions): Promise<JsonObject> {
    const _meta = {
      [VERSION_KEY]: STATELESS_VERSION,
      "io.modelcontextprotocol/clientInfo": clientInfo(),
      "io.modelcontextprotocol/clientCapabilities": STATELESS_CAPABILITIES,
    };
    return this.request({ method, params: this.isStateless ? { ...params, _meta } : params }, ResultSchema, options);
  }

  /** Stateless comes first: a server that speaks both may announce changes only in that revision. */
  async negotiate(timeout: number): Promise<void> {
    if (await this.#discover(PROBE_MS)) return;
    await this.initialize(timeout).catch(async (error: unknown) => {
      // The server may only have been slow to start.
      if (!versionsNamedIn(error).includes(STATELESS_VERSION) || !(await this.#discover(timeout))) throw error;
    });
  }

  async initialize(timeout: number): Promise<void> {
    const params = { protocolVersion: LATEST_PROTOCOL_VERSION, capabilities: CAPABILITIES, clientInfo: clientInfo() };
    const result = await this.ask("initialize", params, { timeout });
    const version = result.protocolVersion;
    if (typeof version !== "string") throw new Error("The answer names no version.");
    if (!SUPPORTED_PROTOCOL_VERSIONS.includes(version)) throw new HttpFailure(noCommonVersion([version]));
    this.#learn(result);
    this.transport?.setProtocolVersion?.(version);
    await this.notification({ method: "notifications/initialized" });
  }

  async #discover(timeout: number): Promise<boolean> {
    this.isStateless = true;
    const result = await this.ask("server/discover", {}, { timeout }).catch((error: unknown): JsonObject => {
      if (isRateLimit(error) || waitMsOf(error) || (error instanceof HttpFailure && error.status === 401)) throw error;
      return {};
    });
    const versions = result.supportedVersions;
    this.isStateless = Array.isArray(versions) && versions.includes(STATELESS_VERSION);
    if (this.isStateless) this.#learn(result);
    return this.isStateless;
  }

  #learn({ capabilities, instructions }: JsonObject): void {
    this.capabilities = isObject(capabilities) ? capabilities : {};
    this.instructions = typeof instructions === "string" ? instructions : undefined;
  }

  // The SDK makes a subclass supply these checks. A server refuses by itself what it doesn't offer.
  protected assertCapabilityForMethod(): void {}
  protected assertNotificationCapability(): void {}
  protected assertRequestHandlerCapability(): void {}
  protected assertTaskCapability(): void {}
  protected assertTaskHandlerCapability(): void {}
}
