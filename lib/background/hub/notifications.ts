import { tracing } from "../../shared/util/errors";

/** Does nothing unless the person has allowed notifications. */
export function showNotification(id: string, title: string, message: string): void {
  const options = { type: "basic", iconUrl: "icon/128.png", title, message } as const;
  chrome.notifications?.create(id, options).catch(tracing("showing a notification"));
}

/** Opens a page at a click on a notification whose ID starts with `prefix`. `urlOf` gets the rest of the ID. */
export function openOnClick(prefix: string, urlOf: (rest: string) => string): void {
  const open = (id: string): void => {
    if (id.startsWith(prefix)) void chrome.tabs.create({ url: urlOf(id.slice(prefix.length)) });
  };
  const listen = (): void => {
    if (!chrome.notifications?.onClicked.hasListener(open)) chrome.notifications?.onClicked.addListener(open);
  };
  listen();
  chrome.permissions.onAdded.addListener(listen);
}
