import type { Item, MISPLACED_SCHEMAS, PageProgress } from "../../../shared/protocol/frame";
import { builtIns, define } from "./built-ins";

const { DOMException } = builtIns;

export type Arguments = Record<string, unknown>;
export type JsonSchema = Record<string, unknown>;

export interface Definition extends Partial<Record<(typeof MISPLACED_SCHEMAS)[number], unknown>> {
  name: string;
  title?: string;
  description?: string;
  inputSchema?: JsonSchema;
  outputSchema?: JsonSchema;
  annotations?: Record<string, unknown>;
  _meta?: unknown;
}

/** One call of a tool, as the tool sees it. */
export interface ToolCall {
  signal: AbortSignal;
  /** The options that the browser gave, if it made the call. The tool gets them whole, with whatever Chrome adds. */
  fromBrowser?: object;
  progress(update: PageProgress): void;
  /** The call has submitted a form, and its answer is the page that loads. */
  navigating(): void;
}

export interface PageTool extends Item {
  definition: Definition;
  run(args: Arguments, run: ToolCall): unknown;
}

export const TOOL_NAME = /^[\w.-]{1,128}$/;

export interface PromptInit {
  name: string;
  description?: string;
  get(args: Arguments): unknown;
}

export interface ResourceInit {
  uri: string;
  name: string;
  description?: string;
  mimeType?: string;
  read(uri: URL, variables?: Record<string, string>): unknown;
}

export type Extra = { prompt: PromptInit; schema?: JsonSchema } | { resource: ResourceInit };

export const domError = (message: string, name = "InvalidStateError"): DOMException => new DOMException(message, name);

export interface RegisteredTool extends Omit<Definition, "inputSchema"> {
  inputSchema?: JsonSchema | string;
  origin?: string;
  window?: Window;
}

export interface ModelContext extends EventTarget {
  registerTool(tool: unknown, options?: { signal?: AbortSignal }): Promise<void> | undefined;
  /** Only on a runtime that wraps the browser's object. */
  listTools?(): unknown;
  getTools(options?: unknown): Promise<RegisteredTool[]>;
  executeTool(tool: RegisteredTool, args?: unknown, options?: { signal?: AbortSignal }): Promise<string | null>;
}

export const modelContextOf = (owner: Document | Navigator): ModelContext | undefined =>
  (owner as { modelContext?: ModelContext }).modelContext;

/** Adds an attribute as the browser would: on the prototype, and open to a page's own runtime. */
export function defineAttribute(prototype: object, name: string, get: (this: never) => unknown): void {
  define(prototype, name, {
    enumerable: true,
    get,
    set(value: unknown) {
      define(this, name, { enumerable: true, writable: true, value });
    },
  });
}
