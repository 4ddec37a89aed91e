import { Info } from "lucide-react";
import type { ReactNode } from "react";
import { useState } from "react";
import { IconButton } from "../../ui/Button";

/** Shows on hover, and in place for the keyboard and touch. Nothing floats, which could hide what a wired button runs. */
export function Tooltip({ text, children }: { text?: string; children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!text) return children;
  return (
    <>
      <div title={text} className="flex flex-1 gap-0.5">
        <div className="flex min-w-0 flex-1 flex-col gap-1 has-[>button]:flex-initial">{children}</div>
        <IconButton icon={Info} label="Explain" title={text} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      </div>
      {isOpen && <p className="whitespace-pre-line text-muted text-xs">{text}</p>}
    </>
  );
}
