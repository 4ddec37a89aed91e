import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { type KeyboardEvent, useContext, useRef, useState } from "react";
import type { Action } from "../../../lib/data/views/entries";
import { pressed } from "../../ui/hooks";
import type { KindProps } from "./context";
import { ControlsContext } from "./context";
import { ViewButton } from "./ViewButton";

/** It opens in place, so it covers nothing, and a wired item has room for what it runs and its result. */
export function MenuKind({ element: { label, children }, show }: KindProps<"menu">): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const controls = useContext(ControlsContext);
  function close(): void {
    setOpen(false);
    opener.current?.focus();
  }
  function act(action: Action): void {
    controls.act?.(action);
    if (action.type === "click") close();
  }
  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (pressed(event, "Escape")) close();
    const direction = Number(pressed(event, "ArrowDown")) - Number(pressed(event, "ArrowUp"));
    if (!direction || !isOpen) return;
    event.preventDefault();
    const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
    buttons.at((buttons.indexOf(event.target as HTMLElement) + direction) % buttons.length)?.focus();
  }
  return (
    <fieldset aria-label={label} className="flex flex-col gap-1" onKeyDown={onKeyDown}>
      <ViewButton ref={opener} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {label} <ChevronDown className={`inline ${isOpen ? "rotate-180" : ""}`} />
      </ViewButton>
      {isOpen && (
        <ControlsContext value={{ ...controls, act: controls.act && act }}>
          <div className="flex flex-col gap-1 border-l-2 pl-2">{children.map(show)}</div>
        </ControlsContext>
      )}
    </fieldset>
  );
}
