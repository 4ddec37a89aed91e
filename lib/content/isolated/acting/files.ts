import type { FilePayload, Obstacle } from "../../../shared/protocol/acting";
import { is } from "../reader/tree";

function transferOf({ name, mimeType, base64 }: FilePayload): DataTransfer {
  const transfer = new DataTransfer();
  transfer.items.add(new File([Uint8Array.fromBase64(base64)], name, { type: mimeType }));
  return transfer;
}

/** Puts the file in the element's file field. False if it has none, or several. */
export function attachFile(element: HTMLElement, file: FilePayload): boolean | Obstacle {
  const inside = Element.prototype.querySelectorAll.call(element, "input[type=file]");
  const own = is(element, "label") ? element.control : element;
  const field = [own, inside.length === 1 && inside[0]].find(
    (it): it is HTMLInputElement => !!it && is(it, "input") && it.type === "file",
  );
  if (!field) return false;
  if (field.disabled) return { obstacle: "It is disabled." };
  field.files = transferOf(file).files;
  for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
  return true;
}

/** A page says that it takes a drop by preventing the default. */
export function dropFile(element: HTMLElement, file: FilePayload): boolean {
  const options = { bubbles: true, cancelable: true, composed: true, dataTransfer: transferOf(file) };
  const isTaken = (type: string): boolean => !element.dispatchEvent(new DragEvent(type, options));
  isTaken("dragenter");
  if (isTaken("dragover")) return isTaken("drop");
  isTaken("dragleave");
  return false;
}
