import { permissions } from "../../../data/policy/permissions";
import { canSee } from "../../../shared/policy/decide";
import { CHAT_ID } from "../../../shared/policy/permissions";
import { createStore } from "../../../shared/util/store";
import { isWebUrl } from "../../../shared/util/web-tabs";
import { type OpenTab, openTabs } from "../../client/tabs";
import type { Chat, UserMessage } from "../format";

/** The tab whose chip the person has taken off, and in which chat. */
export const takenOff = createStore<{ chatId?: string; tabId?: number }>({});

export function chatSees(origin: string): boolean {
  const { value, loaded, problem } = permissions.get();
  return loaded && !problem && canSee(value, CHAT_ID, origin);
}

/**
 * The tab that a message would be sent from. While one of Chrome's own pages is in front, the chat stays with the
 * tab that it was on. A site that the chat may not use is never named to the model.
 */
export function currentTab({ id, messages, selection }: Chat): OpenTab | undefined {
  const { tabs, active } = openTabs().get();
  const before = messages.findLast((message) => message.kind === "user")?.tab;
  const tab = isWebUrl(active?.url) ? active : before && tabs.get(before.tabId);
  if (!tab || !isWebUrl(tab.url) || (takenOff.get().chatId === id && takenOff.get().tabId === tab.id)) return undefined;
  const { origin } = new URL(tab.url);
  const isChosen = selection.kind === "sites" ? selection.origins.includes(origin) : selection.kind !== "none";
  return isChosen && chatSees(origin) ? tab : undefined;
}

export function tabNote(chat: Chat): UserMessage["tab"] {
  const tab = currentTab(chat);
  return tab && { tabId: tab.id, origin: new URL(tab.url).origin };
}
