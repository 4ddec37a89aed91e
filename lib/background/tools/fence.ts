import { isOriginRule } from "../../data/servers/origin-header";
import { getTab, readDocument } from "../../data/tabs/documents";
import { lazy } from "../../shared/util/lazy";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { ToolContext } from "../hub/hub";
import { leadsToHidden } from "../hub/permit";
import type { Bounds } from "../policy/gate";
import { fenceRules, type Rule } from "./fence-rules";

/*
 * While a client's action runs, Chrome itself refuses to take its tab to a site that is hidden from that client.
 * That holds for redirects and scripts too, which no look at the page can foresee.
 */

let lastId = 0;

/** Removes the fences of a worker that stopped in the middle of a call. */
export const clearOldFences = lazy(async () => {
  const fences = (await chrome.declarativeNetRequest.getSessionRules()).filter((rule) => !isOriginRule(rule));
  if (fences.length) await removeRules(fences.map(({ id }) => id));
});

async function installRules(rules: Rule[]): Promise<number[]> {
  await clearOldFences();
  const addRules = rules.map((rule) => ({ ...rule, id: ++lastId }));
  await chrome.declarativeNetRequest.updateSessionRules({ addRules });
  return addRules.map(({ id }) => id);
}

const removeRules = (removeRuleIds: number[]): Promise<void> =>
  chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds });

/** Undefined for a client from which no site is hidden. */
export function boundsOf({ hub, call }: ToolContext): Bounds | undefined {
  const bounds = hub.gate.boundsOf(call.caller.client.id);
  return bounds.sites !== "all" || bounds.blocked.length ? bounds : undefined;
}

/** A tab that has yet to open has no ID, so it is named by leaving out all that have one. */
const newTabs = async (): Promise<{ excludedTabIds: number[] }> => ({
  excludedTabIds: [chrome.tabs.TAB_ID_NONE, ...(await chrome.tabs.query({})).flatMap(({ id }) => id ?? [])],
});

/** Chrome shows its error page under the address that it refused. */
async function failIfStopped(tabId: number, { call }: ToolContext): Promise<void> {
  const origin = webOriginOf((await getTab(tabId))?.url);
  if (!origin || call.sees(origin) || (await readDocument(tabId, 0))) return;
  throw leadsToHidden(
    `Tabwire stopped the request to it. What led up to that did happen, and tab ${tabId} now shows Chrome's error page`,
    "stopped",
  );
}

async function finish<T>(ids: number[], tabId: number, context: ToolContext, act: () => Promise<T>): Promise<T> {
  const result = await act().finally(() => removeRules(ids));
  await failIfStopped(tabId, context);
  return result;
}

/** Runs `act` with the tab fenced, and also any tab that a page of `opener` opens meanwhile. */
export async function withinFence<T>(
  context: ToolContext,
  { tabId, opener }: { tabId: number; opener?: string },
  act: () => Promise<T>,
): Promise<T> {
  const bounds = boundsOf(context);
  if (!bounds) return act();
  const rules = fenceRules(bounds, { tabIds: [tabId] });
  if (opener) rules.push(...fenceRules(bounds, { ...(await newTabs()), initiatorDomains: [new URL(opener).hostname] }));
  return finish(await installRules(rules), tabId, context, act);
}

/** Has `open` make a tab that is fenced from its first request until `settle` has ended, and gives its ID. */
export async function openWithinFence(
  context: ToolContext,
  open: () => Promise<number>,
  settle: (tabId: number) => Promise<void>,
): Promise<number> {
  const bounds = boundsOf(context);
  // Until the tab has its ID every new tab is fenced, so another client's has to wait.
  const { tabId, ids } = await navigator.locks.request("opening a tab", async () => {
    if (!bounds) return { tabId: await open() };
    const forAllNewTabs = await installRules(fenceRules(bounds, await newTabs()));
    try {
      const opened = await open();
      return { tabId: opened, ids: await installRules(fenceRules(bounds, { tabIds: [opened] })) };
    } finally {
      await removeRules(forAllNewTabs);
    }
  });
  await (ids ? finish(ids, tabId, context, () => settle(tabId)) : settle(tabId));
  return tabId;
}
