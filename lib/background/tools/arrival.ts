import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import { getTab, readDocument } from "../../data/tabs/documents";
import { LOAD_MS, QUIET_AFTER_LOAD_MS, waitForQuiet, waitForTab } from "../../data/tabs/settling";
import { HubError } from "../../shared/calls/errors";
import type { Outcome } from "../../shared/calls/outcome";
import { UNANSWERED } from "../../shared/calls/outcome";
import { textResult } from "../../shared/calls/results";
import { wordNavigation, wordVerdict } from "../../shared/calls/wording";
import { sourceOf } from "../../shared/protocol/contract";
import { countOf, shorten } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { unlessAborted } from "../../shared/util/time";
import { isFor } from "../hub/apps";
import { type Entry, toListed } from "../hub/catalog";
import type { ToolContext } from "../hub/hub";
import { Notes } from "../hub/notes";
import type { CallContext } from "../hub/source";
import { isVisible, PATIENCE_MS, type WebTab } from "./tab-target";
import { ToolReply } from "./tool";

const SHOWN_TOOLS = 50;
const REDIRECTS = 3;
const SIGN_IN = "The site wants a user name and password. Only the person can give them, in that tab.";

export const isLoading = (tab: chrome.tabs.Tab | undefined): boolean => tab?.status === "loading" || !!tab?.pendingUrl;

export const toolsOf = (tabId: number, { hub, call }: ToolContext): Entry[] => [
  ...hub.catalog
    .list("tool", ({ place, origin }) => place?.tabId === tabId && call.sees(origin))
    .filter((entry) => isFor(call.caller, entry)),
];

/** All that a model needs to call a tool. */
export function summarize(tool: Tool): JsonObject {
  const { name, description, inputSchema, annotations } = tool;
  return { name, site: sourceOf(tool)?.origin, description, inputSchema, annotations };
}

export const placeOf = ({ id, url, title = "" }: WebTab): JsonObject => ({
  tabId: id,
  url: url.slice(0, 2000),
  title: title.slice(0, 300),
});

/** A recipe's next step waits for its own element or tool, so on a page with no scripts there is no quiet to wait for. */
export const needsNoQuiet = async (tabId: number, { asStep }: CallContext): Promise<boolean> =>
  !!asStep?.isOfRecipe && !!(await readDocument(tabId, 0))?.isStatic;

/**
 * Waits until the tab has loaded and its tools have settled, through the redirects that its scripts make. A site that
 * hasn't begun to answer is waited for until `deadline`.
 */
export async function waitForLoad(tabId: number, { hub, call }: ToolContext, deadline = 0): Promise<void> {
  const until = (ms: number, fits: (tab?: chrome.tabs.Tab) => boolean): Promise<boolean> =>
    unlessAborted(call.signal, waitForTab(tabId, ms, fits));
  for (let round = 0; round < REDIRECTS; round++) {
    const startedAt = Date.now();
    if (deadline && !(await until(deadline - startedAt, (tab) => !tab?.pendingUrl))) return;
    const isLoaded = await until(Math.max(startedAt + LOAD_MS - Date.now(), PATIENCE_MS), (tab) => !isLoading(tab));
    await waitForQuiet(tabId, hub.changedAt, (await needsNoQuiet(tabId, call)) ? 0 : QUIET_AFTER_LOAD_MS);
    if (!isLoaded || !isLoading(await getTab(tabId))) return;
  }
}

const HTTP_WORDS: Record<number, string> = {
  401: "it wants a sign-in",
  403: "access is forbidden",
  404: "not found",
  407: "the proxy wants a sign-in",
  429: "too many requests",
};

export const httpWords = (status = 0): string => `HTTP ${status}${HTTP_WORDS[status] ? `: ${HTTP_WORDS[status]}` : ""}`;

/** Where a tab has ended up. */
export type Arrival =
  | { kind: "closed" | "hidden" }
  | { kind: "waiting"; tabId: number }
  | { kind: "page" | "failed"; tab: WebTab; navigation: NonNullable<Outcome["navigation"]> };

