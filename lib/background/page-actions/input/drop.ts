import type { FilePayload } from "../../../shared/protocol/acting";
import type { Action } from "../engine/action";
import { injectionTarget } from "../engine/in-page";

const READING_MS = 1500;

/**
 * Runs in the page's own world, and says whether the page reads the file of the next drop. A file that a script made
 * has no entry in a file system, without which Plupload and Dropzone ignore it, so this supplies one.
 */
function watchDrop(patienceMs: number): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const signal = AbortSignal.timeout(patienceMs);
  signal.addEventListener("abort", () => resolve(false));
  function onDrop({ dataTransfer, isTrusted }: DragEvent): void {
    const files = dataTransfer?.files;
    const file = files?.[0];
    if (isTrusted || !file) return;
    const read = <Value>(value: Value): Value => {
      resolve(true);
      return value;
    };
    const entry = {
      isFile: true,
      isDirectory: false,
      name: file.name,
      fullPath: `/${file.name}`,
      file: (take: (file: File) => void) => take(read(file)),
    };
    const item = { kind: "file", type: file.type, getAsFile: () => read(file), webkitGetAsEntry: () => read(entry) };
    Object.defineProperties(dataTransfer, { files: { get: () => read(files) }, items: { value: [item] } });
  }
  const views: Window[] = [window];
  for (const view of views) {
    try {
      view.addEventListener("drop", onDrop, { capture: true, signal });
      views.push(...Array.from({ length: view.length }, (_, index) => view[index] as Window));
    } catch {
      // Another site's frame isn't where the file is dropped.
    }
  }
  return promise;
}

/** Drops the file on the element. False unless the page has read it: many only keep a drop from opening the file. */
export async function dropOn(action: Action, file: FilePayload): Promise<boolean> {
  const target = injectionTarget(action.at.document);
  const watching = chrome.scripting.executeScript({
    target,
    world: "MAIN",
    injectImmediately: true,
    func: watchDrop,
    args: [READING_MS],
  });
  watching.catch(() => {});
  await action.ask("caughtUp");
  if (!(await action.ask("dropFile", file))) return false;
  return !!(await action.work.step(() => watching))[0]?.result;
}
