import { z } from "zod";
import { settings } from "../../data/storage/settings";
import { defineStored } from "../../data/storage/stored";
import { WELCOME_PAGE } from "../../shared/protocol/welcome";

/** Chrome reports an install at every start of a browser that loads the extension by a flag. */
const welcomed = defineStored({
  key: "welcomed",
  label: "the first run",
  version: 1,
  schema: z.boolean(),
  initial: false,
});

/**
 * Up to 0.2.0, sites were remembered unasked, and settings were stored only once one had been changed. Such an install
 * goes on remembering. A new one stores its settings at once, so that its next update can't take it for an old one.
 */
async function storeFirstSettings(isNewInstall: boolean): Promise<void> {
  if (settings.key in (await chrome.storage.local.get(settings.key))) return;
  await settings.change((all) => (isNewInstall ? all : { ...all, rememberSites: true }));
}

export async function welcomeOnce({ reason }: chrome.runtime.InstalledDetails): Promise<void> {
  const isNewInstall = reason === "install" && !(await welcomed.load()).value;
  await storeFirstSettings(isNewInstall);
  if (!isNewInstall) return;
  // There may be no window yet.
  await chrome.tabs.create({ url: WELCOME_PAGE }).catch(() => {});
  await welcomed.change(() => true);
}
