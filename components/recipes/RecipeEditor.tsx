import { Braces, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useRef, useState } from "react";
import { recipes } from "../../lib/data/recipes/stored";
import { listOfSites } from "../../lib/screens/approvals/wording";
import type { Draft } from "../../lib/screens/recipes/draft";
import { changeDraft, editing } from "../../lib/screens/recipes/editing";
import { clashOf, hasChanges, named, nameFrom, saveRecipe, titleOf } from "../../lib/screens/recipes/library";
import { type Recipe, sitesOfRecipe } from "../../lib/shared/recipes/recipe";
import { messageOf } from "../../lib/shared/util/errors";
import { Button } from "../ui/Button";
import { ConfirmNotice, Failure } from "../ui/feedback";
import { useStore } from "../ui/hooks";
import { AreaField, TextField } from "../ui/labelled";
import { Notice } from "../ui/Notice";
import { AddStep } from "./AddStep";
import { RecipeJson } from "./RecipeJson";
import type { Change } from "./SlotRow";
import { StepRow } from "./StepRow";
import { TryRecipe } from "./TryRecipe";

const close = (): void => editing.update({ draft: undefined });

export function RecipeEditor({ draft }: { draft: Draft }): ReactNode {
  const { recipe, notice } = draft;
  useStore(recipes);
  const [problem, setProblem] = useState<string>();
  const [nameError, setNameError] = useState<string>();
  const [question, setQuestion] = useState<"replace" | "discard">();
  const [openStep, setOpenStep] = useState<number>();
  const [isAdding, setAdding] = useState(false);
  const [isTrying, setTrying] = useState(false);
  const [showsJson, setShowsJson] = useState(false);
  const nameField = useRef<HTMLInputElement>(null);
  const clash = clashOf(draft);

  const change: Change = (edit) => {
    setProblem(undefined);
    setNameError(undefined);
    setQuestion(undefined);
    try {
      changeDraft(edit);
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  const set = (changes: Partial<Recipe>): void => change((old) => ({ ...old, recipe: { ...old.recipe, ...changes } }));
  function askForName(error: string): void {
    setQuestion(undefined);
    setNameError(error);
    nameField.current?.focus();
  }
  function store(): void {
    setQuestion(undefined);
    saveRecipe(named(recipe), draft.replaces).then(close, (error) => setProblem(messageOf(error)));
  }
  function save(): void {
    if (!named(recipe).name) askForName("Give it a name.");
    else if (clash?.package) askForName(`The package ${clash.package} has a recipe of that name. Choose another.`);
    else if (clash) setQuestion("replace");
    else store();
  }
  if (showsJson) return <RecipeJson recipe={recipe} onClose={() => setShowsJson(false)} />;
  return (
    <section aria-label="Recipe" className="flex h-full flex-col">
      <div className="relative min-h-0 flex-1 overflow-y-auto">
        <div className="mx-auto flex max-w-2xl flex-col gap-3 p-3">
          <h2 className="font-semibold text-base">{draft.replaces ? "Edit the recipe" : "New recipe"}</h2>
          {notice && <Notice tone="warning">{notice}</Notice>}
          <TextField
            label="Name"
            error={nameError}
            ref={nameField}
            autoFocus
            dir="auto"
            value={titleOf(recipe)}
            onChange={({ target }) => set({ title: target.value, name: nameFrom(target.value) })}
          />
          <AreaField
            label="Description"
            hint="What it does. The chat chooses a recipe by this."
            value={recipe.description}
            onChange={({ target }) => set({ description: target.value })}
          />
          <p className="wrap-anywhere text-muted">
            It works on {listOfSites(sitesOfRecipe(recipe)) || "no site"}. A parameter is a value that you give each
            time it runs.
          </p>
          <ol aria-label="Steps" className="flex flex-col gap-1.5">
            {recipe.steps.map((step, index) => (
              <StepRow
                // biome-ignore lint/suspicious/noArrayIndexKey: steps have no identity but their place
                key={`${index} of ${recipe.steps.length}`}
                draft={draft}
                index={index}
                step={step}
                change={change}
                isOpen={index === openStep}
                onOpen={setOpenStep}
              />
            ))}
          </ol>
          <div className="flex flex-wrap gap-1">
            <Button small icon={Plus} aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
              Add a step
            </Button>
            <Button small variant="quiet" icon={Braces} onClick={() => setShowsJson(true)}>
              See the JSON
            </Button>
          </div>
          {isAdding && (
            <AddStep
              index={recipe.steps.length}
              change={change}
              onAdded={() => {
                setAdding(false);
                setOpenStep(recipe.steps.length);
              }}
            />
          )}
          {isTrying && <TryRecipe draft={draft} />}
        </div>
      </div>
      <div className="flex shrink-0 flex-col gap-2 border-t p-2">
        <div className="max-h-40 overflow-y-auto empty:hidden">
          <Failure reason={problem} />
        </div>
        {question === "replace" && clash && (
          <ConfirmNotice
            title={`You already have “${titleOf(clash)}”. Replace it?`}
            yes="Replace it"
            no="Keep both"
            onYes={store}
            onNo={() => askForName("Give this one another name.")}
          />
        )}
        {question === "discard" && (
          <ConfirmNotice
            title={draft.replaces ? "Discard your changes?" : "Discard this recipe? It isn't saved."}
            yes="Discard"
            no="Keep editing"
            onYes={close}
            onNo={() => setQuestion(undefined)}
          />
        )}
        <div className="flex gap-2">
          <Button variant="primary" onClick={save}>
            Save
          </Button>
          <Button aria-expanded={isTrying} onClick={() => setTrying(!isTrying)}>
            Try it
          </Button>
          <Button
            variant="quiet"
            className="ml-auto"
            onClick={() => (hasChanges(draft) ? setQuestion("discard") : close())}
          >
            Cancel
          </Button>
        </div>
      </div>
    </section>
  );
}
