import { PERSON_ID } from "../policy/decide";
import { CHAT_ID } from "../policy/permissions";
import { BROWSER_ORIGIN } from "../protocol/control";

export interface Identity {
  kind: "person" | "chat" | "extension" | "desktop";
  /** Tabwire's own word for it. */
  noun: string;
  /** What tells one outside client from another. Only an extension's is verified. */
  key?: string;
}

export function identify(client: string): Identity {
  if (client === PERSON_ID) return { kind: "person", noun: "You" };
  if (client === CHAT_ID) return { kind: "chat", noun: "Tabwire's chat" };
  const key = client.slice(client.indexOf(":") + 1);
  return client.startsWith("extension:")
    ? { kind: "extension", noun: "Extension", key }
    : { kind: "desktop", noun: "Desktop agent", key };
}

export const isOutside = (client: string): boolean => identify(client).key !== undefined;

export const placeName = (origin: string): string => (origin === BROWSER_ORIGIN ? "your list of tabs" : origin);
