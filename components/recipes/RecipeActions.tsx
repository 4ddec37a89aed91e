import { type ReactNode, useState } from "react";
import { bareRecipe, recipes } from "../../lib/data/recipes/stored";
import { editing } from "../../lib/screens/recipes/editing";
import { deleteRecipe, editStored } from "../../lib/screens/recipes/library";
import { download } from "../../lib/screens/results/download";
import { recipeAsFile } from "../../lib/shared/recipes/file";
import { toolNameOf } from "../../lib/shared/recipes/recipe";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";

/** It takes a second press, since nothing brings a recipe back. */
function DeleteRecipe({ onDelete }: { onDelete(): void }): ReactNode {
  const [isArmed, setArmed] = useState(false);
  return (
    <Button small variant="danger" onBlur={() => setArmed(false)} onClick={isArmed ? onDelete : () => setArmed(true)}>
      {isArmed ? "Delete for good" : "Delete"}
    </Button>
  );
}

/** In a recipe's row, and under a tool's description if the tool is a recipe. */
export function RecipeActions({ tool, onDeleted }: { tool: string; onDeleted(): void }): ReactNode {
  const recipe = useStore(recipes).value.find((one) => toolNameOf(one) === tool);
  const isEditing = !!useStore(editing).draft;
  if (!recipe) return null;
  if (recipe.package) return <p className="text-muted text-xs">This recipe is part of the package {recipe.package}.</p>;
  // A write that fails is shown above all screens.
  const remove = (): unknown => deleteRecipe(recipe.name).then(onDeleted, () => {});
  return (
    <div className="flex flex-wrap gap-2">
      <Button
        small
        disabled={isEditing}
        title={isEditing ? "Save or cancel the recipe that is open under Recipes first." : undefined}
        onClick={() => editStored(recipe)}
      >
        Edit
      </Button>
      <Button small onClick={() => download(`${recipe.name}.recipe.json`, recipeAsFile(bareRecipe(recipe)))}>
        Export
      </Button>
      <DeleteRecipe onDelete={remove} />
    </div>
  );
}
