import { revisionOf } from "../../data/recipes/stored";
import { invalidArguments, unknownTool } from "../../shared/calls/errors";
import { isRisky, reasonToAlwaysAsk } from "../../shared/policy/decide";
import { type Recipe, sitesOfRecipe, toolNameOf, traitsOfStep } from "../../shared/recipes/recipe";
import type { Run } from "../../shared/runs/format";
import { TRAITS } from "../../shared/tools/traits";
import { shorten } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";
import { webOriginOf } from "../../shared/util/web-tabs";
import { isFor } from "../hub/apps";
import { isSeen } from "../hub/catalog";
import type { ToolContext } from "../hub/hub";
import { UPLOAD_REASON } from "../page-actions/tools/upload-file";
import { enabledRecipes } from "../recipes";

export const recipeOf = ({ tool }: Pick<Run, "tool">): Recipe | undefined =>
  tool.origin ? undefined : enabledRecipes().find((recipe) => toolNameOf(recipe) === tool.address);

/** What a run keeps of its tool. `allowed` has the reasons for always asking that are known beforehand. */
export type ToolFacts = Pick<Run, "title" | "tool" | "sites" | "allowed">;

export function factsOfRecipe(recipe: Recipe): ToolFacts {
  const address = toolNameOf(recipe);
  const uploads = recipe.steps.some((step) => traitsOfStep(step) === TRAITS.upload_file);
  return {
    title: recipe.title || recipe.name,
    tool: { address, name: address, revision: revisionOf(recipe), inputSchema: recipe.inputSchema },
    sites: sitesOfRecipe(recipe),
    allowed: uploads ? [UPLOAD_REASON] : [],
  };
}

/** Throws unless the caller has a recipe, or a site's or server's tool, of this name. */
export async function factsOfTool(
  address: string,
  { hub, call }: ToolContext,
): Promise<ToolFacts & { readOnly: boolean }> {
  if (!hub.catalog.find("tool", address)) await hub.reach(address, call);
  const entry = hub.catalog.find("tool", address);
  if (!entry || !isSeen(entry, (origin) => call.sees(origin)) || !isFor(call.caller, entry)) throw unknownTool(address);
  const { source, item, definition } = entry;
  const recipe = enabledRecipes().find((one) => toolNameOf(one) === address);
  if (recipe) return { ...factsOfRecipe(recipe), readOnly: false };
  if (!source.origin || source.meta?.app)
    throw invalidArguments([{ path: ["tool"], message: "A run takes a recipe, or a site's or a server's own tool." }]);
  const page = webOriginOf(source.tabUrl) === source.origin ? source.tabUrl : undefined;
  const reason = reasonToAlwaysAsk({ risky: isRisky(definition) });
  return {
    title: shorten(String(definition.title ?? item.name), 200),
    tool: { address, origin: source.origin, name: item.name, page, inputSchema: definition.inputSchema as JsonObject },
    sites: [source.origin],
    allowed: reason ? [reason] : [],
    readOnly: !!Object(definition.annotations).readOnlyHint,
  };
}
