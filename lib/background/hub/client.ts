import { z } from "zod";
import { chatScope, type ScopeKey } from "../../data/policy/scopes";
import { PERSON_ID } from "../../shared/policy/decide";
import { CHAT_ID, isNameless } from "../../shared/policy/permissions";
import { APP_CLIENT_NAME, APP_KEY, FOR_APP_KEY, Owner } from "../../shared/protocol/apps";
import { BUTTON_KEY, CHAT_KEY, CHAT_PORT, PERSON_PORT } from "../../shared/protocol/contract";
import type { CallApproval, ClientLabel } from "../../shared/protocol/control";
import type { JsonObject } from "../../shared/util/json";

/** What a run's one approval covers. */
export interface RunTerms {
  sites: string[];
  /** The reasons for asking every time that the person has allowed for all rows. An approval may add one. */
  allowed: string[];
  /** A schedule is asked each time, and its files last only a day. */
  isSchedule: boolean;
  /** For an approval to say which run it holds up. */
  place: { title: string; row: number };
  /** The run's own tab, which a recipe takes in place of a new one, and all that its rows have opened. */
  tabs: { own?: number; add(tabId: number): void };
}

/** Who makes a request, and in which chat or connection. */
export interface Caller {
  client: ClientLabel;
  scope: ScopeKey;
  chat?: CallApproval["chat"];
  /** The origins that the chat says it has read, which is how that outlasts the browser. */
  hasRead?: string[];
  /** The tabs that the person has @-mentioned in the chat, each with the site that it showed then. */
  mentioned?: z.infer<typeof Mentioned>;
  /** The tabs that the person has left out of the chat. */
  tabsLeftOut?: number[];
  /** A screen's own name for the request: see `CALL_KEY`. */
  key?: string;
  /** The request is made for a row of a run. */
  run?: RunTerms;
  /** The request comes from an embedded app of this source. */
  app?: Owner;
  /** The person pressed a view's button, which is wired to this tool. A recipe has no origin. */
  button?: { origin?: string; name: string };
  /** A desktop client makes the request for an app that it shows. The permissions stay the client's. */
  forApp?: boolean;
}

const Mentioned = z.array(z.object({ tabId: z.int(), origin: z.string().optional() }));

const ChatMeta = z.object({
  id: z.string().min(1),
  call: z.string().optional(),
  read: z.array(z.string()).optional(),
  // A bad list mentions nothing, and doesn't cost the chat its scope.
  mentioned: Mentioned.catch([]),
  tabsLeftOut: z.array(z.int()).catch([]),
});

const ButtonMeta = z.object({
  client: z.object({ id: z.string(), name: z.string() }),
  view: z.string(),
  chat: z.string().optional(),
  read: z.array(z.string()),
  origin: z.string().optional(),
  name: z.string(),
});

/** The connection that drew a view may be long gone, so a view outside a chat is a scope of its own. */
function buttonCaller({ client, view, chat, read, ...button }: z.infer<typeof ButtonMeta>): Caller {
  const scope = chat ? chatScope(chat) : { ...chatScope(view), client: client.id };
  return { client, scope, chat: chat ? { id: chat } : undefined, hasRead: read, button };
}

/** Control and direction characters could make a client's claim pass for Tabwire's own words. */
export const cleanName = (claimed: string): string =>
  claimed
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ")
    .trim()
    .slice(0, 80);

/** Content scripts and framed pages carry our ID too, but never our origin. */
export const isOwnPage = ({ sender }: chrome.runtime.Port): boolean => sender?.origin === location.origin;

export function ownClient(port: chrome.runtime.Port): ClientLabel | undefined {
  if (!isOwnPage(port)) return undefined;
  if (port.name === PERSON_PORT) return { id: PERSON_ID, name: "You" };
  return port.name === CHAT_PORT ? { id: CHAT_ID, name: "Chat" } : undefined;
}

/** Another extension's own page or worker. Its content scripts live in web pages, and are refused like them. */
export function externalClient({ name, sender }: chrome.runtime.Port): ClientLabel | undefined {
  // Chrome states no origin for a worker, only its script's URL.
  const origin = sender?.origin ?? (sender?.tab ? undefined : URL.parse(sender?.url ?? "")?.origin);
  const isExtension = !!sender?.id && origin === `chrome-extension://${sender.id}` && !sender.tab?.incognito;
  return name === PERSON_PORT && isExtension ? { id: `extension:${sender.id}`, name: "" } : undefined;
}

/**
 * Only the chat and the person may say which chat a request belongs to. Any other client could name a new chat
 * to hide which sites it has read.
 */
export function callerOf(connection: Caller, meta: JsonObject | undefined): Caller {
  if (meta?.[BUTTON_KEY] && connection.client.id === PERSON_ID) {
    // One that can't be read must not run as the person, so it runs as a client that has no access.
    const nobody = { client: { id: "", name: "" }, view: "", read: [], name: "" };
    return buttonCaller(ButtonMeta.safeParse(meta[BUTTON_KEY]).data ?? nobody);
  }
  const isDesktop = connection.client.id.startsWith("desktop:") || isNameless(connection.client.id);
  if (isDesktop && meta?.[FOR_APP_KEY] === true) return { ...connection, forApp: true };
  // A failed parse builds an error with a stack, which is too slow to do on every call.
  if (!meta?.[CHAT_KEY] || ![CHAT_ID, PERSON_ID].includes(connection.client.id)) return connection;
  const named = ChatMeta.safeParse(meta[CHAT_KEY]).data;
  if (!named) return connection;
  const { id, call, read, mentioned, tabsLeftOut } = named;
  const app = meta[APP_KEY] ? Owner.safeParse(meta[APP_KEY]).data : undefined;
  return {
    client: app ? { id: CHAT_ID, name: APP_CLIENT_NAME } : connection.client,
    app,
    scope: chatScope(id),
    chat: { id, call },
    hasRead: read,
    mentioned,
    tabsLeftOut,
  };
}
