import { getTab } from "../../../data/tabs/documents";
import type { Outcome } from "../../../shared/calls/outcome";
import { shorten } from "../../../shared/util/format";
import { poll, within } from "../../../shared/util/time";
import { isLoading, settle } from "../../tools/arrival";
import { isVisible } from "../../tools/tab-target";
import type { ToolContext } from "../../tools/tool";
import { DocumentGone, type PageDocument } from "./in-page";
import type { TabWork } from "./work";

/** How long the requests that an action started may take before the reply goes without them. */
const REQUESTS_MS = 3000;
const NEW_TAB_MS = 1000;

/** What an action sets off beyond its own document: requests, a navigation, a download or a new tab. */
export class Effects {
  asksForFile = false;
  #download?: string;
  #newTabId?: number;
  #opensWindow = false;
  #loads = false;
  readonly #requests = new Set<string>();
  readonly #left = Promise.withResolvers<void>();
  readonly #before: Promise<{ tab?: chrome.tabs.Tab; active: chrome.tabs.Tab[]; window?: chrome.windows.Window }>;

  constructor(
    private readonly work: TabWork,
    private readonly document: PageDocument,
    private readonly context: ToolContext,
  ) {
    const window = chrome.windows.getLastFocused().catch(() => undefined);
    this.#before = Promise.all([getTab(document.tabId), chrome.tabs.query({ active: true }), window]).then(
      ([tab, active, window]) => ({ tab, active, window }),
    );
    chrome.tabs.onCreated.addListener(this.#onCreated);
    work.listen((method, params, child) => {
      // A frame's request may end in another process than it began in.
      const request = String(params.requestId);
      if (method === "Network.requestWillBeSent" && /^(XHR|Fetch|Script|Document)$/.test(String(params.type)))
        this.#requests.add(request);
      if (method === "Network.loadingFinished" || method === "Network.loadingFailed") this.#requests.delete(request);
      if (method === "Page.frameRequestedNavigation" || method === "Page.frameStartedLoading") this.#loads = true;
      if (method === "Page.frameNavigated" && !child && !Object(params.frame).parentId) this.#left.resolve();
      if (method === "Page.downloadWillBegin") this.#download = shorten(String(params.suggestedFilename), 200);
      if (method === "Page.fileChooserOpened") this.asksForFile = true;
      if (method === "Page.windowOpen") this.#opensWindow = true;
    });
  }

  readonly #onCreated = async ({ id, openerTabId, pendingUrl = "", windowId }: chrome.tabs.Tab): Promise<void> => {
    // A tab that the person opens has the active tab as its opener too, and so does one from open_page.
    const isOurs = this.#opensWindow || (openerTabId === this.document.tabId && !this.work.session);
    if (!isOurs || id === undefined || this.#newTabId || pendingUrl.startsWith("chrome:")) return;
    this.#newTabId = id;
    const { active, window } = await this.#before;
    const shown = active.find((tab) => tab.windowId === windowId)?.id;
    if (shown !== undefined) await chrome.tabs.update(shown, { active: true }).catch(() => {});
    if (window?.id !== undefined && window.id !== windowId && window.focused)
      await chrome.windows.update(window.id, { focused: true }).catch(() => {});
  };

  /** A page that goes into the back/forward cache never answers, so its leaving ends the wait too. */
  unlessLeft<Result>(asking: Promise<Result>): Promise<Result | undefined> {
    const answered = asking.catch((error) => (error instanceof DocumentGone ? undefined : Promise.reject(error)));
    return Promise.race([answered, this.#left.promise.then(() => undefined)]);
  }

  async #isNavigating(): Promise<boolean> {
    const [{ tab: before }, now] = await Promise.all([this.#before, getTab(this.document.tabId)]);
    const hasBegun = isLoading(now) && (this.#loads || !isLoading(before));
    return hasBegun || !!now?.pendingUrl || now?.url?.split("#")[0] !== before?.url?.split("#")[0];
  }

  /** Waits until the page has reacted. If nothing changes at once, it waits `patienceMs` for something to. */
  async settle(patienceMs: number): Promise<void> {
    const { work, document, context } = this;
    const quiet = (ms: number): Promise<unknown> => this.unlessLeft(work.ask(document, "settle", ms));
    const stayed = await quiet(patienceMs);
    if (!stayed || (await this.#isNavigating())) await work.step(() => settle(document.tabId, context));
    else if (this.#requests.size) {
      await work.step(() => poll(REQUESTS_MS, () => !this.#requests.size || undefined));
      await quiet(0);
      if (await this.#isNavigating()) await work.step(() => settle(document.tabId, context));
    }
    if (this.#opensWindow) await poll(NEW_TAB_MS, () => this.#newTabId);
    // The fence around a new tab must stand until that tab has loaded.
    if (this.#newTabId) await within(REQUESTS_MS, settle(this.#newTabId, context));
  }

  /** What has been set off so far, as far as the client may know of it. */
  async outcome(): Promise<Outcome> {
    const { call } = this.context;
    const outcome: Outcome = { status: "done", download: this.#download, asksForFile: this.asksForFile || undefined };
    const tab = this.#newTabId === undefined ? undefined : await getTab(this.#newTabId);
    if (tab) outcome.newTab = {};
    if (isVisible(tab, call)) {
      call.noteRead(new URL(tab.url).origin);
      outcome.newTab = { tabId: tab.id, url: shorten(tab.url, 300) };
    }
    return outcome;
  }

  close(): void {
    chrome.tabs.onCreated.removeListener(this.#onCreated);
  }
}
