import { type ReactNode, useEffect, useRef } from "react";

/** Opens below the Run button, which may be the last thing in view. */
export function Drawer({ label, children }: { label: string; children: ReactNode }): ReactNode {
  const box = useRef<HTMLElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <section ref={box} aria-label={label} className="flex flex-col gap-2 rounded-lg bg-raised p-3">
      {children}
    </section>
  );
}
