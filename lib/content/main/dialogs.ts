import type { DialogReport } from "../../shared/protocol/dialogs";
import { DIALOG_EVENT } from "../../shared/protocol/dialogs";

type Opener = (...given: unknown[]) => unknown;

/** While a recipe is recorded, tells how the person answers the page's dialogs, which no other world can see. */
export function reportDialogs(): void {
  const view = window as unknown as Record<string, Opener>;
  const stop = `${DIALOG_EVENT}:stop`;
  dispatchEvent(new Event(stop));
  for (const kind of ["alert", "confirm", "prompt", "close"]) {
    const own = view[kind] as Opener;
    const reporting: Opener = (...given) => {
      const answer = own.apply(window, given);
      const report: DialogReport = { kind, message: String(given[0] ?? ""), answer };
      if (view[kind] === reporting) dispatchEvent(new CustomEvent(DIALOG_EVENT, { detail: JSON.stringify(report) }));
      return answer;
    };
    view[kind] = reporting;
    addEventListener(stop, () => view[kind] === reporting && Reflect.set(view, kind, own), { once: true });
  }
}
