import type { CallToolResult, Progress, ReadResourceResult, Resource, Tool } from "@modelcontextprotocol/sdk/types.js";
import { AppQuestions } from "../../shared/calls/app-questions";
import { APP_KEY, type AppStamp } from "../../shared/protocol/apps";
import { CHAT_KEY, sourceOf } from "../../shared/protocol/contract";
import type { JsonObject } from "../../shared/util/json";
import { chatHub } from "../chat/calls/hub";
import type { CallOptions } from "../client/connection";
import { control } from "../client/control";
import { appClosers } from "./closers";

/** Removes the hub's `_meta` keys, one of which lists every site that the chat has read. */
export function forApp<Given extends { _meta?: JsonObject }>({ _meta = {}, ...rest }: Given): Given {
  const kept = Object.entries(_meta).filter(([key]) => !key.startsWith("tabwire/"));
  return (kept.length ? { ...rest, _meta: Object.fromEntries(kept) } : rest) as Given;
}

/** The source that an app came from, as the app sees it: under its own names, and under the chat's permissions. */
export interface OwnerLink {
  callTool(name: string, args: JsonObject | undefined, options?: CallOptions): Promise<CallToolResult>;
  readResource(uri: string, options?: CallOptions): Promise<ReadResourceResult>;
  resources(): Promise<Resource[]>;
  /** The tool whose result the app shows. */
  tool(): Tool | undefined;
}

/** Requests that are under way when `closed` fires are cancelled, and their approvals withdrawn. */
export function linkToOwner(
  { handle, origin, name, uri }: AppStamp,
  closed: AbortSignal,
  questions = new AppQuestions(),
  close?: () => void,
): OwnerLink {
  const hub = chatHub();
  // An app has read only its own source, and Allow on this site ends with it.
  const id = `app ${crypto.randomUUID()}`;
  if (close) appClosers.set(id, close);
  closed.addEventListener("abort", () => {
    appClosers.delete(id);
    control().forgetChat(id);
  });
  const _meta = { [CHAT_KEY]: { id }, [APP_KEY]: { handle, origin } };
  async function ask<Result extends { _meta?: JsonObject }>(
    send: (options: CallOptions) => Promise<Result>,
    { signal, onProgress }: CallOptions = {},
  ): Promise<Result> {
    return forApp(await send({ onProgress, signal: AbortSignal.any(signal ? [signal, closed] : [closed]) }));
  }
  return {
    callTool: (tool, args, options) =>
      ask(
        ({ signal, onProgress }) =>
          questions.call(tool, args, (hear) => {
            const tellBoth = (progress: Progress): void => {
              hear(progress);
              onProgress?.(progress);
            };
            return hub.callTool({ name: tool, arguments: args, _meta }, { signal, onProgress: tellBoth });
          }),
        options,
      ),
    readResource: (own, options) => ask((given) => hub.readResource(own, { ...given, _meta }), options),
    async resources() {
      if (hub.get().status !== "connected") await hub.refresh();
      return hub.get().resources.flatMap((listed) => {
        const source = sourceOf(listed);
        const isOwners = source?.origin === origin && listed.uri.startsWith(`tabwire://${handle}/`);
        return isOwners ? [forApp({ ...listed, uri: source.name, name: listed.title ?? listed.name })] : [];
      });
    },
    tool() {
      const isShownTool = (tool: Tool): boolean => sourceOf(tool)?.origin === origin && sourceOf(tool)?.name === name;
      const listed = uri ? hub.get().tools.find(isShownTool) : undefined;
      return listed && forApp({ ...listed, name });
    },
  };
}
