import { untilTab } from "../../../data/tabs/until";
import { tabIsFrozen } from "../../../shared/calls/errors";
import { within } from "../../../shared/util/time";
import { attach } from "./session";

const THAW_MS = 5000;

/** Wakes a tab that Chrome has frozen, with its page as it was. Only for a call that was permitted. */
export async function thaw(tabId: number): Promise<void> {
  const session = await attach(tabId);
  if (typeof session === "string") throw tabIsFrozen();
  const release = session.use();
  await within(THAW_MS, session.send("Page.setWebLifecycleState", { state: "active" }));
  const isAwake = await untilTab(tabId, THAW_MS, (tab) => !tab?.frozen);
  release();
  if (!isAwake) throw tabIsFrozen();
}
