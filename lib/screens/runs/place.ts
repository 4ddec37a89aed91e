import type { Run } from "../../shared/runs/format";
import { createStore } from "../../shared/util/store";

/** A recipe, or a site's or a server's own tool, that the person wants to run for each row or on a schedule. */
export interface RunTool extends Pick<Run["tool"], "address" | "origin" | "name" | "inputSchema"> {
  title: string;
  sites: string[];
  isReadOnly?: boolean;
}

export type RunsPlace = { kind: "start" | "schedule"; tool: RunTool } | { kind: "run"; id: string };

/** While there is a place, the Recipes screen shows it instead of its lists. */
export const runsPlace = createStore<{ place?: RunsPlace }>({});

export const openRun = (id: string): void => runsPlace.update({ place: { kind: "run", id } });
export const leaveRuns = (): void => runsPlace.update({ place: undefined });
