import { CircleDot, FileUp, Square } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { recipes } from "../../lib/data/recipes/stored";
import { siteOf } from "../../lib/screens/client/groups";
import { openTabs } from "../../lib/screens/client/tabs";
import { editing } from "../../lib/screens/recipes/editing";
import { stepOf } from "../../lib/screens/recipes/from-recording";
import { deleteRecipe, editStored } from "../../lib/screens/recipes/library";
import { type Recording, recording, recordOrSayWhy } from "../../lib/screens/recipes/recording";
import { readRecipeFile } from "../../lib/shared/recipes/file";
import { messageOf } from "../../lib/shared/util/errors";
import { countOf } from "../../lib/shared/util/format";
import { Button } from "../ui/Button";
import { FilePicker } from "../ui/FilePicker";
import { takeFocus, useStore } from "../ui/hooks";
import { Notice } from "../ui/Notice";
import { DeleteRecipe } from "./RecipeActions";
import { Sentence } from "./StepRow";

function RecordingNotice({ tab, events, stop }: Recording): ReactNode {
  const last = events.at(-1);
  const action = (
    <Button ref={takeFocus} small variant="primary" icon={Square} onClick={stop}>
      Stop recording
    </Button>
  );
  return (
    <Notice tone="accent" title={`Recording on ${siteOf(tab.url)}`} action={action}>
      <p>Do the task in that tab, and keep this panel open. Passwords, codes and card numbers are left out.</p>
      {last && (
        <p className="wrap-anywhere mt-1 text-xs">
          {countOf(events.length, "step")} so far. Last: <Sentence step={stepOf(last)} />
        </p>
      )}
    </Notice>
  );
}

async function importFile(file: File): Promise<void> {
  const notice = `This comes from ${file.name}, and would act as you on its sites. Read its steps before you save it.`;
  const recipe = await readRecipeFile(file).catch((error) => {
    throw new Error(`That is not a recipe that Tabwire can use. ${messageOf(error)}`);
  });
  editing.update({ draft: { recipe, samples: {}, notice } });
}

/** The ways to a new recipe, and the recipes that are switched off, which no list of tools has. */
export function RecipeBar(): ReactNode {
  const { current, problem } = useStore(recording);
  const off = useStore(recipes).value.filter((recipe) => !recipe.enabled && !recipe.package);
  const picker = useRef<HTMLInputElement>(null);
  function attempt(work: Promise<unknown>): void {
    recording.update({ problem: undefined });
    work.catch((error) => recording.update({ problem: messageOf(error) }));
  }
  return (
    <div className="flex max-h-[50%] shrink-0 flex-col gap-2 overflow-y-auto px-2 pb-2">
      {current ? (
        <RecordingNotice {...current} />
      ) : (
        <div className="flex flex-wrap items-center gap-1">
          <Button small icon={CircleDot} onClick={() => recordOrSayWhy(openTabs().get().active)}>
            Record a recipe
          </Button>
          <Button small variant="quiet" icon={FileUp} onClick={() => picker.current?.click()}>
            Import a recipe
          </Button>
          <FilePicker ref={picker} accept=".json" onPick={([file]) => attempt(importFile(file))} />
        </div>
      )}
      {problem && <Notice tone="danger">{problem}</Notice>}
      {off.map((recipe) => (
        <div key={recipe.name} className="flex flex-wrap items-center gap-1 rounded-lg bg-raised py-1 pr-1 pl-2.5">
          <span className="min-w-0 flex-1 truncate">{recipe.name} is switched off</span>
          <Button small variant="quiet" onClick={() => editStored(recipe)}>
            Review
          </Button>
          <DeleteRecipe onDelete={() => attempt(deleteRecipe(recipe.name))} />
        </div>
      ))}
    </div>
  );
}
