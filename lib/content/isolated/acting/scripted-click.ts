import { rectOf } from "../reader/geometry";
import { focusByScript } from "./scripted-keys";

/** Sends what a mouse would, for when there is no debugger. Menus often open on the press, not on the click. */
export function clickByScript(element: HTMLElement): void {
  element.scrollIntoView({ block: "nearest", behavior: "instant" });
  const { x, y, width, height } = rectOf(element);
  const view = element.ownerDocument.defaultView;
  const at = { bubbles: true, cancelable: true, composed: true, view, clientX: x + width / 2, clientY: y + height / 2 };
  const send = (type: string, buttons = 0): boolean =>
    element.dispatchEvent(new PointerEvent(type, { ...at, buttons, detail: 1, pointerType: "mouse", isPrimary: true }));
  for (const type of ["pointerover", "mouseover", "pointermove", "mousemove"]) send(type);
  if (send("pointerdown", 1) && send("mousedown", 1)) focusByScript(element);
  for (const type of ["pointerup", "mouseup", "click"]) send(type);
}

/** Ends a drag that the debugger can no longer end. */
export function releaseMouseByScript(): void {
  for (const type of ["pointercancel", "mouseup"])
    document.documentElement.dispatchEvent(new PointerEvent(type, { bubbles: true, pointerType: "mouse" }));
}
