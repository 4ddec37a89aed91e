import { type ReactNode, useState } from "react";
import { editing } from "../../lib/screens/recipes/editing";
import { recording } from "../../lib/screens/recipes/recording";
import { runsPlace } from "../../lib/screens/runs/place";
import { RunList } from "../runs/RunList";
import { useStore } from "../ui/hooks";
import { onDemand } from "../ui/on-demand";
import { RecipeBar } from "./RecipeBar";
import { RecipeEditor } from "./RecipeEditor";
import { RecipeList } from "./RecipeList";

const SaveTable = onDemand(() => import("./SaveTable"));
const Place = onDemand(() => import("../runs/Place"));

export default function RecipesScreen(): ReactNode {
  const { draft } = useStore(editing);
  const isRecording = !!useStore(recording).current;
  const [isSavingTable, setSavingTable] = useState(false);
  const { place } = useStore(runsPlace);
  if (place && !isRecording) return <Place place={place} />;
  if (draft && !isRecording) return <RecipeEditor draft={draft} />;
  if (isSavingTable && !isRecording) return <SaveTable onClose={() => setSavingTable(false)} />;
  return (
    <div className="mx-auto flex h-full max-w-2xl flex-col pt-2">
      <RecipeBar onSaveTable={() => setSavingTable(true)} />
      {!isRecording && (
        <div className="relative flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto px-2 pb-2">
          <RunList>
            <RecipeList />
          </RunList>
        </div>
      )}
    </div>
  );
}
