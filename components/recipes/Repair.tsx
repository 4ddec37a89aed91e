import type { ReactNode } from "react";
import { use, useState } from "react";
import type { OpenTab } from "../../lib/screens/client/tabs";
import { askToMend, indexToResume, mendedStep } from "../../lib/screens/recipes/mend";
import type { RunProps } from "../../lib/screens/recipes/running";
import { takeTab, tryRecipe } from "../../lib/screens/recipes/running";
import { hasElement } from "../../lib/screens/recipes/step-edits";
import { shapeOf } from "../../lib/screens/schema-form/shape";
import type { Outcome } from "../../lib/shared/calls/outcome";
import type { Locator } from "../../lib/shared/protocol/recording";
import type { RecipeStep } from "../../lib/shared/recipes/recipe";
import { plainName } from "../../lib/shared/recipes/sentences";
import type { JsonObject } from "../../lib/shared/util/json";
import { Failure, useAttempt } from "../ui/feedback";
import type { Buttons } from "../ui/Notice";
import { Notice } from "../ui/Notice";
import { SelectScreen } from "../ui/screen-context";
import { usePointing } from "./pointing";

interface RepairProps extends RunProps {
  outcome: Outcome;
  tab: OpenTab;
  /** The step's element is gone, or has a twin. */
  isLost: boolean;
  onResume?(): void;
}

const inWords = ({ ref, near }: Locator): string => plainName(ref) + (near ? ` near “${near}”` : "");

/** A step that reached no page: why, and the ways to go on from it. Only the person's choice changes the recipe. */
export function Repair({ recipe, runner, keep, isStored, outcome, tab, isLost, onResume }: RepairProps): ReactNode {
  const selectScreen = use(SelectScreen);
  const [pointed, setPointed] = useState<Locator>();
  const { point, notice } = usePointing();
  const [problem, attempt] = useAttempt();
  // The form may change meanwhile, and the rest of the steps must get the values that the first ones had.
  const [input] = useState(() => runner.get().draft as JsonObject);
  const index = indexToResume(recipe, outcome) ?? 0;
  const number = index + 1;
  const step = recipe.steps[index] as RecipeStep;
  const canPoint = isLost && hasElement(step);
  const offered = pointed ?? outcome.suggestion;
  const mend = canPoint && offered ? mendedStep(step, offered, input) : undefined;

  async function goOn(newStep = step): Promise<void> {
    const mended = { ...recipe, steps: recipe.steps.with(index, newStep) };
    if (newStep !== step && mend?.isLasting) await keep?.(mended);
    onResume?.();
    runner.edit(input);
    await runner.start(shapeOf({}), tryRecipe(mended, { step: number, tabId: tab.id }));
  }
  function askModel(): void {
    selectScreen("chat");
    attempt(askToMend(recipe, number));
  }
  const buttons: Buttons = {
    ...(mend && { "Use it and go on": () => attempt(goOn(mend.step)) }),
    ...(canPoint && { "Point at it": () => point(tab, step, setPointed) }),
    [`Try step ${number} again`]: () => attempt(goOn()),
    "Open the tab": () => takeTab(tab),
    ...(canPoint && isStored && keep && { "Mend it": askModel }),
  };
  return (
    <>
      <Notice tone="warning" title={`Stopped at step ${number}: ${outcome.steps?.[index]?.what}`} buttons={buttons}>
        <div className="wrap-anywhere flex flex-col gap-1">
          <p>
            {outcome.message} {index > 0 && "The steps before it ran, and won't run again if you go on."}
          </p>
          {mend && offered && (
            <p className="text-ink">
              {pointed ? "You pointed at" : "The likeliest is"} <b>{inWords(offered)}</b>.{" "}
              {mend.isLasting && keep ? "If you use it, the recipe keeps it." : "It would be used for this run only."}
            </p>
          )}
        </div>
      </Notice>
      {notice}
      <Failure reason={problem} />
    </>
  );
}
