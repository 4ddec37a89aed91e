import { extensionIdOf } from "../../shared/protocol/servers";

/** Stands where something secret, or something that may be, was left out. */
export const REMOVED = "REMOVED";

/** A secret can look like anything, so only the path words that endpoints commonly have are kept. */
const PLAIN_SEGMENT =
  /^(v\d{1,2}((alpha|beta)\d?)?|api|mcp|sse|http|stream|rpc|messages?|servers?|s|openai|anthropic|gemini|ollama|inference|engines|models|chat|completions|responses|)$/i;

const plainPath = (path: string): string =>
  path
    .split("/")
    .map((segment) => (PLAIN_SEGMENT.test(segment) ? segment : REMOVED))
    .join("/");

/** An endpoint's address without the password, query and path words in which services put a key. */
export function plainAddress(address: string): string {
  if (extensionIdOf(address)) return address;
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) return address && REMOVED;
  const plain = url.origin + plainPath(url.pathname) + (url.search && `?${REMOVED}`);
  return plain === url.href ? address : plain;
}

export const isCut = (address: string): boolean => address.includes(REMOVED);

/** The same for the addresses and paths that an error's text quotes. */
export const withPlainAddresses = (text: string): string =>
  text.replace(/(https?:\/|(?<![\w<]))\/[^\s"'<>]*[^\s"'<>.,)]/g, (found, scheme: string) =>
    scheme ? plainAddress(found) : plainPath(found),
  );
