import type { Row, RowStatus, Run } from "../../shared/runs/format";
import { isSafeToRetry } from "../../shared/runs/format";
import { hasFailed } from "../../shared/runs/report";
import { labelOf } from "../results/outcome-words";
import { countFailed } from "./live";

export const labelOfRow = (status: RowStatus): string => (status === "waiting" ? "Waiting" : labelOf({ status }));

export const whenOf = (time: number): string =>
  new Date(time).toLocaleString(undefined, {
    weekday: "short",
    day: "numeric",
    month: "short",
    hour: "numeric",
    minute: "2-digit",
  });

export function timeLeft({ msPerRow, counts }: Run): string | undefined {
  if (msPerRow === undefined) return undefined;
  const minutes = Math.round((msPerRow * (counts.waiting + counts.pending)) / 60_000);
  if (!minutes) return "Under a minute left";
  return minutes < 60 ? `About ${minutes} min left` : `About ${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
}

export function standingOf(run: Run): { label: string; tone: "neutral" | "accent" | "success" | "warning" } {
  const { state, schedule, pause, waitsFor } = run;
  if (waitsFor || pause?.cause === "sign_in") return { label: "Waits for you", tone: "warning" };
  if (state === "running") return { label: "Running", tone: "accent" };
  if (state === "cancelled") return { label: "Cancelled", tone: "neutral" };
  if (state === "paused")
    return { label: schedule ? "Off" : "Paused", tone: pause?.cause === "person" ? "neutral" : "warning" };
  if (state === "scheduled")
    return schedule?.failures ? { label: "Failed", tone: "warning" } : { label: "On", tone: "success" };
  const failed = countFailed(run);
  return failed
    ? { label: `${failed.toLocaleString("en")} not done`, tone: "warning" }
    : { label: "Done", tone: "success" };
}

/** Whether the site may have kept the row, and so what to check before it runs again. */
export function adviceFor(row: Row): string | undefined {
  if (!hasFailed(row) || isSafeToRetry(row)) return undefined;
  return row.status === "unknown"
    ? "The site may have saved it. Look for these values there before you run it again."
    : "An earlier step of this row sent something to the site. Check there what was saved before you run it again.";
}
