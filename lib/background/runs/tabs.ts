import { sessionTable } from "../../data/storage/session";
import { getTab } from "../../data/tabs/documents";
import type { Run } from "../../shared/runs/format";
import { within } from "../../shared/util/time";
import { webOriginOf } from "../../shared/util/web-tabs";
import { leavingAnyway } from "../page-actions/engine/leaving";

/** By run: its tabs, the one that it keeps first. A run that is listed here was working in this session of the browser. */
export const tabsOfRuns = sessionTable<number[]>("run");

const CLOSING_MS = 5000;

/** The tabs that a run has opened. It keeps the first from row to row. */
export class RunTabs {
  own?: number;

  constructor(
    private readonly run: Pick<Run, "id" | "sites">,
    private ids: number[] = [],
  ) {}

  get last(): number | undefined {
    return this.ids.at(-1);
  }

  add(tabId: number): void {
    if (this.ids.includes(tabId)) return;
    this.ids.push(tabId);
    void this.save();
  }

  save(): Promise<unknown> {
    return tabsOfRuns.put(this.run.id, this.ids);
  }

  /** Closes all but the first. A tab that the person has taken to another site is theirs now. */
  async tidy(keepsOne: boolean): Promise<void> {
    if (!this.ids.length) return;
    const tabs = await Promise.all(this.ids.map(getTab));
    const isOurs = (tab?: chrome.tabs.Tab): boolean =>
      !!tab && (!tab.active || this.run.sites.includes(webOriginOf(tab.url) ?? ""));
    const ours = tabs.filter(isOurs);
    const kept = keepsOne ? ours.find((tab) => this.run.sites.includes(webOriginOf(tab?.url) ?? "")) : undefined;
    for (const { id = -1 } of ours.flatMap((tab) => (tab && tab !== kept ? tab : [])))
      await within(
        CLOSING_MS,
        leavingAnyway(id, () => chrome.tabs.remove(id)),
      );
    this.own = kept?.id;
    const isSame = this.ids.length === 1 && this.ids[0] === this.own;
    this.ids = this.own === undefined ? [] : [this.own];
    if (!isSame) await this.save();
  }

  /** Gives the person the tab that the last row ended in. */
  async show(): Promise<boolean> {
    const tab =
      this.last === undefined
        ? undefined
        : await chrome.tabs.update(this.last, { active: true }).catch(() => undefined);
    if (tab) await chrome.windows.update(tab.windowId, { focused: true });
    return !!tab;
  }
}
