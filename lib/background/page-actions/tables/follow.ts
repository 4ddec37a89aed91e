import { readDocument } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { FAILURES } from "../../../shared/calls/failures";
import { PERSON_ID } from "../../../shared/policy/decide";
import type { TableView } from "../../../shared/protocol/tables";
import { SCROLL } from "../../../shared/protocol/tables";
import { countOf } from "../../../shared/util/format";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { ToolContext } from "../../hub/hub";
import { withinFence } from "../../tools/fence";
import type { TabTarget } from "../../tools/tab-target";
import { PATIENCE_MS } from "../../tools/tab-target";
import { documentsFrom } from "../engine/frames";
import type { PageDocument } from "../engine/in-page";
import { DocumentGone } from "../engine/in-page";
import { RequestWatch } from "../engine/requests";
import { DialogOpened, type TabWork } from "../engine/work";
import type { Unread } from "./extent";
import { NOT_FROM_START, overLimit, totalOf, unreadBeyond } from "./extent";
import { NextControl } from "./next-control";
import { signatureOf, TablePages } from "./pages";

const LOOK_GAP_MS = 120;
/** How long a page that shows no sign of loading gets to show other rows after a click, or more after a scroll. */
const CLICK_MS = 8000;
const SCROLL_MS = 3000;
/** The same for a page that is loading. */
const LOADING_MS = 45_000;
/** A pager may be switched off until a moment after its rows are drawn. */
const CONTROL_MS = 800;

const NOT_LOADED: Unread = { why: "The site didn't send the next rows." };

/** Follows a table through its pages, or down its scroll bar, and keeps what it has read whatever stops it. */
export class TableFollower {
  pages: TablePages;
  #seen: string[];
  #document: PageDocument;
  #requests?: RequestWatch;

  constructor(
    first: TableView,
    private readonly limit: number,
    private readonly aim: TabTarget,
    private readonly work: TabWork,
    private readonly context: ToolContext,
  ) {
    this.pages = new TablePages(first);
    this.#seen = [signatureOf(first)];
    this.#document = aim;
  }

  /** Gives why it stopped short, if it did. */
  async follow(next: string): Promise<Unread | undefined> {
    try {
      const stopped = await (next === SCROLL ? this.#scroll(SCROLL_MS) : this.#turnPages(next));
      if (this.pages.count > this.limit) return overLimit(this.limit);
      return stopped;
    } catch (error) {
      this.context.call.signal.throwIfAborted();
      if (error instanceof DialogOpened) return { why: "The page opened a dialog." };
      if (!(error instanceof HubError)) throw error;
      return { why: error.known.message ?? FAILURES[error.code].message };
    } finally {
      this.#requests?.close();
    }
  }

  #atEnd(): Unread | undefined {
    const { first, last, count } = this.pages;
    return unreadBeyond(first, last, count);
  }

