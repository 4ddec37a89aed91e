import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { fileLinksOf } from "../../../shared/files/link";
import { isRecipe, sourceOf } from "../../../shared/protocol/contract";
import { rankTools } from "../../../shared/search/rank";
import { toolsWhere, traitsOf } from "../../../shared/tools/traits";
import { type Call, callsOf, type Message } from "../format";
import { type Budget, tokensOfTools } from "./budget";
import { canOpenSites, namesFound } from "./found-tools";
import { FIND_TOOLS, isOfTab, type Scope } from "./scope";
import { runToolsFor } from "./sheets";

const rankOf = (name: string): number => traitsOf(name)?.rank ?? 0;
/** The built-in tools that most tasks need, most needed first. Any other is only named, until it is asked for. */
const UP_FRONT = toolsWhere(({ rank }) => rank).sort((a, b) => rankOf(a) - rankOf(b));
/** How many of the chat's last messages hint at the tools it needs. */
const RECENT_MESSAGES = 12;
/** The share of a full offer that tools matching the request may take. The tab's own tools may take as much. */
const SHARE = 3 / 8;

export interface Offer {
  /** The most needed first, so that the last gives way when another must join. */
  tools: Tool[];
  /** The names of all the tools that were allowed, to tell which are new at the next step. */
  known: Set<string>;
}

interface OfferInput {
  allowed: Tool[];
  finder?: Tool;
  messages: Message[];
  scope: Scope;
  budget: Budget;
  /** What this chat's last request held. */
  last?: Offer;
}

/** Built-in tools default to the active tab. If the person has switched tabs since asking, this names the first one. */
export function withAskedTab(tool: Tool, args: Call["arguments"], asked?: number, active?: number): Call["arguments"] {
  const takesTab = !sourceOf(tool) && !!tool.inputSchema.properties?.tabId;
  return takesTab && args.tabId === undefined && asked !== undefined && asked !== active
    ? { ...args, tabId: asked }
    : args;
}

/** Tools that the role picks singly, or that its prompt names. */
function isRolesOwn({ name }: Tool, { role }: Scope): boolean {
  if (!role) return false;
  const isPicked = role.tools !== "all" && role.tools.tools.some((one) => !one.origin && one.name === name);
  // A name of one word, such as `show`, is more often just a word.
  return isPicked || (name.includes("_") && role.systemPrompt.includes(name));
}

const bringsDocument = (message: Message): boolean =>
  message.kind === "user"
    ? message.attachments.some(({ kind, original }) => original && kind !== "image")
    : message.calls.some(({ result }) => result?.content && fileLinksOf(result).length);

/** The tools worth sending, the most needed first. */
function byNeed({ allowed, messages, scope, budget, last }: OfferInput): Set<Tool> {
  const byName = new Map(allowed.map((tool) => [tool.name, tool]));
  const named = (names: string[]): Tool[] => names.flatMap((name) => byName.get(name) ?? []);
  const share = Math.ceil(budget.toolCount * SHARE);
  const calls = messages.slice(-RECENT_MESSAGES).toReversed().flatMap(callsOf);
  const used = named(calls.flatMap(({ name, result }) => (name === FIND_TOOLS ? namesFound(result) : name)));
  if (messages.some(bringsDocument)) used.push(...named(["read_file"]));
  const usual = [
    ...named([...UP_FRONT, ...runToolsFor(messages)]),
    ...allowed.filter((tool) => !sourceOf(tool) && isRolesOwn(tool, scope)),
  ];
  const sites = allowed.filter(sourceOf);
  const request = messages.findLast((message) => message.kind === "user");
  const tabIds = [...(request?.attachments ?? []).flatMap((one) => (one.kind === "tab" ? one.tabId : [])), scope.tabId];
  const tabs = tabIds.map((id) => sites.filter((tool) => isOfTab(tool, id)));
  const matching = rankTools([...new Set([...sites, ...allowed.filter(isRecipe), ...usual])], request?.text ?? "");
  const likeliest = [...matching.slice(0, share), ...tabs.flatMap((tools) => tools.slice(0, share))];
  if (budget.isSmall) {
    // With so few places, each request gets its own choice, and being able to read the page comes first.
    const reading = named(UP_FRONT.slice(0, 2));
    return new Set([...reading, ...used.slice(0, share), ...likeliest, ...used, ...usual, ...sites]);
  }
  if (!last) return new Set([...usual, ...used, ...likeliest, ...matching, ...sites]);

  // Any change loses the provider's cache. So the last offer stays, and only tools that the tab now needs join it.
  const kept = named(last.tools.map(({ name }) => name));
  const lacking = tabs.flatMap((tools) =>
    tools.some((tool) => kept.includes(tool)) ? tools.filter(({ name }) => !last.known.has(name)) : tools,
  );
  return new Set([...usual, ...used, ...lacking.slice(0, share), ...kept, ...likeliest, ...sites]);
}

const inFixedOrder = (a: Tool, b: Tool): number =>
  Number(!!sourceOf(a)) - Number(!!sourceOf(b)) || (a.name < b.name ? -1 : 1);

/** The tools of the next request, with `finder` if it could find more. */
export function offerFor(input: OfferInput): Offer {
  const { allowed, finder, scope, budget } = input;
  const chosen: Tool[] = [];
  let tokens = finder ? tokensOfTools([finder]) : 0;
  for (const tool of byNeed(input)) {
    if (chosen.length === budget.toolCount - 1) break;
    const cost = tokensOfTools([tool]);
    if (tokens + cost > budget.toolTokens) continue;
    chosen.push(tool);
    tokens += cost;
  }
  if (finder && (chosen.length < allowed.length || canOpenSites(allowed, scope))) chosen.push(finder);
  return { tools: chosen, known: new Set(allowed.map(({ name }) => name)) };
}

/** In an order that no switch of tabs or restart of the worker changes. */
export const toolsToSend = ({ tools }: Offer): Tool[] => tools.toSorted(inFixedOrder);
