import { fold, wordFilter } from "../../../shared/search/words";
import { shorten } from "../../../shared/util/format";
import { isWebUrl } from "../../../shared/util/web-tabs";
import { titleOfTool } from "../../approvals/fields";
import type { Entry } from "../../client/entries";
import { groupEntries, siteOf } from "../../client/groups";
import type { OpenTab, TabsState } from "../../client/tabs";
import type { SavedPrompt } from "../settings/saved-prompts";
import { chatSees } from "./current-tab";

const MAX_SHOWN = 50;
const MENTION_LENGTH = 40;

/** A `/` at the start of the box, or an `@` at the start of a word, and what follows it up to the caret. */
export interface Trigger {
  sign: "/" | "@";
  query: string;
  start: number;
  end: number;
}

export type Choice =
  { kind: "entry"; entry: Entry } | { kind: "saved"; prompt: SavedPrompt } | { kind: "tab"; tab: OpenTab };

export interface MenuItem {
  key: string;
  name: string;
  /** The name that a program knows it by, which finds it too. */
  code?: string;
  /** What kind of thing it is. */
  tag: string;
  detail: string;
  url?: string;
  choice: Choice;
}

export function triggerAt(text: string, caret: number): Trigger | undefined {
  const found = /^\/[^\n/{]{0,80}$|(?<=^|\s)@[^\s@]{0,80}$/.exec(text.slice(0, caret));
  if (!found) return undefined;
  return { sign: found[0].startsWith("/") ? "/" : "@", query: found[0].slice(1), start: found.index, end: caret };
}

/** What takes the trigger's place once an item is picked. A mention is part of the sentence, and a command is not. */
export const wordsFor = ({ sign }: Trigger, { name }: MenuItem): string =>
  sign === "@" ? `@${shorten(name.replace(/\s+/g, " ").trim(), MENTION_LENGTH)} ` : "";

const TAGS = { tool: "Tool", prompt: "Prompt", resource: "Resource", template: "Resource" };

const entryItems = (entries: Entry[], tabs: TabsState): MenuItem[] =>
  groupEntries(entries, tabs).flatMap((group, _index, all) => {
    const hasTwin = all.some((other) => other !== group && other.site === group.site);
    return group.entries.map((entry) => ({
      key: entry.key,
      name: entry.title || (TAGS[entry.kind] === "Resource" ? entry.name : titleOfTool(entry.name)),
      code: entry.name,
      tag: TAGS[entry.kind],
      detail: [group.site, hasTwin && group.detail, entry.description].filter(Boolean).join(" · "),
      url: group.source?.url,
      choice: { kind: "entry", entry },
    }));
  });

const savedItem = (prompt: SavedPrompt): MenuItem => ({
  key: prompt.id,
  name: prompt.name,
  tag: "Saved",
  detail: prompt.text,
  choice: { kind: "saved", prompt },
});

const tabItems = ({ tabs, active }: TabsState): MenuItem[] =>
  [...tabs.values()]
    .filter(({ url }) => isWebUrl(url) && chatSees(new URL(url).origin))
    .sort((a, b) => Number(b === active) - Number(a === active))
    .map((tab) => ({
      key: `tab ${tab.id}`,
      name: tab.title || tab.url,
      tag: "Tab",
      detail: siteOf(tab.url),
      url: tab.url,
      choice: { kind: "tab", tab },
    }));

/** `/` lists saved prompts, tools and pages' prompts. `@` lists the tabs and resources that the chat may see. */
export function menuItems(sign: Trigger["sign"], entries: Entry[], tabs: TabsState, saved: SavedPrompt[]): MenuItem[] {
  const isCommand = ({ kind }: Entry): boolean => kind === "tool" || kind === "prompt";
  if (sign === "/") return [...saved.map(savedItem), ...entryItems(entries.filter(isCommand), tabs)];
  const resources = entries.filter((entry) => !isCommand(entry) && chatSees(entry.source?.origin ?? ""));
  return [...tabItems(tabs), ...entryItems(resources, tabs)];
}

/** The items that have every word, those that have it in their name first. */
export function searchMenu(items: MenuItem[], query: string): MenuItem[] {
  const whole = fold(query).trim();
  const matches = wordFilter(query);
  function rank(item: MenuItem): number {
    const names = [item.name, item.code ?? item.name].map(fold);
    if (names.includes(whole)) return 0;
    if (names.some((name) => name.startsWith(whole))) return 1;
    return names.some((name) => name.includes(whole)) ? 2 : 3;
  }
  return items
    .filter(({ name, code = "", detail }) => matches(`${name} ${code} ${detail.slice(0, 300)}`))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_SHOWN);
}
