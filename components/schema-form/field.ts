import { createContext, useState } from "react";
import { limitsOf } from "../../lib/screens/schema-form/hints";
import { describeIssue, type Issue } from "../../lib/screens/schema-form/issues";
import { Unparsed } from "../../lib/screens/schema-form/json";
import type { Shape } from "../../lib/screens/schema-form/shape";
import type { FieldProps } from "../ui/fields";

export interface ValueProps<Of extends Shape = Shape> extends Pick<FieldProps, "label" | "required" | "aside"> {
  shape: Of;
  value: unknown;
  path: string[];
  /** The issues at `path` and below it. */
  issues: Issue[];
  /** `changed` is the path of the innermost field that changed. */
  onChange: (value: unknown, changed: string[]) => void;
}

/** Labels a field that has no title. A developer's screens keep its name as it is. */
export const FieldNaming = createContext((name: string): string => name);

const wordsOf = (text = ""): string => text.replaceAll("_", " ").toLowerCase();

/** The label, hint and errors of a field. A group passes only the issues that none of its members shows. */
export function frameOf({ label, required, aside, shape, path, issues }: ValueProps, own = issues): FieldProps {
  const limits = limitsOf(shape.schema);
  const description = wordsOf(shape.description) === wordsOf(label) ? undefined : shape.description;
  const hint = [description, limits.charAt(0).toUpperCase() + limits.slice(1)].filter(Boolean).join("\n");
  return { label, required, aside, hint, errors: own.map((issue) => describeIssue(issue, path)) };
}

/** Keeps text as it was typed ("1.", or JSON laid out by hand) until the value changes from elsewhere. */
export function useTypedText(
  value: unknown,
  format: (value: unknown) => string,
  parse: (text: string, before: unknown) => unknown,
  onValue: (value: unknown) => void,
): { value: string; onChange: (event: { target: { value: string } }) => void } {
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  function standard(): string {
    if (value instanceof Unparsed) return value.text;
    return value === undefined ? "" : format(value);
  }
  return {
    value: typed && Object.is(typed.value, value) ? typed.text : standard(),
    onChange({ target: { value: text } }) {
      const parsed = parse(text, value);
      setTyped({ text, value: parsed });
      onValue(parsed);
    },
  };
}
