import { CircleDot } from "lucide-react";
import type { ReactNode } from "react";
import { openTabs } from "../../lib/screens/client/tabs";
import { editing } from "../../lib/screens/recipes/editing";
import { withoutSecrets } from "../../lib/screens/recipes/kept-draft";
import { recordMore } from "../../lib/screens/recipes/recording";
import { addStep, hasElement, withElement } from "../../lib/screens/recipes/step-edits";
import type { RecipeStep } from "../../lib/shared/recipes/recipe";
import { Button } from "../ui/Button";
import { Failure, useAttempt } from "../ui/feedback";
import { reveal } from "../ui/hooks";
import { usePointing } from "./pointing";
import type { Change } from "./SlotRow";

/** By their buttons' labels. A step with a `ref` gets it by pointing. */
const NEW_STEPS: Record<string, RecipeStep> = {
  Click: { tool: "click", arguments: { ref: "" } },
  "Fill in a field": { tool: "fill", arguments: { ref: "", value: "" } },
  "Read a value": { tool: "read_text", arguments: { ref: "" } },
  "Read the table": { tool: "read_table", arguments: {} },
  "Press a key": { tool: "press_key", arguments: { key: "Enter" } },
  "Wait for text": { tool: "wait_for", arguments: { text: "" } },
  "Go to an address": { tool: "navigate_page", arguments: { url: "https://" } },
  "Wait for me": { ask: "Do your part, then continue." },
};

interface AddStepProps {
  /** Where the new steps go. */
  index: number;
  change: Change;
  onAdded(): void;
}

export function AddStep({ index, change, onAdded }: AddStepProps): ReactNode {
  const { point, notice } = usePointing();
  const [problem, attempt] = useAttempt();
  function add(step: RecipeStep): void {
    change((draft) => addStep(draft, index, step));
    onAdded();
  }
  function choose(step: RecipeStep): void {
    if (!hasElement(step)) add(step);
    else point(openTabs().get().active, step, (element) => add(withElement(step, element)));
  }
  function record(): void {
    const { draft } = editing.get();
    // The recording is stored, and the draft with it.
    if (draft) attempt(recordMore(withoutSecrets(draft), index, openTabs().get().active));
  }
  return (
    <fieldset ref={reveal} className="flex min-w-0 flex-col gap-1.5 rounded-lg bg-raised p-2">
      <legend className="float-left text-muted text-xs">
        Bring the page to where step {index + 1} begins, and choose
      </legend>
      <div className="flex flex-wrap gap-1">
        <Button small autoFocus icon={CircleDot} onClick={record}>
          Record more from here
        </Button>
        {Object.entries(NEW_STEPS).map(([label, step]) => (
          <Button key={label} small onClick={() => choose(step)}>
            {label}
          </Button>
        ))}
      </div>
      {notice}
      <Failure reason={problem} />
    </fieldset>
  );
}
