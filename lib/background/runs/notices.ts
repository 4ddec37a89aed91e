import type { Run } from "../../shared/runs/format";
import { countEnded } from "../../shared/runs/format";
import type { BadgeNotice } from "../hub/badge";
import { openOnClick, showNotification } from "../hub/notifications";

const NOTIFICATION = "run ";

export const notify = ({ id, title }: Run, message: string): void =>
  showNotification(NOTIFICATION + id, title, message);

export const openRunsOnClick = (): void => openOnClick(NOTIFICATION, () => "sidepanel.html#recipes");

/** A run that needs the person is shown before one that is running. */
export function badgeFor(runs: Run[]): BadgeNotice | undefined {
  const needy = runs.find(({ isUnseen, waitsFor }) => isUnseen || waitsFor);
  const isFine = needy?.state === "finished" && needy.counts.done === needy.total;
  if (needy && !isFine) return { text: "!", title: `Open Tabwire: “${needy.title}” needs a look` };
  const working = runs.find(({ state }) => state === "running");
  if (!working) return needy && { text: "✓", title: `Open Tabwire: “${needy.title}” is done` };
  const percent = Math.floor((100 * countEnded(working)) / working.total);
  return { text: `${percent}%`, title: `Tabwire is running “${working.title}”` };
}
