import { traitsOfStep } from "../../../shared/recipes/recipe";
import type { JsonObject } from "../../../shared/util/json";
import { webOriginOf } from "../../../shared/util/web-tabs";
import { siteOf } from "../../client/groups";
import type { Done } from "./done";
import { argumentsOf } from "./done";

interface OwnTab {
  id: number;
  origin?: string;
}

const stepTo = (tool: string, args: JsonObject = {}): Done => ({ step: { tool, arguments: args } });

/**
 * A recipe works only in tabs of its own. So it opens each page that the chat found open, and returns to it where the
 * chat did. `tabs` follows the order in which a run keeps them, with the current one last.
 */
export function withOpenings(all: Done[]): { steps: Done[]; notices: string[] } {
  let tabs: OwnTab[] = [];
  const notices: string[] = [];
  function enter(id: number, url?: string): void {
    tabs = [...tabs.filter((tab) => tab.id !== id), { id, origin: webOriginOf(url) }];
  }

  function wayTo({ tabId, url }: Done, later: Done[]): Done[] {
    if (tabs.at(-1)?.id === tabId) return [];
    if (!tabs.some(({ id }) => id === tabId)) return [stepTo("open_page", { url })];
    const way: Done[] = [];
    // A run returns to the last of its tabs on a site, so any other there has to close first.
    for (;;) {
      const last = tabs.findLast(({ id, origin }) => id === tabId || origin === webOriginOf(url));
      if (last !== tabs.at(-1)) way.push(stepTo("open_page", { url, reuse: true }));
      if (last?.id === tabId) return way;
      if (later.some((done) => done.tabId === last?.id))
        notices.push(`The chat went between two tabs of ${siteOf(url ?? "")}. One is opened afresh, so try it first.`);
      way.push(stepTo("close_page"));
      tabs = tabs.filter((tab) => tab !== last);
    }
  }

  const steps = all.flatMap((done, index) => {
    const { tabId, url, outcome } = done;
    if (tabId === undefined) return [done];
    const kind = traitsOfStep(done.step)?.tab;
    const isOwn = tabs.some(({ id }) => id === tabId);
    if (kind === "closes" && !isOwn) return [];
    const later = all.slice(index + 1);
    const goesTo = argumentsOf(done).url as string | undefined;
    const startsHere = kind === "moves" && !isOwn;
    const way = kind === "opens" || startsHere ? [] : wayTo(done, later);
    enter(tabId, done.shown?.url ?? goesTo ?? url);
    if (kind === "closes" || outcome?.tabClosed) tabs.pop();
    // A run follows a tab that its step opened.
    const opened = outcome?.newTab;
    if (opened?.tabId !== undefined && opened.state !== "closed") enter(opened.tabId, opened.url);
    return startsHere ? [stepTo("open_page", { url: goesTo ?? done.shown?.url ?? url })] : [...way, done];
  });
  return { steps, notices };
}
