import type { ReactNode } from "react";
import { useState } from "react";
import { changeDraft } from "../../lib/screens/recipes/editing";
import { checkedRecipe } from "../../lib/screens/recipes/faults";
import { named } from "../../lib/screens/recipes/library";
import { parseRecipe } from "../../lib/shared/recipes/file";
import type { Recipe } from "../../lib/shared/recipes/recipe";
import { Button } from "../ui/Button";
import { Failure, useAttempt } from "../ui/feedback";
import { TextArea } from "../ui/fields";

/** The whole recipe as text. The draft changes only once that is a recipe. */
export function RecipeJson({ recipe, onClose }: { recipe: Recipe; onClose(): void }): ReactNode {
  const [text, setText] = useState(() => JSON.stringify(named(recipe, "draft"), null, 2));
  const [problem, attempt] = useAttempt();
  async function apply(): Promise<void> {
    const edited = parseRecipe(text, checkedRecipe);
    const isUnnamed = !recipe.name && edited.name === "draft";
    changeDraft((draft) => ({ ...draft, recipe: isUnnamed ? { ...edited, name: "" } : edited }));
    onClose();
  }
  return (
    <section aria-label="Recipe" className="flex h-full flex-col gap-2 p-2">
      <TextArea
        autoFocus
        aria-label="The recipe as JSON"
        spellCheck={false}
        className="field-sizing-fixed! max-h-none! flex-1 font-mono text-xs/5"
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <Failure reason={problem} />
      <div className="flex gap-2">
        <Button variant="primary" onClick={() => attempt(apply())}>
          Use this JSON
        </Button>
        <Button onClick={onClose}>Back</Button>
      </div>
    </section>
  );
}
