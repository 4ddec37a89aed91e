import { z } from "zod";
import { defineStored } from "../storage/stored";

export const MAX_SITES = 200;
export const MAX_TOOLS_PER_SITE = 50;
export const DESCRIPTION_LENGTH = 200;
const MAX_CHARACTERS = 600_000;
const URL_LENGTH = 500;

const RememberedSite = z.object({
  origin: z.string(),
  /** The day of the last visit, as YYYY-MM-DD. */
  seen: z.string(),
  tools: z.array(z.object({ name: z.string(), description: z.string(), url: z.string() })),
});

export type RememberedSite = z.infer<typeof RememberedSite>;

/** The latest visit comes first. */
export const rememberedSites = defineStored<RememberedSite[]>({
  key: "remembered",
  label: "the remembered sites",
  version: 1,
  schema: z.array(RememberedSite),
  initial: [],
});

/** A query, a fragment and path parameters can hold a session's token or what the person searched for. */
export function rememberedUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  const bare = origin + pathname.replace(/;[^/]*/g, "");
  return bare.length > URL_LENGTH ? `${origin}/` : bare;
}

/** What a page offers now replaces what was remembered of that page. Past the limits, the oldest sites are dropped. */
export function addVisit(sites: RememberedSite[], visit: RememberedSite): RememberedSite[] {
  const isReplaced = ({ name, url }: RememberedSite["tools"][number]): boolean =>
    visit.tools.some((tool) => tool.name === name || tool.url === url);
  const earlier = sites.find(({ origin }) => origin === visit.origin)?.tools.filter((tool) => !isReplaced(tool)) ?? [];
  const tools = [...visit.tools, ...earlier].slice(0, MAX_TOOLS_PER_SITE);
  let room = MAX_CHARACTERS;
  const fits = (site: RememberedSite): boolean => {
    room -= JSON.stringify(site).length;
    return room >= 0;
  };
  return [{ ...visit, tools }, ...sites.filter(({ origin }) => origin !== visit.origin)]
    .slice(0, MAX_SITES)
    .filter(fits);
}

/** A failed write shows among the page's storage problems. */
export const forgetSites = (isForgotten: (site: RememberedSite) => boolean): Promise<void> =>
  rememberedSites.change((sites) => sites.filter((site) => !isForgotten(site))).catch(() => {});
