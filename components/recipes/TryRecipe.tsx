import type { ReactNode } from "react";
import { useEffect, useState } from "react";
import { createRunner } from "../../lib/screens/client/runner";
import type { Draft } from "../../lib/screens/recipes/draft";
import { withSteps } from "../../lib/screens/recipes/draft";
import { changeDraft } from "../../lib/screens/recipes/editing";
import { formOf, putAway, tryRecipe } from "../../lib/screens/recipes/running";
import { firstValue } from "../../lib/screens/schema-form/values";
import { parametersOf, type Recipe } from "../../lib/shared/recipes/recipe";
import { reveal } from "../ui/hooks";
import { RunForm } from "./RunForm";

const keep = (recipe: Recipe): void => changeDraft((draft) => withSteps(draft, recipe.steps));

/** Runs the draft as it stands, starting from the values that it was made with. */
export function TryRecipe({ draft }: { draft: Draft }): ReactNode {
  const { samples } = draft;
  // A new recipe will be saved with a title, and that decides which step gives the result.
  const recipe = draft.recipe.name ? draft.recipe : { ...draft.recipe, title: draft.recipe.title || "New recipe" };
  const [runner] = useState(() => createRunner({ ...Object(firstValue(formOf(recipe))), ...samples }));
  const names = JSON.stringify(Object.keys(parametersOf(recipe)));
  useEffect(() => {
    const values = { ...samples, ...Object(runner.get().draft) };
    runner.edit(Object.fromEntries(JSON.parse(names).map((name: string) => [name, values[name]])));
  }, [runner, names, samples]);
  useEffect(
    () => () => {
      runner.cancel();
      putAway(runner);
    },
    [runner],
  );
  return (
    <section ref={reveal} aria-label="Trial" className="flex flex-col gap-3 rounded-lg border p-2.5">
      <p className="text-muted">The steps are taken for real, in a new tab.</p>
      <RunForm recipe={recipe} runner={runner} perform={tryRecipe(recipe)} keep={keep} />
    </section>
  );
}
