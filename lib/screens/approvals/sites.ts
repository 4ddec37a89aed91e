import type { Permissions } from "../../shared/policy/permissions";
import { sourceOf } from "../../shared/protocol/contract";
import { BROWSER_ORIGIN } from "../../shared/protocol/control";
import { isOnOwnNetwork, isOnThisComputer } from "../../shared/util/hosts";
import { isWebUrl } from "../../shared/util/web-tabs";
import type { Lists } from "../client/lists";
import type { TabsState } from "../client/tabs";

export const sortedSites = (origins: Iterable<string | undefined>): string[] =>
  [...new Set(origins)].filter((origin): origin is string => !!origin && origin !== BROWSER_ORIGIN).sort();

/** The origins of open tabs, and of every frame or server that offers something. */
export const openSites = ({ tools, prompts, resources, resourceTemplates }: Lists, { tabs }: TabsState): string[] =>
  sortedSites([
    ...[...tools, ...prompts, ...resources, ...resourceTemplates].map((listed) => sourceOf(listed)?.origin),
    ...tabs.values().map(({ url }) => (isWebUrl(url) ? URL.parse(url)?.origin : undefined)),
  ]);

/** The origins that any permission names. */
export const knownSites = ({ clients, grants, crossings, blockedSites }: Permissions): string[] =>
  sortedSites([
    ...blockedSites,
    ...clients.flatMap(({ sites }) => (sites === "all" ? [] : sites)),
    ...grants.map(({ origin }) => origin),
    ...crossings.flatMap(({ from, to }) => [from, to]),
  ]);

/** The origin of what a person typed. With no scheme it is https, or http on this computer. Throws if it is no site. */
export function typedOrigin(typed: string): string {
  const text = typed.trim();
  if (!text) throw new Error("Type a site, such as example.com.");
  if (/^[^/?#]*(\/\/)?[^/?#]*\*/.test(text))
    throw new Error("Wildcards don't work here. Add each site by its own address.");
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d+($|[/?#]))/i.test(text);
  if (hasScheme && !isWebUrl(text)) throw new Error("Only http:// and https:// sites can be added.");
  const url = URL.parse(hasScheme ? text : `https://${text}`);
  if (!url || !/^([\w-]+(\.[\w-]+)*\.?|\[[\da-f:]+\])$/.test(url.hostname))
    throw new Error("That isn't a site's address. Type one such as example.com or http://localhost:3000.");
  return !hasScheme && isOnThisComputer(url.href) ? new URL(`http://${text}`).origin : url.origin;
}

/** Such as example.com and example.co.uk. Longer names seldom have a twin. */
const BARE_DOMAIN = /^[\w-]+\.([a-z]{2,3}\.[a-z]{2}|[a-z][\w-]+)$/;

/** The same address with or without `www.`: one site to a person, and two to a browser. */
export function wwwTwinOf(origin: string): string | undefined {
  if (!isWebUrl(origin) || isOnOwnNetwork(origin)) return undefined;
  if (origin.includes("//www.")) return origin.replace("//www.", "//");
  return BARE_DOMAIN.test(new URL(origin).hostname) ? origin.replace("//", "//www.") : undefined;
}
