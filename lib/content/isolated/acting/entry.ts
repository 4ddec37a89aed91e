import type { Actor, FillWay, FocusState, KeyKind, Obstacle, OptionSearch } from "../../../shared/protocol/acting";
import { pause } from "../../../shared/util/time";
import type { PageAction } from "./action";
import { DropDown } from "./drop-down";
import { caveatAfter, fieldOf, focus, planFill, readBack } from "./fields";
import { FocusWatch } from "./focus-watch";
import { followField } from "./successor";

/** What one action enters in the page: its field, the focus that its keys follow, and its choice in a drop-down. */
export class Entry {
  readonly field: () => HTMLElement;
  #focus?: FocusWatch;
  #dropDown?: DropDown;

  constructor(private readonly action: PageAction) {
    this.field = followField(fieldOf(action.element));
  }

  plan(value: string): FillWay | Obstacle {
    const way = planFill(this.field(), value);
    if (way === "list" || way === "search") this.#dropDown ??= new DropDown(this.field);
    return way;
  }

  focus(selectsAll: boolean, field = this.field()): true | Obstacle {
    const focused = focus(field, selectsAll);
    this.#focus?.end();
    this.#focus = new FocusWatch(field);
    return focused;
  }

  async expectKey(kind: KeyKind): Promise<FocusState> {
    // A handler of the last key may have put off its move into a frame, where no key can be held back.
    if (window.length && !document.hidden) await pause(0);
    this.#focus ??= new FocusWatch(this.action.element);
    return this.#focus.expect(kind);
  }

  lastKey(): ReturnType<Actor["lastKey"]> {
    if (this.#focus?.wasHeldBack) return "held back";
    return this.#focus?.hasArrived ? "arrived" : "unheard";
  }

  aimAtOpener(): boolean {
    const opener = this.#dropDown?.opener();
    if (opener) this.action.aimAt(opener);
    return !!opener;
  }

  async aimAtOption(label: string, patienceMs: number): Promise<OptionSearch> {
    const found = (await this.#dropDown?.find(label, patienceMs)) ?? { state: "missing", offered: [] };
    if (!("localName" in found)) return found;
    this.action.aimAt(found);
    return { state: "found" };
  }

  focusSearchBox(): boolean {
    const box = this.#dropDown?.searchBox();
    return !!box && this.focus(true, box) === true;
  }

  readBack(value: string): ReturnType<Actor["readBack"]> {
    return this.#dropDown?.hasChosen ? this.#dropDown.readBack() : readBack(this.field(), value);
  }

  caveatAfter(text: string): string | null {
    if (!this.field().isConnected) return "The page then removed the field, so what it kept couldn't be read.";
    return this.#dropDown?.hasChosen ? "That option is chosen." : caveatAfter(this.field(), text);
  }

  end(): void {
    this.#focus?.end();
  }
}
