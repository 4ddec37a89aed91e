import { revisionOf } from "../../data/recipes/stored";
import type { Scope } from "../../shared/policy/decide";
import type { Pause } from "../../shared/runs/format";
import { type Run, START_RUN_TOOL } from "../../shared/runs/format";
import type { Hub } from "../hub/hub";
import type { Target } from "../hub/source";
import { factsOfRecipe, recipeOf } from "./tool";

type Sites = Pick<Run, "sites" | "client">;

/** Starting a run, as the gate judges it. Always allow for one tool doesn't stretch to thousands of calls. */
export function targetOfRun({ sites: [origin = "", ...sites] }: Pick<Run, "sites">): Target {
  const subject = { origin, sites, tool: START_RUN_TOOL, limit: "now", isBuiltIn: true } as const;
  return { ...subject, readOnly: false, risky: false, hasArguments: true, isUnchanged: () => true };
}

/** A run's rows were approved with it, so its scope starts with nothing read, and data may cross among its sites. */
export const scopeOfRun = ({ sites }: Sites): Scope => ({
  read: [],
  sites: [],
  grants: [],
  crossings: sites.flatMap((from) => sites.map((to) => [from, to] as const)),
});

/** Whether its starter could start it again unasked, in any later chat or connection. */
export const isGranted = (run: Sites, { gate }: Hub): boolean =>
  gate.decide(run.client.id, scopeOfRun(run), targetOfRun(run)).verdict === "run";

export const REVOKED: Pause = { cause: "revoked", message: "You took back its permission." };

/** Why the run may not take its next row. */
export function obstacleTo(run: Run, hub: Hub): Pause | undefined {
  const hidden = run.sites.find((site) => !hub.gate.sees(run.client.id, site));
  if (hidden) return { cause: "revoked", message: "Whoever started it may no longer use its site." };
  if (run.restsOnGrant && !isGranted(run, hub)) return REVOKED;
  if (run.tool.origin) return undefined;
  const recipe = recipeOf(run);
  if (!recipe) return { cause: "changed", message: "Its recipe has been deleted or switched off." };
  return revisionOf(recipe) === run.tool.revision
    ? undefined
    : { cause: "changed", message: "Its recipe has been changed." };
}

/** Resuming accepts the recipe and the permissions as they are now. */
export function termsNow(run: Run, hub: Hub): Partial<Run> {
  const recipe = recipeOf(run);
  const { title, tool, sites } = recipe ? factsOfRecipe(recipe) : run;
  return { title, tool, sites, restsOnGrant: isGranted({ ...run, sites }, hub) };
}
