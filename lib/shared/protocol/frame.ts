/**
 * The wire between a frame and the hub: page script ⇄ relay ⇄ worker.
 * A line is `<kind> <id> <JSON>`, so the relay can route it without parsing what the page wrote.
 * A page script outlives an update of the extension and then talks to a newer relay: add, never change.
 */
export const FRAME_PORT = "frame";

/**
 * - `changed`: there is something to pull.
 * - `offer`: an `Offer`, only in answer to `pull`.
 * - `progress`, `reply`: about the request with that id.
 * - `navigating`: that request has started to load another document.
 * - `here`: answers `probe`, with true if the script arrived too late to see every tool.
 * - `look`: asks the relay to look for tool forms now; with id 1, whatever that costs.
 */
export type PageToRelay = "changed" | "offer" | "progress" | "reply" | "navigating" | "here" | "look";

/**
 * `pull` with id 1 starts again from nothing. `cancel` with id 0 cancels every request.
 * `settled` says that the scripts for a frame with tools have come, or won't.
 */
export type RelayToPage = "pull" | "request" | "cancel" | "probe" | "settled";

/** `place` gives the frame's URL and its path in the frame tree; `bye` says why the port is closing. */
export type RelayToHub = "offer" | "progress" | "reply" | "navigating" | "place" | "bye";

/** `ack` allows the next offer. The relay answers `match` (regex tests) and `ping` itself. */
export type HubToRelay = "ack" | "request" | "cancel" | "match" | "ping";

/** One-off messages to a relay that may have no port. */
export type RelayQuestion = "wake" | "probe" | "look" | FramePlace;
export type WakeAnswer = "connected" | "frozen" | "empty";

/** A frame asks whether it may offer tools by saying where it is. The worker adds its origin and asks its parent. */
export interface FramePlace {
  /** Its index among its parent's frames, after those of its ancestors: "/0/2". */
  path: string;
  parentOrigin: string;
  origin?: string;
}

/** One-off messages to the worker, from a frame that has something to offer. */
export type FrameRequest = { frame: "load" } | ({ frame: "may-offer" } & FramePlace);

export type Via = "current" | "older" | "form" | "server";
export type ItemKind = "tool" | "prompt" | "resource" | "template" | "problem";

/** One thing a page offers. A `problem` is a registration that threw, or a removed API in use. */
export interface Item {
  kind: ItemKind;
  name: string;
  via?: Via;
  definition?: unknown;
  error?: string;
}

export interface Offer {
  put: Item[];
  drop: [ItemKind, string][];
  /** More follows at the next pull. */
  more: boolean;
  /** `modelContext` is Tabwire's, not the browser's or the page's. */
  supplied: boolean;
  /** What the page's MCP server says of how to use it. */
  instructions?: string;
}

export interface PageRequest {
  method: string;
  params: { name?: string; uri?: string; arguments?: Record<string, unknown>; [key: string]: unknown };
}

export interface PageReply {
  value?: unknown;
  error?: string;
  /** The stack of what was thrown. */
  stack?: string;
  code?: "result_too_large" | "bad_result" | "unknown_tool";
  /** The request changed the page's route or tools, so more changes may follow. */
  unsettled?: boolean;
}

export interface PageProgress {
  progress?: number;
  total?: number;
  message?: string;
  /** The request now waits for the person. */
  person?: boolean;
}

export const toLine = (kind: PageToRelay | RelayToPage | RelayToHub | HubToRelay, id = 0, json = ""): string =>
  `${kind} ${id} ${json}`;

export function fromLine(line: unknown): [kind: string, id: number, json: string] {
  const head = typeof line === "string" && /^([a-z]{1,12}) (\d{1,15}) /.exec(line);
  return head ? [head[1] as string, +(head[2] as string), head.input.slice(head[0].length)] : ["", 0, ""];
}

export const TO_RELAY = "tabwire:to-relay";
export const TO_PAGE = "tabwire:to-page";
/** An event whose `relatedTarget` is a document or shadow root with a tool form. No line can carry a node. */
export const FORM_ROOT = "tabwire:form-root";

/** The default channel of TabServerTransport in @mcp-b/transports. */
export const SERVER_CHANNEL = "mcp-default";

/** Both worlds share `performance`, and `document.open()` doesn't clear its listeners as it does the window's. */
export function openBus(incoming: string, outgoing: string, receive: (line: unknown) => void): (line: string) => void {
  const bus = performance;
  const dispatch = bus.dispatchEvent.bind(bus);
  const BusEvent = CustomEvent;
  bus.addEventListener(incoming, (event) => receive((event as CustomEvent).detail));
  return (detail) => dispatch(new BusEvent(outgoing, { detail }));
}

/** What other APIs call a tool's `inputSchema`. WebMCP ignores these, and the inspector says so. */
export const MISPLACED_SCHEMAS = ["parameters", "input_schema", "schema", "params"] as const;
