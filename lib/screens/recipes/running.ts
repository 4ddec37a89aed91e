import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { textOf } from "../../shared/calls/outcome";
import { textResult } from "../../shared/calls/results";
import {
  orderedParametersOf,
  type Recipe,
  resultIndexOf,
  TRY_RECIPE_TOOL,
  toolNameOf,
} from "../../shared/recipes/recipe";
import { traitsOf } from "../../shared/tools/traits";
import { countOf, shorten } from "../../shared/util/format";
import { personHub } from "../client/person";
import type { Perform, Runner, RunState } from "../client/runner";
import type { OpenTab } from "../client/tabs";
import { openTabs, showTab } from "../client/tabs";
import type { HubResult } from "../results/parts";
import type { Shape } from "../schema-form/shape";
import { shapeOf } from "../schema-form/shape";
import { named } from "./library";
import { titleOfParameter } from "./step-edits";

/** A recipe with its run. */
export interface RunProps {
  recipe: Recipe;
  runner: Runner;
  /** Takes the recipe as the person mended it. A package's recipe is mended by an update of the package. */
  keep?(mended: Recipe): unknown;
  /** Only then can the chat's model mend it. */
  isStored?: boolean;
}

export type EndedRun = RunState & { phase: "ended" };

/** The form for a recipe's parameters, each under its title. */
export function formOf(recipe: Recipe): Shape {
  const titled = Object.entries(orderedParametersOf(recipe)).map(([name, schema]) => [
    name,
    { ...schema, title: titleOfParameter(recipe, name) },
  ]);
  return shapeOf({ ...recipe.inputSchema, properties: Object.fromEntries(titled) });
}

export const callRecipe =
  (recipe: Recipe): Perform =>
  (input, options) =>
    personHub().callTool({ name: toolNameOf(recipe), arguments: input }, options);

/** Runs a recipe that needn't be saved. With `resume`, it goes on from that step in that tab. */
export const tryRecipe =
  (recipe: Recipe, resume?: { step: number; tabId: number }): Perform =>
  (input, options) =>
    personHub().callTool(
      { name: TRY_RECIPE_TOOL, arguments: { recipe: named(recipe, "draft"), input, resume } },
      options,
    );

/** Tabs that the person asked to see, which are theirs from then on. */
const takenTabs = new Set<number>();

export function takeTab(tab: OpenTab): Promise<void> {
  takenTabs.add(tab.id);
  return showTab(tab);
}

/** Closes the tab of a run that has been put away, unless it is in use or has yet to show what came of the run. */
async function releaseTab(run: RunState | undefined): Promise<void> {
  if (run?.phase !== "ended" || run.outcome.status === "pending" || run.outcome.status === "unknown") return;
  const { tabs, active } = openTabs().get();
  const tab = tabs.get(run.outcome.tab?.tabId ?? -1);
  if (!tab || takenTabs.has(tab.id) || tab.id === active?.id) return;
  // The person may close it at the same moment.
  await chrome.tabs.remove(tab.id).catch(() => {});
}

/** What a run that is done gave. A click's reply is written for a model, so only what was read is shown. */
export function resultOf(recipe: Recipe, { outcome, result }: EndedRun): { sentence: string; details?: HubResult } {
  const step = recipe.steps[resultIndexOf(recipe)];
  const said = outcome.messages?.length ? `Done. The site says: “${outcome.messages.join(" ")}”` : "Done.";
  if (!step || "ask" in step || !result) return { sentence: said };
  if (step.origin) return { sentence: "Done. The site answered:", details: result };
  const { givesValue, shows, waits } = traitsOf(step.tool) ?? {};
  const { content, structuredContent } = result as CallToolResult;
  const text = textOf({ content });
  if (typeof structuredContent?.rowCount === "number") {
    const end = structuredContent.complete ? "" : ", and stopped before the end";
    const files = content.filter(({ type }) => type === "resource_link");
    return {
      sentence: `Done. It read ${countOf(structuredContent.rowCount, "row")}${end}.`,
      details: { content: files },
    };
  }
  if (givesValue) return { sentence: `Done. It read “${shorten(text, 2000)}”.` };
  if (waits && step.arguments.text && !step.arguments.gone && !outcome.messages?.length)
    return { sentence: "Done. The page shows that it worked." };
  // The lines before the first blank one name the tab, for a model.
  if (shows === "text")
    return {
      sentence: `${said} This is what the page shows.`,
      details: textResult(text.slice(text.indexOf("\n\n") + 2)),
    };
  return {
    sentence: said,
    details: shows === "picture" ? { content: content.filter(({ type }) => type === "image") } : undefined,
  };
}

/** Forgets a run that has ended, and closes its tab. */
export function putAway(runner: Runner): void {
  void releaseTab(runner.get().run);
  runner.forget();
}
