import {
  addVisit,
  DESCRIPTION_LENGTH,
  MAX_TOOLS_PER_SITE,
  type RememberedSite,
  rememberedSites,
  rememberedUrl,
} from "../../data/remembered/sites";
import { settings } from "../../data/storage/settings";
import { batched } from "../../shared/util/time";
import { isWebUrl } from "../../shared/util/web-tabs";
import { isForDebugging } from "../hub/apps";
import type { Catalog } from "../hub/catalog";

const WRITE_DELAY_MS = 1000;

/** What a tab's own site offers in it. Other sites' frames are left out: the person didn't go there. */
function visitOf(catalog: Catalog, tabId: number, origin: string, tabUrl: string): RememberedSite {
  const url = rememberedUrl(tabUrl);
  const tools = catalog
    .list("tool", (source) => source.place?.tabId === tabId && source.origin === origin)
    .filter((entry) => !isForDebugging(entry))
    .take(MAX_TOOLS_PER_SITE)
    .map(({ item, definition }) => ({
      name: item.name.slice(0, 128),
      description: String(definition.description ?? "").slice(0, DESCRIPTION_LENGTH),
      url,
    }));
  const distinct = new Map(tools.map((tool) => [tool.name, tool]));
  return { origin, seen: new Date().toISOString().slice(0, 10), tools: [...distinct.values()] };
}

/** Records which sites offered which tools. Returns a reader of that record, which includes unwritten visits. */
export function rememberSites(catalog: Catalog): () => Promise<RememberedSite[]> {
  const due = new Map<string, RememberedSite>();
  const withDue = (sites: RememberedSite[]): RememberedSite[] => [...due.values()].reduce(addVisit, sites);
  const isOn = async (): Promise<boolean> => {
    const { value, problem } = await settings.load();
    return value.rememberSites && !problem;
  };
  // A worker that has just woken hears of tools before it has read the settings. Those visits wait in `due`.
  const isKnownToBeOff = (): boolean => settings.get().loaded && !settings.get().value.rememberSites;

  const writeSoon = batched(WRITE_DELAY_MS, async () => {
    const written = [...due];
    if (await isOn()) {
      const { value } = await rememberedSites.load();
      const isKnown = (visit: RememberedSite): boolean => {
        const before = value.find(({ origin }) => origin === visit.origin);
        return !!before && JSON.stringify(addVisit([before], visit)) === JSON.stringify([before]);
      };
      // A storage failure is already shown on every screen.
      if (!due.values().every(isKnown)) await rememberedSites.change(withDue).catch(() => {});
    }
    for (const [key, visit] of written) if (due.get(key) === visit) due.delete(key);
  });

  // Switching it off forgets the visits that aren't written yet too, even if it is switched on again at once.
  settings.subscribe(() => {
    if (isKnownToBeOff()) due.clear();
  });

  catalog.onChange((source, kind) => {
    const { origin, place, tabUrl } = source;
    if (kind !== "tool" || !place || isKnownToBeOff()) return;
    const isOpen = catalog.listings.has(source) && !source.wake;
    if (!isOpen || !isWebUrl(origin) || !tabUrl?.startsWith(`${origin}/`)) return;
    const visit = visitOf(catalog, place.tabId, origin, tabUrl);
    if (!visit.tools.length) return;
    // A page that changes its route in a loop still gets only one pending write.
    const key = `${place.tabId} ${origin}`;
    const [merged = visit] = addVisit([due.get(key) ?? visit], visit);
    due.set(key, merged);
    writeSoon();
  });
  return async () => ((await isOn()) ? withDue((await rememberedSites.load()).value) : []);
}
