import { type Recipe, sitesOfRecipe, toolNameOf } from "../../shared/recipes/recipe";
import { shorten } from "../../shared/util/format";
import type { Entry } from "../client/entries";
import { titleOf } from "../recipes/library";
import { formOf } from "../recipes/running";
import type { RunTool } from "./place";

export function runToolOfRecipe(recipe: Recipe): RunTool {
  const address = toolNameOf(recipe);
  const inputSchema = formOf(recipe).schema;
  return { address, name: address, title: titleOf(recipe), sites: sitesOfRecipe(recipe), inputSchema };
}

/** Undefined for what a run can't take: a built-in tool, an embedded app's, a prompt or a resource. */
export function runToolOfEntry(entry: Entry, all: Recipe[]): RunTool | undefined {
  if (entry.kind !== "tool") return undefined;
  const { name, title = name, source, listed } = entry;
  const recipe = all.find((one) => toolNameOf(one) === listed.name);
  if (recipe) return runToolOfRecipe(recipe);
  if (!source || source.app) return undefined;
  return {
    address: listed.name,
    origin: source.origin,
    name,
    title: shorten(title, 200),
    sites: [source.origin],
    inputSchema: listed.inputSchema,
    isReadOnly: listed.annotations?.readOnlyHint,
  };
}
