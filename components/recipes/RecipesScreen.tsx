import type { ReactNode } from "react";
import { editing } from "../../lib/screens/recipes/editing";
import { useStore } from "../ui/hooks";
import { RecipeBar } from "./RecipeBar";
import { RecipeEditor } from "./RecipeEditor";

export default function RecipesScreen(): ReactNode {
  const { draft } = useStore(editing);
  if (draft) return <RecipeEditor draft={draft} />;
  return (
    <div className="flex h-full flex-col pt-2">
      <RecipeBar />
    </div>
  );
}
