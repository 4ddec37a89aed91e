import type { OptionSearch } from "../../../shared/protocol/acting";
import { isDisabled, isReplacedList } from "../reader/elements";
import { ancestorsOf, focusedElement, nextFrame, rectOf } from "../reader/geometry";
import { is, membersOf, squeeze } from "../reader/tree";
import { allRoots } from "../relay/roots";

/** Ant Design, Chosen, jQuery UI and Element give the options that they draw no role. */
const OPTION =
  "[role=option], .select2-results__option, .ant-select-item-option, .chosen-results .active-result, .ui-autocomplete .ui-menu-item, .el-select-dropdown__item";
const OPENER = "[role=combobox], [aria-haspopup=listbox]";
const LOADING =
  "[aria-busy=true], .loading-results, .ui-autocomplete-loading, [class*=loadingIndicator], .MuiAutocomplete-loading";
const SEARCH_BOX = "input:is([type=text], [type=search], :not([type])):read-write:not([aria-readonly=true])";
const LONGEST_LOADING_MS = 5000;
const LISTED_OPTIONS = 20;
const WIDGET_DEPTH = 4;

function isDrawn(element: HTMLElement): boolean {
  const { width, height } = rectOf(element);
  return width > 2 && height > 2 && element.checkVisibility({ visibilityProperty: true });
}

const drawnIn = (root: ParentNode, selector: string): HTMLElement[] =>
  [...root.querySelectorAll<HTMLElement>(selector)].filter(isDrawn);
const labelOf = (option: HTMLElement): string => squeeze(option.innerText) || squeeze(option.ariaLabel ?? "");
const isPicked = (option: HTMLElement): boolean => option.ariaSelected === "true" || option.ariaChecked === "true";

/** A list that a page draws itself, in which a value is chosen and can't be typed. */
export function isDropDown(field: HTMLElement): boolean {
  if (is(field, "select")) return isReplacedList(field);
  // A react-select that has no search keeps a field for the focus alone.
  const takesText = membersOf(field).matches(":read-write:not([aria-readonly=true])");
  return !takesText && membersOf(field).matches(`${OPENER}, [role=listbox], .select2-selection__rendered`);
}

/** A field that offers options for what is typed. Choosing one in a site's search box would run the search. */
export const offersOptions = (field: HTMLElement): boolean =>
  is(field, "input") &&
  field.matches(
    `${OPENER}, [role=combobox] *, [aria-autocomplete=list], [aria-autocomplete=both], .ui-autocomplete-input, .select2-search__field`,
  ) &&
  !field.matches("[name=q], [name=search], :is(search, [role=search]) *");

/** One choice in a list that the page draws. */
export class DropDown {
  readonly #drawnBefore: Set<HTMLElement>;
  readonly #shownBefore: string;
  #chosen?: { option: HTMLElement; label: string };

  constructor(private readonly field: () => HTMLElement) {
    this.#drawnBefore = new Set(this.#isExpanded() ? [] : this.#drawn(OPTION));
    this.#shownBefore = this.#shown();
  }

  get hasChosen(): boolean {
    return !!this.#chosen;
  }

