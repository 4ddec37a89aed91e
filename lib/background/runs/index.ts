import type { BadgeNotice } from "../hub/badge";
import type { Hub } from "../hub/hub";
import { BuiltInSource } from "../tools/source";
import { manageRun } from "./manage-run";
import { openRunsOnClick } from "./notices";
import { startRuns } from "./runs";

/** Takes up the runs and schedules that are stored, once the hub has started. */
export function serveRuns(hub: Hub, setBadge: (notice?: BadgeNotice) => void): void {
  startRuns(hub, setBadge);
  new BuiltInSource(hub, { isUnlisted: true }).offer([manageRun]);
  openRunsOnClick();
}
