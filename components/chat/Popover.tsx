import type { LucideIcon } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

interface PopoverProps {
  icon: LucideIcon;
  label: string;
  summary: string;
  /** The person has changed this choice from its default. */
  isMarked: boolean;
  children: ReactNode;
  onToggle?(isOpen: boolean): void;
}

/** A chip under the box that opens a list above itself. Chrome handles Escape, the focus and a click outside. */
export function Popover({ icon: Icon, label, summary, isMarked, children, onToggle }: PopoverProps): ReactNode {
  const id = useId();
  return (
    <>
      <button
        type="button"
        popoverTarget={id}
        title={label}
        aria-label={summary ? `${label}: ${summary}` : label}
        className={`flex h-7 min-w-7 items-center gap-1 rounded-full px-1.5 text-xs hover:bg-hover ${isMarked ? "font-medium text-accent" : "text-muted"}`}
      >
        <Icon className="size-3.5" />
        {summary && <span className="truncate">{summary}</span>}
      </button>
      <fieldset
        id={id}
        popover="auto"
        onToggle={({ newState }) => onToggle?.(newState === "open")}
        aria-label={label}
        className="inset-auto bottom-[anchor(top)] left-[max(0.5rem,50%-23.5rem)] mb-1 max-h-[60dvh] w-[19rem] max-w-[calc(100vw-1rem)] overflow-y-auto rounded-xl border bg-surface p-1 text-ink shadow-lg [position-anchor:auto]"
      >
        <p className="px-2 py-1 font-medium text-muted text-xs">{label}</p>
        {children}
      </fieldset>
    </>
  );
}

export function Option({ aside, children, ...input }: { aside?: ReactNode } & ComponentProps<"input">): ReactNode {
  return (
    <label
      className={`flex min-h-8 items-center gap-2 rounded-lg px-2 hover:bg-hover ${input.type === "checkbox" ? "ml-6" : ""}`}
    >
      <input className="size-4 shrink-0" {...input} />
      {children}
      <span className="ml-auto shrink-0 text-muted text-xs tabular-nums">{aside}</span>
    </label>
  );
}