  #drawn(selector: string): HTMLElement[] {
    return [...allRoots(this.field().ownerDocument)].flatMap((root) => drawnIn(root, selector));
  }

  #opener(): HTMLElement {
    const field = this.field();
    if (!is(field, "select")) return field.closest<HTMLElement>(OPENER) ?? field;
    // select2, Chosen and Tom Select put their box after the list that it replaces. Others put it around.
    const box = (field.closest(OPENER) ?? field.nextElementSibling ?? field.parentElement ?? field) as HTMLElement;
    return drawnIn(box, OPENER)[0] ?? box;
  }

  #isExpanded(): boolean {
    return this.#opener().closest("[aria-expanded]")?.ariaExpanded === "true";
  }

  #options(): HTMLElement[] {
    const opener = this.#opener();
    if (opener.role === "listbox") return drawnIn(opener, OPTION);
    const root = opener.getRootNode() as Document | ShadowRoot;
    const ids = `${opener.getAttribute("aria-controls") ?? ""} ${opener.getAttribute("aria-owns") ?? ""}`.split(" ");
    const own = [...new Set(ids)]
      .flatMap((id) => root.getElementById?.(id) ?? [])
      .flatMap((list) => drawnIn(list, OPTION));
    return own.length ? own : this.#drawn(OPTION).filter((option) => !this.#drawnBefore.has(option));
  }

  /** What to click to see the options, unless they are in sight. */
  opener(): HTMLElement | undefined {
    return this.#options().length ? undefined : this.#opener();
  }

  /** The box that an open list has given the focus, to filter its options. */
  searchBox(): HTMLElement | undefined {
    const focused = focusedElement(this.field().ownerDocument);
    if (!focused?.matches(SEARCH_BOX)) return undefined;
    const near = [this.#opener(), ...this.#options().slice(0, 1)].flatMap((part) =>
      ancestorsOf(part).slice(0, WIDGET_DEPTH),
    );
    const isInList = near.some((box) => !box.matches("body, html, form, main") && box.contains(focused));
    return isInList || offersOptions(focused) ? focused : undefined;
  }

  #matching(value: string): HTMLElement[] {
    const wanted = squeeze(value);
    const options = this.#options().filter(
      (option) => !isDisabled(option) && !option.closest("a[href]:not([href^='#'])"),
    );
    const tests: ((option: HTMLElement) => boolean)[] = [
      (option) => labelOf(option) === wanted,
      (option) => labelOf(option).toLowerCase() === wanted.toLowerCase(),
      // An option may have a description under its label.
      (option) => squeeze(option.innerText.trim().split("\n")[0] ?? "") === wanted,
      (option) => isDropDown(this.field()) && option.dataset.value === wanted,
    ];
    return tests.map((test) => options.filter(test)).find((found) => found.length) ?? [];
  }

  /** A long list draws only the options in sight. False at its end. */
  #scrollOn(): boolean {
    const [option] = this.#options();
    const boxes = option ? ancestorsOf(option).slice(1, WIDGET_DEPTH + 1) : [];
    const list = boxes.find((box) => !box.matches("body, html") && box.scrollHeight > box.clientHeight + 1);
    const before = list?.scrollTop;
    list?.scrollBy({ top: list.clientHeight, behavior: "instant" });
    return list?.scrollTop !== before;
  }

  /** Waits for the one option of that label. */
  async find(value: string, patienceMs: number): Promise<HTMLElement | OptionSearch> {
    const start = Date.now();
    for (let before: HTMLElement | undefined; ; await nextFrame()) {
      const [option, twin] = this.#matching(value);
      // A list that is being filtered replaces its options, so one must last for a frame.
      if (option && option === before && !twin) {
        this.#chosen = { option, label: labelOf(option) };
        // A second click would take it out of the choice.
        return isPicked(option) && option.closest("[aria-multiselectable=true]") ? { state: "chosen" } : option;
      }
      before = option;
      const waited = Date.now() - start;
      const isComing = (option && !twin) || this.#drawn(LOADING).length > 0;
      const canScroll = isDropDown(this.field()) && !option && !this.searchBox();
      if (waited < LONGEST_LOADING_MS && ((canScroll && this.#scrollOn()) || isComing || waited < patienceMs)) continue;
      return { state: twin ? "several" : "missing", offered: this.#options().slice(0, LISTED_OPTIONS).map(labelOf) };
    }
  }

  /** The text of the closed widget. react-select and Ant Design show the choice beside an empty field. */
  #shown(): string {
    const opener = this.#opener();
    if (is(opener, "input") && opener.value) return opener.value;
    const boxes = ancestorsOf(opener).slice(0, is(opener, "input") ? WIDGET_DEPTH : 1);
    const widget =
      boxes.findLast((box) => drawnIn(box, `input, ${OPENER}`).every((it) => it.contains(opener))) ?? opener;
    return squeeze(
      drawnIn(widget, OPTION).reduce((text, option) => text.replace(option.innerText, ""), widget.innerText),
    );
  }

  readBack(): { fits: boolean; holds: string } {
    const { option, label = "" } = this.#chosen ?? {};
    const field = this.field();
    const shown = this.#shown();
    if (is(field, "select") && [...field.selectedOptions].some((it) => squeeze(it.label) === label))
      return { fits: true, holds: label };
    const isMarked = !!option && [option, ...this.#matching(label)].some((it) => it.isConnected && isPicked(it));
    const showsOnlyMarks = field.role === "listbox" || !!option?.closest("[aria-multiselectable=true]");
    // "Norway +47" may be shown as "+47".
    const showsPart = !!shown && shown !== this.#shownBefore && label.includes(shown);
    const showsAll = shown === label || (shown.includes(label) && (shown !== this.#shownBefore || isMarked));
    return { fits: (showsOnlyMarks && isMarked) || showsAll || showsPart, holds: shown.slice(0, 300) };
  }
}
