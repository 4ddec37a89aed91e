import { type ReactNode, useId, useState } from "react";
import { describeIssue, type Issue } from "../../lib/screens/schema-form/issues";
import { formatJson, isObject, Unparsed } from "../../lib/screens/schema-form/json";
import { type Shape, shapeOf, takesNothing } from "../../lib/screens/schema-form/shape";
import { firstValue } from "../../lib/screens/schema-form/values";
import { CopyButton } from "../ui/CopyButton";
import { Notice } from "../ui/Notice";
import { TabPanel, Tabs } from "../ui/Tabs";
import type { ValueProps } from "./field";
import { JsonField } from "./leaves";
import { Members, strayIssues, ValueField } from "./ValueField";

const MODES = [
  { id: "form", label: "Form" },
  { id: "json", label: "JSON" },
] as const;

const ANY_JSON = shapeOf({});

export function ArgumentsForm(props: ValueProps): ReactNode {
  const { shape, value = {}, issues, onChange } = props;
  if (!isObject(value) && shape.kind !== "json") {
    const previous = value instanceof Unparsed && isObject(value.previous) ? value.previous : firstValue(shape);
    const buttons = { "Go back to the last valid arguments": () => onChange(previous, []) };
    return (
      <Notice tone="warning" title="The form can't show this JSON" buttons={buttons}>
        {value instanceof Unparsed ? value.problem : "Arguments must be a JSON object, in braces."}
      </Notice>
    );
  }
  if (takesNothing(shape) && formatJson(value) === "{}" && !issues.length)
    return <p className="text-muted">No arguments are needed.</p>;
  if (shape.kind !== "object") return <ValueField {...props} />;
  const stray = new Set(strayIssues({ ...props, shape }).map((issue) => describeIssue(issue)));
  return (
    <>
      <Members {...props} shape={shape} />
      {stray.size > 0 && <Notice tone="danger">{[...stray].join(" ")}</Notice>}
    </>
  );
}

interface ArgumentsEditorProps {
  shape: Shape;
  draft: unknown;
  issues: Issue[];
  onChange: (draft: unknown, changed: string[]) => void;
}

/** One draft, edited as a form or as JSON. */
export function ArgumentsEditor({ shape, draft, issues, onChange }: ArgumentsEditorProps): ReactNode {
  const group = useId();
  const [mode, setMode] = useState<"form" | "json">("form");
  const root = { value: draft, path: [], issues, onChange };
  return (
    <div className="flex flex-col gap-2">
      <div className="flex items-center gap-1">
        <h3 className="mr-auto font-medium text-muted text-xs">Arguments</h3>
        <Tabs small group={group} label="Edit arguments as" tabs={MODES} selected={mode} onSelect={setMode} />
        <CopyButton label="Copy arguments" text={() => formatJson(draft ?? {})} />
      </div>
      <TabPanel group={group} id={mode} className="flex flex-col gap-3">
        {mode === "form" ? (
          <ArgumentsForm {...root} required label="Arguments" shape={shape} />
        ) : (
          <JsonField {...root} tall label="Arguments as JSON" shape={ANY_JSON} />
        )}
      </TabPanel>
    </div>
  );
}
