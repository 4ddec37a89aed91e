import { getTab } from "../../data/tabs/documents";
import { webOriginOf } from "../../shared/util/web-tabs";

interface OwnTab {
  id: number;
  /** A page opened it, and no step has been done there yet. */
  isUntried?: boolean;
}

/** The tabs that a recipe has opened. Its steps work in the last. */
export class RecipeTabs {
  #tabs: OwnTab[] = [];

  constructor(private readonly onEnter: (tabId: number) => void) {}

  get id(): number | undefined {
    return this.#tabs.at(-1)?.id;
  }

  get all(): number[] {
    return this.#tabs.map(({ id }) => id);
  }

  enter(id: number, isUntried = false): void {
    this.onEnter(id);
    this.#tabs = [...this.#tabs.filter((tab) => tab.id !== id), { id, isUntried }];
  }

  /** The tab to work in. One that has closed gives way to the one before it. */
  async current(): Promise<chrome.tabs.Tab | undefined> {
    for (;;) {
      const tab = this.id === undefined ? undefined : await getTab(this.id);
      if (tab || this.#tabs.length < 2) return tab;
      this.#tabs.pop();
    }
  }

  /** After a step that didn't run: leaves a tab that has closed meanwhile, or one that the recipe may not have meant. */
  async leaveIfWrong(): Promise<boolean> {
    const { id, isUntried } = this.#tabs.at(-1) ?? {};
    if (id === undefined || this.#tabs.length < 2 || (!isUntried && (await getTab(id)))) return false;
    this.#tabs.pop();
    return true;
  }

  async returnTo(origin: string | undefined): Promise<boolean> {
    const tabs = await Promise.all(this.all.map(getTab));
    const id = tabs.findLast((tab) => tab && webOriginOf(tab.url) === origin)?.id;
    if (id !== undefined) this.enter(id);
    return id !== undefined;
  }
}