/** `knownStatus` is the debugger's, for a page that can't be asked. */
export async function arrivalIn(tabId: number, { call }: ToolContext, knownStatus?: number): Promise<Arrival> {
  if ((await getTab(tabId))?.pendingUrl) return { kind: "waiting", tabId };
  const askedAt = Date.now();
  const shown = await readDocument(tabId, 0, PATIENCE_MS);
  const tab = await getTab(tabId);
  if (!tab) return { kind: "closed" };
  if (!isVisible(tab, call)) return { kind: "hidden" };
  call.noteRead(new URL(tab.url).origin);
  // A page that is busy with its own scripts doesn't answer either.
  const loading = isLoading(tab) || (!shown && Date.now() - askedAt >= PATIENCE_MS) || undefined;
  const navigation = { url: tab.url.slice(0, 2000), status: shown?.status ?? knownStatus, loading };
  return { kind: shown || loading ? "page" : "failed", tab, navigation };
}

/** Follows `lines` with where the tab is, the start of its page and its own tools. Nothing is said of a hidden site. */
export async function describeArrival(
  arrival: Arrival,
  context: ToolContext,
  lines: string[],
  outline = "",
): Promise<{ result: CallToolResult; navigation?: Outcome["navigation"] }> {
  const done = lines.join(" ");
  if (arrival.kind === "waiting") {
    const result = textResult(`${done} Tab ${arrival.tabId} is still loading: the site hasn't answered yet.`);
    return { result: { ...result, structuredContent: { done, tabId: arrival.tabId, loading: true } } };
  }
  if (!("tab" in arrival)) {
    const closed = "The tab then closed, as one that starts a download does.";
    return {
      result: textResult(
        `${done} ${arrival.kind === "closed" ? closed : "The tab is now on a page that this client may not see."}`,
      ),
    };
  }
  const { tab, navigation } = arrival;
  const { status, loading } = navigation;
  if (arrival.kind === "failed" && !status)
    throw new HubError(
      "page_unreachable",
      `${done} But tab ${tab.id} failed to load ${tab.url}, or Tabwire can't reach that page.`,
      { status: "unknown", message: "The page didn't load." },
    );
  const all = toolsOf(tab.id, context);
  const tools = all.slice(0, SHOWN_TOOLS);
  // The chat gets a site's notes with its tools.
  const notes =
    context.call.caller.chat && all.length
      ? {}
      : (await Notes.load(context.hub, context.call.caller)).beside(tools, new URL(tab.url).origin);
  const summaries = tools.map((entry) => summarize(toListed(entry) as Tool));
  const data = { done, ...placeOf(tab), status, loading, tools: summaries, toolCount: all.length, ...notes };
  const place = wordNavigation(tab.id, shorten(tab.title ?? "", 300), navigation);
  const signIn = status === 401 || status === 407 ? [SIGN_IN] : [];
  const offer = all.length ? [`It offers ${countOf(all.length, "tool")} of its own.`] : [];
  const { content } = textResult([...lines, place, ...signIn, ...offer, outline].join("\n").trim());
  // A model needs the tools' schemas, which are JSON in any case.
  if (all.length || notes.notes) content.push({ type: "text", text: JSON.stringify(data) });
  return { result: { content, structuredContent: data }, navigation };
}

/** The reply of a call that took a tab to a page, which is judged by its HTTP status alone. */
export async function reportArrival(arrival: Arrival, context: ToolContext, done: string): Promise<ToolReply> {
  const status = ("navigation" in arrival && arrival.navigation.status) || 0;
  let outcome: Outcome = arrival.kind === "waiting" ? UNANSWERED : { status: "done" };
  if (status >= 500) outcome = { status: "unknown", message: `The site answered with ${httpWords(status)}.` };
  else if (status >= 400) outcome = { status: "refused", message: httpWords(status) };
  const lead = outcome.status === "refused" ? wordVerdict(outcome) : [];
  const { result, navigation } = await describeArrival(arrival, context, [...lead, done]);
  return new ToolReply(result, undefined, { ...outcome, navigation });
}
