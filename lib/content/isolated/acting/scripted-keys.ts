import type { ScriptedKey } from "../../../shared/protocol/acting";
import { isDisabled } from "../reader/elements";
import { focusedElement } from "../reader/geometry";
import { is } from "../reader/tree";

const TABBABLE = "a[href], button, input, select, textarea, summary, iframe, [tabindex], [contenteditable]";
const PRESSED = "a[href], button, summary, input:is([type=submit], [type=button], [type=reset], [type=image])";
const EDITS: Record<string, string> = { Backspace: "delete", Delete: "forwardDelete" };

/** A page that is out of sight hears of no focus, and a password manager's menu waits for that to close. */
export function focusByScript(element: HTMLElement): void {
  const before = focusedElement();
  HTMLElement.prototype.focus.call(element, { preventScroll: true });
  if (document.hasFocus() || focusedElement() === before) return;
  const tell = (target: HTMLElement | undefined, type: string, bubbles: boolean): unknown =>
    target?.dispatchEvent(new FocusEvent(type, { bubbles, composed: true }));
  tell(before, "blur", false);
  tell(before, "focusout", true);
  tell(element, "focus", false);
  tell(element, "focusin", true);
}

/** What HTML calls implicit submission. */
function submitFrom({ form }: HTMLInputElement): void {
  if (!form) return;
  const controls = [...(form.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>("button, input")];
  const own = controls.filter((control) => control.form === form);
  const button = own.find(({ type }) => type === "submit" || type === "image");
  if (button) button.click();
  else if (own.filter((control) => control.matches("input:read-write")).length <= 1)
    HTMLFormElement.prototype.requestSubmit.call(form);
}

function tabFrom(element: HTMLElement, step: number): boolean {
  const stops = [...element.ownerDocument.querySelectorAll<HTMLElement>(TABBABLE)].filter(
    (stop) => stop === element || (stop.tabIndex >= 0 && !isDisabled(stop) && stop.checkVisibility()),
  );
  const next = stops[stops.indexOf(element) + step];
  if (next) focusByScript(next);
  if (next && is(next, "input")) next.select();
  return !!next;
}

/** Does what the browser would at a key. False if a script can't. */
function actOn(element: HTMLElement, { key, text, modifiers }: ScriptedKey): boolean {
  const edit = (command: string, value?: string): boolean => element.ownerDocument.execCommand(command, false, value);
  if (modifiers.some((name) => name !== "Shift")) return key === "a" && edit("selectAll");
  if (key === "Tab") return tabFrom(element, modifiers.length ? -1 : 1);
  if (key === "Escape") element.closest<HTMLDialogElement>("dialog:modal")?.requestClose();
  else if (/^(Enter| )$/.test(key) && element.matches(PRESSED)) element.click();
  else if (key === " " && element.matches("[type=checkbox], [type=radio]")) element.click();
  else if (key === "Enter" && is(element, "input")) {
    announceChange(element);
    submitFrom(element);
  } else if (key === "Enter") edit(is(element, "textarea") ? "insertLineBreak" : "insertParagraph");
  else if (EDITS[key]) edit(EDITS[key]);
  else return !!text && edit("insertText", text);
  return true;
}

/** Sends what a key would, for when there is no debugger. False if neither the page nor a script can act on it. */
export function pressByScript(pressed: ScriptedKey): boolean {
  const element = focusedElement() ?? document.body;
  const { key, code, keyCode, text, modifiers } = pressed;
  const held = {
    altKey: modifiers.includes("Alt"),
    ctrlKey: modifiers.includes("Control"),
    metaKey: modifiers.includes("Meta"),
    shiftKey: modifiers.includes("Shift"),
  };
  const init = { key, code, keyCode, which: keyCode, ...held, bubbles: true, cancelable: true, composed: true };
  const isTaken = (type: string): boolean => !element.dispatchEvent(new KeyboardEvent(type, init));
  const hasActed = isTaken("keydown") || (!!text && isTaken("keypress")) || actOn(element, pressed);
  isTaken("keyup");
  return hasActed;
}

export function announceChange(field: HTMLElement): void {
  field.dispatchEvent(new Event("change", { bubbles: true }));
}
