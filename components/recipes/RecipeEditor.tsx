import { type ReactNode, useRef, useState } from "react";
import { recipes } from "../../lib/data/recipes/stored";
import { listOfSites } from "../../lib/screens/approvals/wording";
import type { Draft } from "../../lib/screens/recipes/draft";
import { editing } from "../../lib/screens/recipes/editing";
import { nameFrom, nameProblem, saveDraft } from "../../lib/screens/recipes/library";
import { type Recipe, sitesOfRecipe, toolNameOf } from "../../lib/shared/recipes/recipe";
import { messageOf } from "../../lib/shared/util/errors";
import { Button } from "../ui/Button";
import { reveal, useStore } from "../ui/hooks";
import { AreaField, TextField } from "../ui/labelled";
import { Notice } from "../ui/Notice";
import { StepRow } from "./StepRow";
import { TryRecipe } from "./TryRecipe";

const close = (): void => editing.update({ draft: undefined });

export function RecipeEditor({ draft }: { draft: Draft }): ReactNode {
  const { recipe, notice } = draft;
  const stored = useStore(recipes).value;
  const [problem, setProblem] = useState<string>();
  const [nameError, setNameError] = useState<string>();
  const [isTrying, setTrying] = useState(false);
  const nameField = useRef<HTMLInputElement>(null);
  const name = nameFrom(recipe.name);

  function change(edit: (draft: Draft) => Draft): void {
    setProblem(undefined);
    setNameError(undefined);
    try {
      editing.update({ draft: edit(editing.get().draft ?? draft) });
    } catch (error) {
      setProblem(messageOf(error));
    }
  }
  const set = (changes: Partial<Recipe>): void => change((old) => ({ ...old, recipe: { ...old.recipe, ...changes } }));
  async function save(): Promise<void> {
    const refusal = nameProblem(draft, stored);
    setNameError(refusal);
    if (refusal) return nameField.current?.focus();
    await saveDraft(draft);
    close();
  }
  return (
    <section aria-label="Recipe" className="flex h-full flex-col">
      <div className="relative min-h-0 flex-1 overflow-y-auto">
        <div className="flex max-w-2xl flex-col gap-3 p-3">
          <h2 className="font-semibold text-base">{draft.replaces ? "Edit the recipe" : "New recipe"}</h2>
          {notice && <Notice tone="warning">{notice}</Notice>}
          <TextField
            label="Name"
            error={nameError}
            hint={name && `Agents call it ${toolNameOf({ name })}.`}
            ref={nameField}
            autoFocus
            value={recipe.name}
            onChange={({ target }) => set({ name: target.value })}
          />
          <AreaField
            label="Description"
            hint="What it does. A model chooses tools by this."
            value={recipe.description}
            onChange={({ target }) => set({ description: target.value })}
          />
          <p className="wrap-anywhere text-muted">
            It works on {listOfSites(sitesOfRecipe(recipe)) || "no site"}. A parameter is a value that you give each
            time it runs.
          </p>
          <ol aria-label="Steps" className="flex flex-col gap-1.5">
            {recipe.steps.map((step, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: steps have no identity but their place
              <StepRow key={`${index} of ${recipe.steps.length}`} index={index} step={step} change={change} />
            ))}
          </ol>
          {isTrying && <TryRecipe draft={draft} />}
        </div>
      </div>
      <div className="flex shrink-0 flex-col gap-2 border-t p-2">
        {problem && (
          <div ref={reveal} className="max-h-40 overflow-y-auto whitespace-pre-line">
            <Notice tone="danger">{problem}</Notice>
          </div>
        )}
        <div className="flex gap-2">
          <Button variant="primary" onClick={() => save().catch((error) => setProblem(messageOf(error)))}>
            Save
          </Button>
          <Button aria-expanded={isTrying} onClick={() => setTrying(!isTrying)}>
            Try it
          </Button>
          <Button variant="quiet" className="ml-auto" onClick={close}>
            Cancel
          </Button>
        </div>
      </div>
    </section>
  );
}
