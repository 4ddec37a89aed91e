import { setBlocked } from "../../data/policy/edits";
import { permissions } from "../../data/policy/permissions";
import { SERVER_NAME, type Server, servers, serverTokens } from "../../data/servers/stored";
import { extensionIdOf, serverOrigin } from "../../shared/protocol/servers";
import { isCut } from "../backup/secrets";
import { signOut } from "./sign-in";

export interface ServerDraft {
  name: string;
  url: string;
  token: string;
}

export type DraftErrors = Partial<Record<keyof ServerDraft, string>>;

/** The most telling part of a host: `mcp.example.com` gives `example`. */
export function suggestedName(typedUrl: string): string {
  const host = URL.parse(typedUrl.trim())?.hostname ?? "";
  if (extensionIdOf(typedUrl.trim())) return "extension";
  if (/^[\d.]+$|^\[/.test(host)) return "server";
  const label = host.split(".").find((part) => !/^(mcp|api|www)$/.test(part)) ?? "";
  return label.replace(/[^a-z\d]+/g, "-").slice(0, 24);
}

/** What was typed, as it would be saved. */
export function tidyDraft({ name, url, token }: ServerDraft): ServerDraft {
  return {
    name: name.normalize("NFKC").trim().toLowerCase() || suggestedName(url),
    url: URL.parse(url.trim())?.href.replace(/#.*/, "") ?? url,
    token: token.trim().replace(/^bearer\s+/i, ""),
  };
}

export function errorsOf({ name, url, token }: ServerDraft, others: Server[]): DraftErrors {
  const errors: DraftErrors = {};
  const parsed = URL.parse(url);
  const extensionId = extensionIdOf(url);
  if (extensionId) {
    if (extensionId === chrome.runtime.id) errors.url = "That is Tabwire's own ID. Enter another extension's.";
    if (token) errors.token = "An extension takes no token.";
  } else if (parsed?.protocol === "chrome-extension:")
    errors.url = "After chrome-extension://, enter just the 32 letters of its ID, from chrome://extensions.";
  else if (!parsed || !/^https?:$/.test(parsed.protocol))
    errors.url = "Enter a URL that starts with https://, http:// or chrome-extension://.";
  else if (parsed.username || parsed.password) errors.url = "Leave out the password. A token goes in its own field.";
  if (others.some((other) => other.name === name)) errors.name = `Another server is already called ${name}.`;
  else if (!SERVER_NAME.test(name) && (name || !errors.url))
    errors.name = "Use up to 24 letters from a to z, digits and hyphens.";
  if (/[^!-~]/.test(token)) errors.token = "This holds a space or an unusual character. Copy the token again.";
  return errors;
}

/** What was allowed for a server must not pass to the next one of its name. */
function forgetGrants(server: Server): Promise<void> {
  const gone = serverOrigin(server);
  return permissions.change((all) => ({
    ...all,
    clients: all.clients.map((rule) =>
      rule.sites === "all" ? rule : { ...rule, sites: rule.sites.filter((site) => site !== gone) },
    ),
    grants: all.grants.filter(({ origin }) => origin !== gone),
    crossings: all.crossings.filter(({ from, to }) => from !== gone && to !== gone),
  }));
}

/** A server that is blocked stays so under its new name or address. */
function passOnBlock(before: Server, after: Pick<Server, "name" | "url">): Promise<void> {
  return permissions.change((all) =>
    all.blockedSites.includes(serverOrigin(before)) ? setBlocked(serverOrigin(after), true)(all) : all,
  );
}

const forgetToken = (name: string): Promise<void> =>
  serverTokens.change((all) => all.filter((saved) => saved.name !== name));

/** Entering what a backup left out of an address doesn't make it another server. */
export function isAnotherServer(before: Server, after: Pick<Server, "name" | "url">): boolean {
  if (before.name !== after.name) return true;
  return isCut(before.url) ? URL.parse(after.url)?.origin !== URL.parse(before.url)?.origin : after.url !== before.url;
}

/** Adds a server, or puts it in place of `before`. */
export async function saveServer({ name, url, token }: ServerDraft, before?: Server): Promise<void> {
  if (before && isAnotherServer(before, { name, url })) {
    await passOnBlock(before, { name, url });
    await forgetGrants(before);
    await signOut(before.name);
  }
  await serverTokens.change((all) => [
    ...all.filter((saved) => saved.name !== name),
    ...(token ? [{ name, url, token }] : []),
  ]);
  const server = { name, url, enabled: before?.enabled ?? true };
  await servers.change((all) => {
    const others = all.filter((other) => other.name !== name && other.name !== before?.name);
    return [...others, server].sort((a, b) => a.name.localeCompare(b.name));
  });
  if (before && before.name !== name) await forgetToken(before.name);
}

export async function removeServer(server: Server): Promise<void> {
  await forgetGrants(server);
  await servers.change((all) => all.filter(({ name }) => name !== server.name));
  await forgetToken(server.name);
  await signOut(server.name);
}

export const setEnabled = (name: string, enabled: boolean): Promise<void> =>
  servers.change((all) => all.map((server) => (server.name === name ? { ...server, enabled } : server)));
