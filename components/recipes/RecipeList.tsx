import { ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { recipes, type StoredRecipe } from "../../lib/data/recipes/stored";
import { openTabs } from "../../lib/screens/client/tabs";
import { recipesBySite } from "../../lib/screens/recipes/library";
import { useStore } from "../ui/hooks";
import { EmptyState } from "../ui/Notice";
import { RecipeRow } from "./RecipeRow";

const rowsUnder = (heading: string, list: StoredRecipe[]): ReactNode[] => [
  list.length > 0 && (
    <h2 key={heading} className="px-1 pt-1 font-medium text-muted text-xs">
      {heading}
    </h2>
  ),
  ...list.map((recipe) => <RecipeRow key={recipe.name} recipe={recipe} />),
];

export function RecipeList(): ReactNode {
  const all = useStore(recipes).value.filter((recipe) => recipe.enabled || !recipe.package);
  const [here, others] = recipesBySite(all, useStore(openTabs()).active?.url);
  if (!all.length)
    return (
      <EmptyState icon={ListChecks} title="No recipes yet">
        Go to the page where a chore starts, record it, and do it once. From then on it runs with new values at the
        press of a button.
      </EmptyState>
    );
  // All rows have one parent, so that one which moves as the person changes tabs keeps its state.
  return (
    <div className="flex flex-col gap-1.5">
      {[...rowsUnder("On this site", here), ...rowsUnder(here.length ? "On other sites" : "Your recipes", others)]}
    </div>
  );
}
