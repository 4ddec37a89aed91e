import type { ReactNode } from "react";
import { Button } from "../ui/Button";
import { TOO_SOON, useSteady } from "./steady";

interface AnswersProps {
  allows: { label: string; unavailable?: boolean; onAllow: () => void }[];
  denyLabel?: string;
  onDeny: () => void;
}

/** An approval's buttons. Those that allow ignore a press until they have been visible, without moving, for a moment. */
export function Answers({ allows, denyLabel = "Deny", onDeny }: AnswersProps): ReactNode {
  const { row, wasEarly, guarded } = useSteady();
  return (
    <div>
      <div ref={row} className={`gap-1.5 ${allows.length === 2 ? "flex flex-wrap *:grow" : "grid grid-cols-2"}`}>
        {/* The second half of a double click was meant for the approval before this one. */}
        <Button small variant="danger" className="px-2!" onClick={({ detail }) => detail < 2 && onDeny()}>
          {denyLabel}
        </Button>
        {allows.map(({ label, unavailable, onAllow }, index) => (
          <Button
            key={label}
            small
            variant={index ? "secondary" : "primary"}
            disabled={unavailable}
            className="px-2! aria-disabled:cursor-default aria-disabled:opacity-50"
            {...guarded(onAllow)}
          >
            {label}
          </Button>
        ))}
      </div>
      <p aria-live="polite" className="h-4 truncate text-center text-muted text-xs">
        {wasEarly && TOO_SOON}
      </p>
    </div>
  );
}
