import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import type { Item, PageReply, PageRequest } from "../../shared/protocol/frame";
import type { JsonObject } from "../../shared/util/json";
import type { CallOptions } from "../client/connection";
import type { OwnerLink } from "./owner";

/** Something that an app may do only once the person agrees. */
export type ConsentRequest = { kind: "link"; url: string } | { kind: "message"; text: string };

/** One way in which an app offers tools. */
export interface Route {
  request(request: PageRequest, options: Required<Omit<CallOptions, "key">>): Promise<PageReply>;
}

/** What the screen does for an app, whichever dialect it speaks. */
export interface Host {
  owner: OwnerLink;
  input?: JsonObject;
  result?: CallToolResult;
  renderData?: JsonObject;
  /** Fires when this document of the app is gone. */
  signal: AbortSignal;
  post(message: unknown): void;
  resize(height: number): void;
  width(): number;
  /** Resolves to whether the person agreed. The question goes when the app gives up on it, by `cancelled`. */
  ask(request: ConsentRequest, cancelled?: AbortSignal): Promise<boolean>;
  /** Sets what the model is told with the next message. Missing outside a chat. */
  setContext?(text: string): void;
  /** Replaces everything that the app has offered by this route. */
  offer(route: Route, items: Item[]): void;
}

export interface Dialect {
  /** Gets every message of the app's, which may be anything at all. */
  hear(data: unknown): void;
  /** Gives the app a moment to finish before it goes. */
  teardown?(): Promise<unknown>;
}

export const MAX_APP_HEIGHT = 1200;
