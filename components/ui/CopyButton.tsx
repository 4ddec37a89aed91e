import { Check, Copy, TriangleAlert } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { IconButton } from "./Button";

const OUTCOMES = {
  copied: { icon: Check, message: "Copied" },
  refused: { icon: TriangleAlert, message: "Chrome refused to copy. Click here and try again." },
};

/** `text` can be a function, for text that is costly to make. */
export function CopyButton({ text, label = "Copy" }: { text: string | (() => string); label?: string }): ReactNode {
  const [outcome, setOutcome] = useState<(typeof OUTCOMES)["copied"]>();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), 2000);
    return () => clearTimeout(timer);
  }, [outcome]);

  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(typeof text === "string" ? text : text()).then(
      () => setOutcome(OUTCOMES.copied),
      () => setOutcome(OUTCOMES.refused),
    );
  return (
    <span className="relative inline-flex">
      <IconButton icon={outcome?.icon ?? Copy} label={label} title={outcome?.message ?? label} onClick={copy} />
      <span aria-live="polite" className="sr-only">
        {outcome?.message}
      </span>
    </span>
  );
}
