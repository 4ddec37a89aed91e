import { z } from "zod";
import { sessionTable } from "../data/storage/session";
import { defineStored } from "../data/storage/stored";
import { buildOnDisk, WORKER_BUILD } from "../shared/protocol/build";
import { batched, pause, within } from "../shared/util/time";
import type { BadgeNotice } from "./hub/badge";

const CHECK_MS = 1000;
const STARTUP_MS = 3000;
/** A reload ends this worker long before. */
const RELOAD_MS = 5000;

const NOTICE: BadgeNotice = { text: "!", title: "Open Tabwire: it needs a reload to finish updating" };

/** Outlasts a reload, so that one which doesn't help is never repeated. */
const reloadedFor = defineStored({
  key: "reloaded-for",
  label: "the last update",
  version: 1,
  schema: z.string(),
  initial: "",
});

async function otherBuildOnDisk(): Promise<string | undefined> {
  const build = await buildOnDisk();
  return build === WORKER_BUILD ? undefined : build;
}

/** Only at the browser's start, when nothing has begun that a reload would cut off. */
async function reloadIfOutOfDate(): Promise<void> {
  const startup = new Promise<true>((resolve) => chrome.runtime.onStartup.addListener(() => resolve(true)));
  const marks = sessionTable<true>("build");
  if ((await marks.load()).size || !(await marks.put("checked", true))) return;
  const build = await otherBuildOnDisk();
  if (!build || (await reloadedFor.load()).value === build) return;
  // An extension that a flag or `tabwire open` has loaded hears of no start, and a reload could switch it off.
  if (!(await within(STARTUP_MS, startup))) return;
  await reloadedFor.change(() => build);
  chrome.runtime.reload();
  await pause(RELOAD_MS);
}

/**
 * When an unpacked extension's files change, Chrome keeps its old worker, even after a restart, beside new content
 * scripts and pages. Calls and runs must wait for the promise. Files that change later get a notice, and no reload.
 */
export function watchForUpdate(setNotice: (notice?: BadgeNotice) => void): Promise<void> {
  let isShown = false;
  const checkSoon = batched(CHECK_MS, async () => {
    const isOutOfDate = !!(await otherBuildOnDisk());
    if (isOutOfDate || isShown) setNotice(isOutOfDate ? NOTICE : undefined);
    isShown = isOutOfDate;
  });
  // A frame, a page or the offscreen document that speaks to the worker may have come from newer files.
  chrome.runtime.onConnect.addListener(checkSoon);
  chrome.runtime.onMessage.addListener(checkSoon);
  checkSoon();
  return reloadIfOutOfDate();
}
