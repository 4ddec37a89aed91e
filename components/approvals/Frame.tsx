import { ShieldQuestion } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { Approval } from "../../lib/shared/protocol/control";
import { Answers } from "./Answers";
import { ScrollingBody } from "./ScrollingBody";

export interface CardProps<Kind = Approval> {
  approval: Kind;
  /** Goes at the end of the heading's line. */
  aside?: ReactNode;
}

interface FrameProps extends Pick<CardProps, "aside"> {
  title: string;
  /** Stays in sight beside the buttons that it explains. */
  note?: string;
  answers: ComponentProps<typeof Answers>;
  children: ReactNode;
}

/** Only approvals have this solid band and border, so that no Markdown, result or notice can pass for one. */
export function Frame({ aside, title, note, answers, children }: FrameProps): ReactNode {
  return (
    <fieldset
      aria-label="Approval"
      className="flex max-h-full min-h-0 w-full flex-col overflow-hidden rounded-xl border-2 border-accent bg-surface"
    >
      <div className="flex shrink-0 items-center gap-1.5 bg-accent px-2.5 pb-0.5 text-on-accent text-xs/5">
        <ShieldQuestion className="size-3.5" />
        <h2 className="flex-1 font-medium">{title}</h2>
        {aside}
      </div>
      <ScrollingBody>{children}</ScrollingBody>
      <div className="shrink-0 border-t px-2 pt-1.5">
        {note && <p className="px-0.5 pb-1.5 text-muted text-xs">{note}</p>}
        <Answers {...answers} />
      </div>
    </fieldset>
  );
}
