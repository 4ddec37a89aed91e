import { permissions } from "../../../data/policy/permissions";
import { canSee } from "../../../shared/policy/decide";
import { CHAT_ID } from "../../../shared/policy/permissions";
import { isWebUrl } from "../../../shared/util/web-tabs";
import { type OpenTab, openTabs } from "../../client/tabs";
import type { Session } from "../answer/session";
import type { Chat, UserMessage } from "../format";

/** Leaves a tab out of the chat, or takes it back in. The hub asks before any call on a tab that is left out. */
export function setLeftOut(session: Session, tabId: number, isLeftOut: boolean): void {
  const { tabsLeftOut = [] } = session.get().chat;
  if (tabsLeftOut.includes(tabId) === isLeftOut) return;
  session.amend({ tabsLeftOut: isLeftOut ? [...tabsLeftOut, tabId] : tabsLeftOut.filter((id) => id !== tabId) });
}

export function chatSees(origin: string): boolean {
  const { value, loaded, problem } = permissions.get();
  return loaded && !problem && canSee(value, CHAT_ID, origin);
}

/**
 * The tab that a message would be sent from. While one of Chrome's own pages is in front, the chat stays with the
 * tab that it was on. A site that the chat may not use is never named to the model.
 */
export function currentTab({ messages, selection, tabsLeftOut }: Chat): OpenTab | undefined {
  const { tabs, active } = openTabs().get();
  const before = messages.findLast((message) => message.kind === "user")?.tab;
  const tab = isWebUrl(active?.url) ? active : before && tabs.get(before.tabId);
  if (!tab || !isWebUrl(tab.url) || tabsLeftOut?.includes(tab.id)) return undefined;
  const { origin } = new URL(tab.url);
  const isChosen = selection.kind === "sites" ? selection.origins.includes(origin) : selection.kind !== "none";
  return isChosen && chatSees(origin) ? tab : undefined;
}

export function tabNote(chat: Chat): UserMessage["tab"] {
  const tab = currentTab(chat);
  return tab && { tabId: tab.id, origin: new URL(tab.url).origin };
}
