import { ArrowDown, ArrowUp, Pencil, Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useState } from "react";
import { openTabs } from "../../lib/screens/client/tabs";
import type { Slot } from "../../lib/screens/recipes/draft";
import { removeStep } from "../../lib/screens/recipes/draft";
import { mendedStep } from "../../lib/screens/recipes/mend";
import {
  hasElement,
  isPlace,
  slotsWithName,
  swapSteps,
  titleOfParameter,
  withStep,
} from "../../lib/screens/recipes/step-edits";
import { CHOICE, PLACEHOLDER } from "../../lib/shared/recipes/placeholders";
import type { Recipe, RecipeStep, ToolStep } from "../../lib/shared/recipes/recipe";
import { describeStepPlainly } from "../../lib/shared/recipes/sentences";
import { traitsOf } from "../../lib/shared/tools/traits";
import { VisibleText } from "../approvals/VisibleText";
import { Badge } from "../ui/Badge";
import { Button, IconButton } from "../ui/Button";
import { Checkbox } from "../ui/fields";
import { takeFocus } from "../ui/hooks";
import { AreaField, TextField } from "../ui/labelled";
import { AddStep } from "./AddStep";
import { usePointing } from "./pointing";
import type { StepProps } from "./SlotRow";
import { SlotRow } from "./SlotRow";

/** `{{input.title}}` reads as ‹Title›. */
export function Sentence({ step, recipe }: { step: RecipeStep; recipe?: Recipe }): ReactNode {
  function inWords(_all: string, path: string): string {
    const [root, name = ""] = path.split(".");
    if (root === "steps") return `‹what step ${name} read›`;
    return `‹${recipe ? titleOfParameter(recipe, name) : name}›`;
  }
  return <VisibleText text={describeStepPlainly(step).replace(PLACEHOLDER, inWords)} />;
}

/** What a step enters is always in sight. Where it acts is in its sentence already. */
const isInSight = (step: RecipeStep, slot: Slot): boolean =>
  !isPlace(step, slot.path) || (hasElement(step) && slot.path[0] === "ref" && CHOICE.test(String(step.arguments.ref)));

function Details({ draft, index, step, change, onOpen }: StepProps & { onOpen(index: number): void }): ReactNode {
  const { point, notice } = usePointing();
  const [isAdding, setAdding] = useState(false);
  const replace = (edited: RecipeStep): void => change((old) => withStep(old, index, edited));
  function move(by: 1 | -1): void {
    change((old) => {
      const moved = swapSteps(old, Math.min(index, index + by));
      onOpen(index + by);
      return moved;
    });
  }
  function pointAgain(): void {
    point(openTabs().get().active, step as ToolStep, (element) =>
      change((old) => {
        const current = old.recipe.steps[index] as ToolStep;
        return withStep(old, index, mendedStep(current, element, old.samples).step);
      }),
    );
  }
  return (
    <>
      {"ask" in step && (
        <AreaField label="Message" value={step.ask} onChange={({ target }) => replace({ ask: target.value })} />
      )}
      {"tool" in step && !step.origin && "key" in step.arguments && (
        <TextField
          label="Key"
          value={String(step.arguments.key)}
          onChange={({ target }) => replace({ ...step, arguments: { ...step.arguments, key: target.value } })}
        />
      )}
      {hasElement(step) && (
        <Checkbox
          label="Optional: skip it if it isn't on the page"
          checked={!!step.optional}
          onChange={({ target }) => replace({ ...step, optional: target.checked || undefined })}
        />
      )}
      <div className="flex flex-wrap items-center gap-1">
        <IconButton icon={ArrowUp} label="Move up" disabled={index === 0} onClick={() => move(-1)} />
        <IconButton
          icon={ArrowDown}
          label="Move down"
          disabled={index === draft.recipe.steps.length - 1}
          onClick={() => move(1)}
        />
        {hasElement(step) && (
          <Button small onClick={pointAgain}>
            Point at it
          </Button>
        )}
        <Button small icon={Plus} aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
          Add after it
        </Button>
      </div>
      {notice}
      {isAdding && <AddStep index={index + 1} change={change} onAdded={() => onOpen(index + 1)} />}
    </>
  );
}

export function StepRow({ onOpen, ...props }: StepProps & { onOpen(index?: number): void }): ReactNode {
  const { draft, index, step, change, isOpen } = props;
  const isCheck = index === draft.recipe.steps.length - 1 && "tool" in step && traitsOf(step.tool)?.waits;
  return (
    <li className={`flex flex-col gap-1 rounded-lg border py-1.5 pr-1 pl-2.5 ${isOpen ? "border-accent" : ""}`}>
      <div className="flex items-start">
        <span className="pt-1 pr-1.5 text-muted tabular-nums">{index + 1}.</span>
        <p className="wrap-anywhere min-w-0 flex-1 pt-1">
          {isCheck && step.arguments.text !== undefined && !step.arguments.gone ? (
            "It worked if the page shows…"
          ) : (
            <Sentence step={step} recipe={draft.recipe} />
          )}{" "}
          {"tool" in step && step.optional && <Badge>Optional</Badge>}
        </p>
        <IconButton
          // The focus follows a step that is moved or added.
          ref={isOpen ? takeFocus : undefined}
          icon={Pencil}
          label={`Change step ${index + 1}`}
          aria-expanded={isOpen}
          onClick={() => onOpen(isOpen ? undefined : index)}
        />
        <IconButton
          icon={Trash2}
          label={`Remove step ${index + 1}`}
          onClick={() => {
            change((old) => removeStep(old, index));
            onOpen();
          }}
        />
      </div>
      {slotsWithName(step)
        .filter((slot) => isOpen || isInSight(step, slot))
        .map((slot) => (
          <SlotRow key={slot.path.join(".")} {...props} slot={slot} />
        ))}
      {isOpen && <Details {...props} onOpen={onOpen} />}
    </li>
  );
}
