import { ArrowLeft, Check } from "lucide-react";
import type { ReactNode } from "react";
import { useId } from "react";
import { siteOf } from "../../lib/screens/client/groups";
import { leaveRuns } from "../../lib/screens/runs/place";
import { cellText } from "../../lib/shared/runs/report";
import { propertiesOf } from "../../lib/shared/runs/values";
import { redact, withoutHidden } from "../../lib/shared/schema/redact";
import type { JsonObject } from "../../lib/shared/util/json";
import { IconButton } from "../ui/Button";
import type { ControlProps } from "../ui/fields";
import { Input, Select, TextArea } from "../ui/fields";
import { takeFocus } from "../ui/hooks";
import { SiteIcon } from "../ui/SiteIcon";

interface RunPageProps {
  label: string;
  title: string;
  sites: string[];
  children: ReactNode;
}

/** What takes the place of the Recipes screen's lists, with the way back to them. */
export function RunPage({ label, title, sites, children }: RunPageProps): ReactNode {
  return (
    <section aria-label={label} className="mx-auto flex h-full max-w-2xl flex-col">
      <div className="flex h-12 shrink-0 items-center gap-2 px-2">
        <IconButton icon={ArrowLeft} label="Back to the list" onClick={leaveRuns} />
        <SiteIcon url={sites[0]} />
        <span className="min-w-0 flex-1 truncate text-muted">
          {[label, sites.map(siteOf).join(", ")].filter(Boolean).join(" · ")}
        </span>
      </div>
      <div className="relative flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto px-3 pb-4 *:shrink-0">
        <h2 ref={takeFocus} tabIndex={-1} className="font-semibold text-base outline-none">
          <bdi>{title}</bdi>
        </h2>
        {children}
      </div>
    </section>
  );
}

export const Subheading = ({ children }: { children: ReactNode }): ReactNode => (
  <h3 className="pt-1 font-medium text-muted text-xs">{children}</h3>
);

interface QuestionProps<Value> {
  text: string;
  options: { value: Value; label: string; sample?: string }[];
  chosen?: Value;
  onChoose(value: Value): void;
}

/** What Tabwire won't guess. No answer is chosen beforehand. */
export function Question<Value>({ text, options, chosen, onChoose }: QuestionProps<Value>): ReactNode {
  const id = useId();
  return (
    <fieldset
      aria-labelledby={id}
      className={`flex flex-col gap-1.5 rounded-lg p-2.5 ${chosen === undefined ? "bg-warning-soft" : "bg-raised"}`}
    >
      <p id={id} className="font-medium">
        {text}
      </p>
      {options.map(({ value, label, sample }) => (
        <button
          key={String(value)}
          type="button"
          aria-pressed={value === chosen}
          className="rounded-lg border bg-surface px-2.5 py-1.5 text-left hover:border-edge aria-pressed:border-accent aria-pressed:text-accent"
          onClick={() => onChoose(value)}
        >
          <span className="flex items-center justify-between gap-2">
            {label} {value === chosen && <Check />}
          </span>
          {sample && <span className="line-clamp-3 whitespace-pre-line text-muted text-xs">{sample}</span>}
        </button>
      ))}
    </fieldset>
  );
}

interface CellInputProps extends Partial<ControlProps> {
  name: string;
  schema: JsonObject;
  value: string;
  "aria-label"?: string;
  onText(text: string): void;
}

/** One parameter's value as text, as a sheet's cell would hold it. */
export function CellInput({ name, schema, onText, ...rest }: CellInputProps): ReactNode {
  const { enum: listed, type } = propertiesOf(schema)[name] ?? {};
  const choices = type === "boolean" ? [true, false] : listed;
  if (Array.isArray(choices)) {
    const options = [...new Set(["", rest.value, ...choices.map(cellText)])].map((value): [string, string] => [
      value,
      (type === "boolean" && { true: "Yes", false: "No" }[value]) || value,
    ]);
    return <Select {...rest} options={options} onChange={({ target }) => onText(target.value)} />;
  }
  const isSecret = withoutHidden(redact({ [name]: rest.value }, schema) as JsonObject).dropped;
  // A text box of one line would drop a value's line breaks.
  const Box = rest.value.includes("\n") && !isSecret ? TextArea : Input;
  return <Box {...rest} {...(isSecret && { type: "password" })} onChange={({ target }) => onText(target.value)} />;
}
