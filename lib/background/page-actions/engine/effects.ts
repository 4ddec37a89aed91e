import { getTab, readDocument } from "../../../data/tabs/documents";
import type { Outcome } from "../../../shared/calls/outcome";
import { UNANSWERED } from "../../../shared/calls/outcome";
import type { ActionRecord, Baseline } from "../../../shared/protocol/acting";
import { PERSON_WAIT_MS } from "../../../shared/protocol/limits";
import { shorten } from "../../../shared/util/format";
import { poll, within } from "../../../shared/util/time";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { httpWords, isLoading, waitForLoad } from "../../tools/arrival";
import { openDialogs } from "../../tools/dialogs";
import { mayRead } from "../../tools/reach";
import { isVisible, PATIENCE_MS } from "../../tools/tab-target";
import { answerDeadline, followPending } from "../../tools/waiting";
import type { DebuggerListener, TabSession } from "../debugger/session";
import { DownloadWatch } from "./downloads";
import { framesIn } from "./frames";
import type { PageDocument } from "./in-page";
import { DocumentGone, inPage } from "./in-page";
import type { Started } from "./requests";
import { RequestWatch } from "./requests";
import type { Verdict } from "./verdict";
import { appeared, judge } from "./verdict";
import type { TabWork } from "./work";

const NEW_TAB_MS = 1000;
const POP_UP_MS = 3000;
/** A page may answer one request with the next. */
const MOST_ROUNDS = 5;
const LOST_SIGHT = "Tabwire lost sight of the tab before the site had answered.";

/** By tab: the words of its last refusal, to know them when they come again. */
const lastRefusals = new WeakMap<TabSession, string[]>();

/** What an action sets off beyond its own document: requests, a navigation, a download or a new tab. */
export class Effects {
  asksForFile = false;
  readonly #downloads: DownloadWatch;
  #newTabId?: number;
  /** Present once the page has opened a window: the address that it gave. */
  #windowUrl?: string;
  #loads = false;
  readonly #requests?: RequestWatch;
  readonly #left = Promise.withResolvers<void>();
  readonly #before: Promise<{ tab?: chrome.tabs.Tab; active: chrome.tabs.Tab[]; window?: chrome.windows.Window }>;
  #deadline: number;

  constructor(
    private readonly work: TabWork,
    private readonly document: PageDocument,
    private readonly context: ToolContext,
    readonly baseline: Baseline,
  ) {
    this.#deadline = answerDeadline(context.call);
    const window = chrome.windows.getLastFocused().catch(() => undefined);
    this.#before = Promise.all([getTab(document.tabId), chrome.tabs.query({ active: true }), window]).then(
      ([tab, active, window]) => ({ tab, active, window }),
    );
    chrome.tabs.onCreated.addListener(this.#onCreated);
    this.#requests = work.session && new RequestWatch(work.session, document, baseline.polled);
    this.#downloads = new DownloadWatch(context, document, work.session);
    work.session?.listeners.add(this.#hear);
  }

  readonly #hear: DebuggerListener = (method, params, child) => {
    if (method === "Page.frameRequestedNavigation" || method === "Page.frameStartedLoading") this.#loads = true;
    if (method === "Page.frameNavigated" && !child && !Object(params.frame).parentId) this.#left.resolve();
    if (method === "Page.fileChooserOpened") this.asksForFile = true;
    if (method === "Page.windowOpen") this.#windowUrl = String(params.url);
  };

