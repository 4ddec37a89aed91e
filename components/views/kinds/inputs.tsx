import { type KeyboardEvent, type ReactNode, useContext, useId } from "react";
import type { Input as InputElement } from "../../../lib/data/views/elements";
import { draftOf } from "../../../lib/data/views/entries";
import {
  optionsOf,
  problemWith,
  problemWithAnswer,
  rangeOf,
  type Value,
  valueIn,
} from "../../../lib/data/views/values";
import { ownDecimalMark } from "../../../lib/shared/sheets/numbers";
import { Field, FieldGroup, type FieldProps, Input, Select, TextArea } from "../../ui/fields";
import { pressed } from "../../ui/hooks";
import { ControlsContext, type KindProps } from "./context";

interface InputState {
  value: Value;
  field: FieldProps;
  disabled: boolean;
  set(value: Value, done?: boolean): void;
  /** Ends an edit when the person leaves the control or presses Enter. */
  finishing: { onBlur(): void; onKeyDown(event: KeyboardEvent): void };
}

function useInputState(input: InputElement): InputState {
  const { entries, act, isChecked } = useContext(ControlsContext);
  const { id, label, hint, required } = input;
  const value = draftOf(entries, input);
  const problem = (isChecked ? problemWithAnswer : problemWith)(input, value);
  const set = (next: Value, done = true): void => act?.({ type: "edit", id, value: next, done });
  const finish = (): void => set(value);
  return {
    value,
    field: { label, hint, required, errors: problem ? [problem] : [] },
    disabled: !act,
    set,
    finishing: { onBlur: finish, onKeyDown: (event) => pressed(event, "Enter") && finish() },
  };
}

export function TextInputKind({ element }: KindProps<"input">): ReactNode {
  const { value, field, disabled, set, finishing } = useInputState(element);
  const common = {
    value: String(value ?? ""),
    disabled,
    dir: "auto",
    onChange: ({ target }: { target: { value: string } }) => set(target.value, false),
  };
  return (
    <Field {...field}>
      {(control) =>
        element.multiline ? (
          <TextArea {...control} {...common} className="min-h-18" onBlur={finishing.onBlur} />
        ) : (
          <Input {...control} {...common} {...finishing} />
        )
      }
    </Field>
  );
}

/** A text box, since Chrome's number field drops what it can't read: "10 to 20" becomes 1020, and "100-200" nothing. */
export function NumberKind({ element }: KindProps<"number">): ReactNode {
  const { value, field, disabled, set, finishing } = useInputState(element);
  const typed = valueIn(useContext(ControlsContext).entries.drafts, element.id);
  const { min = -Infinity, max = Infinity, step = 1 } = element;
  function onKeyDown(event: KeyboardEvent): void {
    finishing.onKeyDown(event);
    const direction = Number(pressed(event, "ArrowUp")) - Number(pressed(event, "ArrowDown"));
    if (!direction || typeof value === "string") return;
    event.preventDefault();
    const stepped = Number((Number(value) + direction * step).toPrecision(15));
    set(Math.min(max, Math.max(min, stepped)), false);
  }
  return (
    <Field {...field}>
      {(control) => (
        <Input
          {...control}
          inputMode="decimal"
          maxLength={100}
          disabled={disabled}
          value={typeof typed === "string" ? typed : String(value ?? "").replace(".", ownDecimalMark())}
          onChange={({ target }) => set(target.value, false)}
          onBlur={finishing.onBlur}
          onKeyDown={onKeyDown}
        />
      )}
    </Field>
  );
}

export function ColorKind({ element }: KindProps<"color">): ReactNode {
  const { value, field, disabled, set } = useInputState(element);
  // React's onChange comes with each move in the picker. The DOM's own comes once a colour is chosen.
  const finishOnChange = (input: HTMLInputElement | null): void => {
    if (input) input.onchange = () => set(input.value);
  };
  return (
    <Field {...field} aside={<span className="font-mono">{value}</span>}>
      {({ "aria-required": _always, ...control }) => (
        <input
          ref={finishOnChange}
          type="color"
          className="h-8 w-16 rounded-lg border border-edge p-0.5 disabled:opacity-50"
          {...control}
          disabled={disabled}
          value={String(value)}
          onChange={({ target }) => set(target.value, false)}
        />
      )}
    </Field>
  );
}

export function SliderKind({ element }: KindProps<"slider">): ReactNode {
  const { value, field, disabled, set, finishing } = useInputState(element);
  const finish = finishing.onBlur;
  return (
    <Field {...field} aside={<span className="tabular-nums">{value}</span>}>
      {({ "aria-required": _always, ...control }) => (
        <input
          type="range"
          className="h-6 w-full"
          {...control}
          {...rangeOf(element)}
          disabled={disabled}
          value={Number(value)}
          onChange={({ target }) => set(target.valueAsNumber, false)}
          onPointerUp={finish}
          onKeyUp={finish}
          onBlur={finish}
        />
      )}
    </Field>
  );
}

export function CheckboxKind({ element }: KindProps<"checkbox">): ReactNode {
  const { value, field, disabled, set } = useInputState(element);
  return (
    <Field {...field} inline>
      {(control) => (
        <input
          type="checkbox"
          className="my-1 size-4 shrink-0"
          {...control}
          disabled={disabled}
          checked={value === true}
          onChange={({ target }) => set(target.checked)}
        />
      )}
    </Field>
  );
}

export function SelectKind({ element }: KindProps<"select">): ReactNode {
  const { value, field, disabled, set } = useInputState(element);
  return (
    <Field {...field}>
      {(control) => (
        <Select
          {...control}
          disabled={disabled}
          value={String(value ?? "")}
          onChange={({ target }) => set(target.value || null)}
          options={optionsOf(element).map((option) => [option.value, option.label])}
        >
          <option value="">Choose…</option>
        </Select>
      )}
    </Field>
  );
}

export function RadioKind({ element }: KindProps<"radio">): ReactNode {
  const { value, field, disabled, set } = useInputState(element);
  const name = useId();
  return (
    <FieldGroup {...field}>
      <div>
        {optionsOf(element).map((option) => (
          <label key={option.value} className="flex min-h-7 w-fit items-center gap-2">
            <input
              type="radio"
              className="size-4 shrink-0"
              name={name}
              disabled={disabled}
              checked={value === option.value}
              onChange={() => set(option.value)}
            />
            {option.label}
          </label>
        ))}
      </div>
    </FieldGroup>
  );
}
