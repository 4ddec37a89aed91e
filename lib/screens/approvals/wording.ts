import { PERSON_ID } from "../../shared/policy/decide";
import { CHAT_ID, isNameless } from "../../shared/policy/permissions";
import { APP_CLIENT_NAME } from "../../shared/protocol/apps";
import { BROWSER_ORIGIN } from "../../shared/protocol/control";
import { isExposed } from "../../shared/util/hosts";

export interface Identity {
  kind: "person" | "chat" | "app" | "extension" | "desktop";
  /** Tabwire's own word for it. */
  noun: string;
  /** What tells one outside client from another. Only an extension's is verified. */
  key?: string;
}

export function identify(client: string, name?: string): Identity {
  if (client === CHAT_ID && name === APP_CLIENT_NAME)
    return { kind: "app", noun: "An embedded app, with the chat's permissions" };
  if (client === PERSON_ID) return { kind: "person", noun: "You" };
  if (client === CHAT_ID) return { kind: "chat", noun: "Tabwire's chat" };
  if (isNameless(client)) return { kind: "desktop", noun: "Desktop agent that gives no name", key: "" };
  const key = client.slice(client.indexOf(":") + 1);
  return client.startsWith("extension:")
    ? { kind: "extension", noun: "Extension", key }
    : { kind: "desktop", noun: "Desktop agent", key };
}

export const isOutside = (client: string): boolean => identify(client).key !== undefined;

export function placeName(origin: string): string {
  if (origin === BROWSER_ORIGIN) return "your list of tabs";
  // Of Tabwire's own pages, only this one offers a tool.
  return origin === globalThis.location?.origin ? "Tabwire's welcome page" : origin;
}

/** The host alone. One that is reached over the network without encryption says so, so no two sites read alike. */
export function siteName(origin: string): string {
  const name = placeName(origin).replace(/^https?:\/\//, "");
  return isExposed(origin) ? `${name} (not secure)` : name;
}

export const listOfSites = (origins: string[]): string => new Intl.ListFormat("en").format(origins.map(siteName));