  #report(count: number): void {
    const total = totalOf(this.pages.last) || undefined;
    this.context.call.progress({ progress: count, total, message: `Read ${countOf(count, "row")} so far.` });
  }

  #watchRequests(): void {
    const { session } = this.work;
    this.#requests?.close();
    this.#requests = session && new RequestWatch(session, this.#document, {});
    this.#requests?.inputBegins();
  }

  /** Scrolls through the page of the table that is shown. */
  async #scroll(patienceMs: number): Promise<Unread | undefined> {
    const { work, pages } = this;
    const earlier = pages.count - pages.last.rows.length;
    let loadingAt = 0;
    let isStuck = false;
    this.#watchRequests();
    await withinFence(this.context, { tabId: this.aim.tabId }, async () => {
      for (let isStart = true, reported = 0; !isStuck; isStart = false) {
        const { count, idleMs, isLoading, hasAll } = await work.ask(
          this.#document,
          "scrollTable",
          isStart,
          !!this.#requests?.underWay,
        );
        if (count > reported) this.#report(earlier + count);
        reported = count;
        if (isLoading || this.#requests?.underWay) loadingAt = Date.now();
        if (hasAll || earlier + count > this.limit || Math.min(idleMs, Date.now() - loadingAt) > patienceMs) return;
        isStuck = idleMs > LOADING_MS;
      }
    });
    const whole = await work.ask(this.#document, "scrolledTable", this.limit);
    pages.replaceLast(whole);
    if (whole.hasUndrawn) return { why: "Some of it wasn't drawn while it was scrolled." };
    const hasFailed = isStuck || this.#requests?.hasLastFailed;
    if (hasFailed && totalOf(whole) !== pages.count) return NOT_LOADED;
    return patienceMs === SCROLL_MS ? unreadBeyond(pages.first, whole, pages.count) : undefined;
  }

  /** The table as it is now, in whichever document of the site shows it. */
  async #look(): Promise<TableView | undefined> {
    const { aim, work, context } = this;
    const shown = await work.step(() => readDocument(aim.tabId, 0, PATIENCE_MS));
    if (!shown) return undefined;
    const origin = webOriginOf(shown.url);
    if (origin !== (aim.topOrigin ?? aim.origin))
      throw new HubError("navigated", "The tab left the site.", { message: "The tab went to another site." });
    const top = { ...shown, tabId: aim.tabId, origin };
    const documents = aim.topOrigin ? (await documentsFrom(top, context)).slice(1) : [top];
    for (const document of documents.filter((one) => one.origin === aim.origin)) {
      const view = await work
        .ask(document, "table", { like: this.pages.first.identity }, this.limit)
        .catch((error) => (error instanceof DocumentGone ? null : Promise.reject(error)));
      this.#document = document;
      if (view) return view;
    }
    return undefined;
  }

  /** Waits until the table shows other rows than `before`, and has stopped changing. Else gives it as it stays. */
  async #afterClick(before: string | undefined): Promise<TableView | undefined> {
    const { documentId } = this.#document;
    const clickedAt = Date.now();
    let loadingAt = clickedAt;
    for (let previous: string | undefined; ; await this.work.pause(LOOK_GAP_MS)) {
      const view = await this.#look();
      const signature = view && signatureOf(view);
      const isLoading = view?.isLoading && !this.pages.first.isLoading;
      // A pager may count on before its rows have come.
      const hasOldRows = !!view && !!before?.endsWith(`,${JSON.stringify(view.rows)}]`);
      if (view?.rows.length && signature === previous && !hasOldRows && !isLoading) return view;
      if (isLoading || this.#requests?.underWay) loadingAt = Date.now();
      const patienceMs = documentId === this.#document.documentId ? CLICK_MS : SCROLL_MS;
      if (Date.now() - loadingAt > patienceMs || Date.now() - clickedAt > LOADING_MS) return view;
      previous = signature;
    }
  }

  /** Where the page says that there is more, its control gets longer to come. */
  async #findControl(control: NextControl): Promise<string | undefined> {
    const { pages } = this;
    for (const startedAt = Date.now(); ; await this.work.pause(LOOK_GAP_MS)) {
      const view = await this.#look();
      const ref = view && (await control.find(this.#document, view));
      if (ref) return ref;
      if (view) Object.assign(pages.last, { pager: view.pager, isLoading: view.isLoading });
      const expectsMore = view?.isLoading || (view?.pager.isLast === false && !view.pager.next);
      if (Date.now() - startedAt > (expectsMore ? CLICK_MS : CONTROL_MS)) return undefined;
    }
  }

  /** A site may open a table on the page where it was last left. Goes back for as long as the pager counts down. */
  async #turnToFirstPage(): Promise<Unread | undefined> {
    const numberOf = ({ pager }: TableView): number => Number.parseInt(pager.position ?? "", 10);
    for (let view = this.pages.first; numberOf(view) > 1 && view.pager.back; view = this.pages.first) {
      const control = new NextControl(view.pager.back, this.work, this.context);
      const ref = await control.find(this.#document, view);
      if (!ref) break;
      this.#watchRequests();
      const refused = await control.press(ref, this.aim);
      if (refused) return refused;
      const earlier = await this.#afterClick(signatureOf(view));
      const hasGoneBack = earlier && numberOf(earlier) < numberOf(view);
      if (!hasGoneBack) return NOT_FROM_START;
      this.pages = new TablePages(earlier);
      this.#seen = [signatureOf(earlier)];
    }
    return undefined;
  }

  async #turnPages(next: string): Promise<Unread | undefined> {
    // A model may mean to go on from where its last reading stopped.
    const { asStep, caller } = this.context.call;
    const wantsAll = asStep?.isOfRecipe || caller.client.id === PERSON_ID;
    const stuck = wantsAll && (await this.#turnToFirstPage());
    if (stuck) return stuck;
    const { pages, work } = this;
    const control = new NextControl(next, work, this.context);
    for (;;) {
      let before = this.#seen.at(-1);
      if (pages.last.hasUndrawn) {
        const stopped = await this.#scroll(CONTROL_MS);
        if (stopped) return stopped;
        const scrolled = await this.#look();
        before = scrolled && signatureOf(scrolled);
      }
      this.#report(pages.count);
      if (pages.count > this.limit) return undefined;
      if (pages.last.pager.isSurelyLast) return this.#atEnd();
      const ref = await this.#findControl(control);
      if (!ref) return this.#atEnd();

      const { documentId } = this.#document;
      this.#watchRequests();
      const refused = await control.press(ref, this.aim);
      if (refused) return refused;
      const view = await this.#afterClick(before);
      if (!view) return { why: "The next page doesn't show the table." };
      const signature = signatureOf(view);
      if (view.rows.length && signature !== before && !this.#seen.includes(signature)) {
        const hasOldRows = before?.endsWith(`,${JSON.stringify(view.rows)}]`);
        if (hasOldRows && (view.isLoading || this.#requests?.hasLastFailed)) return NOT_LOADED;
        this.#seen.push(signature);
        pages.add(view);
        continue;
      }
      if (view.isLoading || this.#requests?.hasLastFailed) return NOT_LOADED;
      return this.#afterNothingNew(view, control, documentId !== this.#document.documentId);
    }
  }

  /** A control that shows nothing new may have reached the end, or be broken. Only a sign of the end counts. */
  async #afterNothingNew(view: TableView, control: NextControl, hasLoaded: boolean): Promise<Unread | undefined> {
    const { pages } = this;
    const place = this.#seen.indexOf(signatureOf(view));
    const hasTurned = this.#seen.length > 1;
    const hasWrapped = hasTurned && (place === 0 || (hasLoaded && place === this.#seen.length - 1));
    const hasRunOut = !view.rows.length || !(await control.find(this.#document, view));
    if (!hasWrapped && !hasRunOut && !pages.last.pager.isLast)
      return { why: "The control for more showed no new rows, so the end wasn't seen." };
    pages.last.pager = { ...pages.last.pager, next: undefined, back: undefined };
    return this.#atEnd();
  }
}
