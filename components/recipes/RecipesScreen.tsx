import type { ReactNode } from "react";
import { editing } from "../../lib/screens/recipes/editing";
import { recording } from "../../lib/screens/recipes/recording";
import { useStore } from "../ui/hooks";
import { RecipeBar } from "./RecipeBar";
import { RecipeEditor } from "./RecipeEditor";
import { RecipeList } from "./RecipeList";

export default function RecipesScreen(): ReactNode {
  const { draft } = useStore(editing);
  const isRecording = !!useStore(recording).current;
  if (draft && !isRecording) return <RecipeEditor draft={draft} />;
  return (
    <div className="mx-auto flex h-full max-w-2xl flex-col pt-2">
      <RecipeBar />
      {!isRecording && (
        <div className="relative flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto px-2 pb-2">
          <RecipeList />
        </div>
      )}
    </div>
  );
}