  readonly #onCreated = async ({ id, openerTabId, pendingUrl = "", windowId }: chrome.tabs.Tab): Promise<void> => {
    // A tab that the person opens has the active tab as its opener too, and so does one from open_page.
    const isOurs = this.#windowUrl !== undefined || (openerTabId === this.document.tabId && !this.work.session);
    if (!isOurs || id === undefined || this.#newTabId || pendingUrl.startsWith("chrome:")) return;
    this.#newTabId = id;
    this.#downloads.followTab(id, pendingUrl || (this.#windowUrl ?? ""));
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

  /** Runs what sends the input. The requests that start meanwhile, or just after, are the action's. */
  async during(input: () => Promise<unknown>): Promise<void> {
    this.#requests?.inputBegins();
    await this.unlessLeft(input());
    this.#requests?.inputEnds();
  }

  /** The time that the person took to answer isn't the site's. */
  restartDeadline(): void {
    this.#deadline = answerDeadline(this.context.call);
  }

  /** Waits until the page has reacted. If nothing changes at once, it waits `patienceMs` for something to. */
  async settle(patienceMs: number): Promise<void> {
    const { work, document, context } = this;
    const answered = (): Promise<boolean | undefined> => work.step(async () => this.#requests?.ended(this.#deadline));
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const stayed = await this.unlessLeft(work.ask(document, "settle", round ? 0 : patienceMs));
      const hasWaited = await answered();
      if (this.#requests?.isPending) break;
      if (!stayed || (await this.#isNavigating())) {
        await work.step(() => waitForLoad(document.tabId, context, this.#deadline));
        break;
      }
      if (!hasWaited) break;
    }
    if (this.#windowUrl !== undefined) await poll(NEW_TAB_MS, () => this.#newTabId);
    // The fence around a new tab must stand until that tab has loaded.
    if (this.#newTabId) await within(POP_UP_MS, this.#followNewTab(this.#newTabId));
  }

  /** A page that must not be taken for a pop-up opens a blank one at the click, and gives it its address later. */
  async #followNewTab(tabId: number): Promise<void> {
    await poll(POP_UP_MS, async () => {
      const tab = await getTab(tabId);
      return !tab || !!webOriginOf(tab.pendingUrl ?? tab.url) || undefined;
    });
    await waitForLoad(tabId, this.context);
  }

  async #newTab({ call }: ToolContext): Promise<Outcome["newTab"]> {
    if (this.#newTabId === undefined) return undefined;
    const tab = await getTab(this.#newTabId);
    if (!tab) return { state: "closed" };
    if (!tab.url || tab.url === "about:blank") return { state: "blank" };
    if (!isVisible(tab, call)) return {};
    call.noteRead(new URL(tab.url).origin);
    return { tabId: tab.id, url: shorten(tab.url, 300) };
  }

  /** The document that stands where the action's did, if the client may read it. */
  async #documentNow(context: ToolContext): Promise<PageDocument | undefined> {
    const { tabId, parent, origin: acted } = this.document;
    const frames = parent ? await framesIn(parent.document, context).catch(() => []) : [];
    const frame = frames.find((one) => one.parent?.ref === parent?.ref);
    const shown = frame ?? (await readDocument(tabId, 0, PATIENCE_MS));
    const origin = frame?.origin ?? webOriginOf(shown?.url);
    if (!shown || !origin || (origin !== acted && !mayRead(origin, context))) return undefined;
    context.call.noteRead(origin);
    return { tabId, documentId: shown.documentId, origin, url: shown.url };
  }

  async #reasonFor({ status, words, failed }: Verdict<Started>): Promise<string | undefined> {
    if (status === "done") return undefined;
    const said = words.join(" ") || (failed && !failed.isPage && (await this.#requests?.reasonOf(failed))) || "";
    if (status === "refused") return shorten(said, 1000) || httpWords(failed?.status);
    const answer = failed?.isLost
      ? "No answer came from the site."
      : `The site answered with ${httpWords(failed?.status)}.`;
    return said ? `${answer} It says: “${shorten(said, 500)}”` : answer;
  }

  /** How the action stands, with all that it has set off, as far as the client may know of it. */
  async outcome(record: ActionRecord | undefined, context = this.context): Promise<Outcome> {
    const { session } = this.work;
    this.#downloads.expect(record?.downloads);
    const effects = {
      asksForFile: this.asksForFile || undefined,
      newTab: await this.#newTab(context),
      requests: this.#requests?.underWay || undefined,
    };
    if (this.#requests?.isPending)
      return session?.ended || this.work.isDisplaced
        ? { ...effects, status: "unknown", message: LOST_SIGHT }
        : { ...effects, ...UNANSWERED };

    const now = openDialogs.has(this.document.tabId) ? undefined : await this.#documentNow(context);
    const after = (now && (await inPage(now, "messages").catch(() => undefined))) ?? [];
    const before = this.baseline.messages;
    const verdict = judge({
      sent: this.#requests?.judged ?? [],
      record,
      before,
      after,
      from: this.document.url,
      to: now?.url ?? "",
      refusedBefore: (session && lastRefusals.get(session)) ?? [],
    });
    if (session && verdict.status === "refused") lastRefusals.set(session, verdict.words);
    const messages = appeared(before, after).flatMap(({ text, isFieldMark }) =>
      isFieldMark ? [] : shorten(text, 300),
    );
    const message = await this.#reasonFor(verdict);
    const submitted = (verdict.status === "refused" ? verdict.hasSaved : this.mayHaveSaved(record)) || undefined;
    return { ...effects, submitted, status: verdict.status, message, messages: messages.length ? messages : undefined };
  }

  /** Without the debugger, no request is seen. A form that stays on its page may be saved in the browser, or by a socket. */
  mayHaveSaved({ submission }: ActionRecord = {}): boolean {
    return this.#requests ? this.#requests.hasWritten || !!submission?.hasSubmitted : !submission?.isTyping;
  }

  /** Whether it has written to the page's own site. */
  get hasWritten(): boolean {
    return !!this.#requests?.judged.some(({ isWrite }) => isWrite);
  }

  /** The HTTP status of the page that the action went to. Chrome's own error page can't be asked for it. */
  get pageStatus(): number | undefined {
    return this.#requests?.judged.findLast(({ isPage }) => isPage)?.status;
  }

  /** Keeps listening after the reply, so that the tab's next reply can tell what came of the action. */
  follow(did: string, record: ActionRecord | undefined): void {
    const { tabId, origin } = this.document;
    const release = this.work.session?.use();
    // The debugger stays only until the site has answered. Its listeners hear what follows for as long as it idles.
    void this.#requests?.ended(Date.now() + PERSON_WAIT_MS).finally(release);
    chrome.tabs.onCreated.removeListener(this.#onCreated);
    const client = this.context.call.caller.client.id;
    followPending(tabId, {
      client,
      origin,
      did,
      outcome: (context) => this.outcome(record, context),
      close: () => this.close(),
    });
  }

  close(): void {
    chrome.tabs.onCreated.removeListener(this.#onCreated);
    this.work.session?.listeners.delete(this.#hear);
    this.#requests?.close();
  }
}
