import type { Run } from "../../shared/runs/format";
import { tracing } from "../../shared/util/errors";
import type { BadgeNotice } from "../hub/badge";

const NOTIFICATION = "run ";

/** Does nothing unless the person has allowed notifications. */
export function notify({ id, title }: Run, message: string): void {
  const options = { type: "basic", iconUrl: "icon/128.png", title, message } as const;
  chrome.notifications?.create(NOTIFICATION + id, options).catch(tracing("showing a notification"));
}

export function openRunsOnClick(): void {
  const open = (id: string): void => {
    if (id.startsWith(NOTIFICATION)) void chrome.tabs.create({ url: "sidepanel.html#recipes" });
  };
  const listen = (): void => {
    if (!chrome.notifications?.onClicked.hasListener(open)) chrome.notifications?.onClicked.addListener(open);
  };
  listen();
  chrome.permissions.onAdded.addListener(listen);
}

/** Trouble goes before work. */
export function badgeFor(runs: Run[]): BadgeNotice | undefined {
  const needy = runs.find(({ isUnseen, waitsFor }) => isUnseen || waitsFor);
  const isFine = needy?.state === "finished" && needy.counts.done === needy.total;
  if (needy && !isFine) return { text: "!", title: `Open Tabwire: “${needy.title}” needs a look` };
  const working = runs.find(({ state }) => state === "running");
  if (!working) return needy && { text: "✓", title: `Open Tabwire: “${needy.title}” is done` };
  const percent = Math.floor((100 * (working.total - working.counts.waiting - working.counts.pending)) / working.total);
  return { text: `${percent}%`, title: `Tabwire is running “${working.title}”` };
}
