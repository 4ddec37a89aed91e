import type { ReactNode } from "react";
import type { Draft, Slot } from "../../lib/screens/recipes/draft";
import { fixValue, makeParameter, parameterIn, setValue } from "../../lib/screens/recipes/draft";
import {
  hasElement,
  makeParameterOfUrl,
  retitleParameter,
  setRequired,
  titleOfParameter,
  URL_END,
} from "../../lib/screens/recipes/step-edits";
import { pathsIn, placeholderFor, wholePath } from "../../lib/shared/recipes/placeholders";
import type { RecipeStep } from "../../lib/shared/recipes/recipe";
import { isRequired, parametersOf } from "../../lib/shared/recipes/recipe";
import { traitsOf } from "../../lib/shared/tools/traits";
import { Button } from "../ui/Button";
import { Checkbox, Input, Select, TextArea } from "../ui/fields";

export type Change = (edit: (draft: Draft) => Draft) => void;

export interface StepProps {
  draft: Draft;
  index: number;
  step: RecipeStep;
  change: Change;
  /** Whether it shows all that can be changed. */
  isOpen: boolean;
}

const WORDS: Record<string, string> = { value: "with", ref: "named", url: "address" };

function Fixed({
  label,
  value,
  onChange,
}: {
  label: string;
  value: unknown;
  onChange(value: unknown): void;
}): ReactNode {
  if (typeof value === "boolean")
    return (
      <Checkbox label={value ? "On" : "Off"} checked={value} onChange={({ target }) => onChange(target.checked)} />
    );
  if (typeof value === "number")
    return (
      <Input
        type="number"
        step="any"
        aria-label={label}
        defaultValue={value}
        onChange={({ target }) => onChange(Number(target.value))}
      />
    );
  return <TextArea aria-label={label} value={String(value)} onChange={({ target }) => onChange(target.value)} />;
}

function Parameter({ draft, change, isOpen, name, label }: StepProps & { name: string; label: string }): ReactNode {
  const title = titleOfParameter(draft.recipe, name);
  const sample = draft.samples[name];
  return (
    <>
      <Input
        key={title}
        aria-label={label}
        className="w-0! min-w-24! flex-1"
        defaultValue={title}
        onBlur={({ target }) => {
          target.value = target.value.trim() || title;
          if (target.value !== title) change((old) => retitleParameter(old, name, target.value));
        }}
      />
      {sample !== undefined && (
        <p className="wrap-anywhere line-clamp-3 w-full text-muted text-xs">
          {typeof sample === "boolean" ? `It was ${sample ? "on" : "off"}.` : `It was “${sample}”.`}
        </p>
      )}
      {isOpen && (
        <Checkbox
          label="Required"
          checked={isRequired(draft.recipe, name)}
          onChange={({ target }) => change((old) => setRequired(old, name, target.checked))}
        />
      )}
    </>
  );
}

/** The parameters and earlier readings that a slot could take, each with its placeholder. */
function sourcesFor({ recipe }: Draft, index: number): [placeholder: string, label: string][] {
  const parameters = Object.keys(parametersOf(recipe)).map((name): [string, string] => [
    placeholderFor(["input", name]),
    `The parameter ${titleOfParameter(recipe, name)}`,
  ]);
  const readings = recipe.steps
    .slice(0, index)
    .flatMap((step, at): [string, string][] =>
      hasElement(step) && traitsOf(step.tool)?.givesValue
        ? [[placeholderFor(["steps", String(at + 1)]), `What step ${at + 1} read`]]
        : [],
    );
  return [...parameters, ...readings];
}

/** One value or name in a step: fixed, a parameter, or an earlier step's result. */
export function SlotRow({ slot, ...props }: StepProps & { slot: Slot }): ReactNode {
  const { draft, index, step, change, isOpen } = props;
  const key = slot.path.join(".");
  const word = (!("origin" in step) && WORDS[key]) || key;
  const where = `step ${index + 1}${word === "with" ? "" : `, ${word}`}`;
  const parameter = parameterIn(slot);
  const [root, number, ...within] = wholePath(slot.value) ?? [];
  const isFixed = !pathsIn(String(slot.value)).length;
  const isUrl = word === "address";
  const sources = isOpen && isFixed && !isUrl ? sourcesFor(draft, index) : [];
  const set = (value: unknown): void => change((old) => setValue(old, index, slot.path, value));
  const button = (label: string, edit: typeof fixValue): ReactNode => (
    <Button small variant="quiet" onClick={() => change((old) => edit(old, index, slot))}>
      {label}
    </Button>
  );
  let content = <Fixed label={`Value of ${where}`} value={slot.value} onChange={set} />;
  if (parameter) content = <Parameter {...props} name={parameter} label={`Parameter of ${where}`} />;
  else if (root === "steps")
    content = <span>{`${within.length ? `${within.join(" › ")} in ` : ""}the result of step ${number}`}</span>;
  return (
    <div className="flex flex-wrap items-center gap-1">
      <span className="text-muted text-xs">{parameter ? `${word === "text" ? "" : word} the parameter` : word}</span>
      {content}
      {!isFixed && button("Use a fixed value", fixValue)}
      {isFixed && !isUrl && button("Make it a parameter", makeParameter)}
      {isFixed && isUrl && URL_END.test(String(slot.value)) && button("Make its end a parameter", makeParameterOfUrl)}
      {sources.length > 0 && (
        <Select
          aria-label={`Source of ${where}`}
          className="w-0! min-w-28! flex-1 text-xs"
          value=""
          options={[["", "Or take…"], ...sources]}
          onChange={({ target }) => set(target.value)}
        />
      )}
    </div>
  );
}
