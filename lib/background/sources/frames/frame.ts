import { getTab } from "../../../data/tabs/documents";
import { type ChangedAt, QUIET_AFTER_CHANGE_MS, waitForArrival, waitForQuiet } from "../../../data/tabs/settling";
import { badResult, HubError, NOT_RUN, resultTooLarge, tabIsBusy, tabIsFrozen } from "../../../shared/calls/errors";
import type { Answer } from "../../../shared/calls/results";
import { type PageReply, type PageRequest, toLine } from "../../../shared/protocol/frame";
import type { PageSources } from "../../../shared/protocol/inspect";
import { WELCOME_SITE } from "../../../shared/protocol/welcome";
import { poll, within } from "../../../shared/util/time";
import type { Catalog } from "../../hub/catalog";
import type { CallContext, Source } from "../../hub/source";
import type { Namer } from "../../hub/stored-names";
import { thaw } from "../../page-actions/debugger/thaw";
import { type Address, cutOffBy, findCause } from "./cut-off";
import type { Link } from "./link";
import { readPageSources } from "./page-sources";

const SYNC_MS = 250;
const RELOAD_MS = 15_000;
const NAVIGATION_START_MS = 400;
const NAVIGATION_MS = 60_000;

/** `busy` is a frame that didn't answer the worker's start. */
export type Sleep = "frozen" | "discarded" | "busy";

/** All that the hub needs to know a frame again after the worker has stopped. */
export interface FrameRecord extends Address {
  origin: string;
  slot: number;
  tabUrl: string;
  sleep?: Sleep;
}

export interface FrameServices {
  catalog: Catalog;
  nameFor: Namer;
  changedAt: ChangedAt;
}

export function checkReply({ code, error }: PageReply): void {
  if (code === "result_too_large") throw resultTooLarge();
  if (code === "bad_result") throw badResult(`can't be sent as JSON. ${error ?? ""}`);
  if (code)
    throw new HubError(code, "The page has just removed this tool, so nothing ran. List the tools again.", NOT_RUN);
}

/** One document that offers tools. Without a link to its relay, `record.sleep` says why. */
export class Frame implements Source {
  /** `modelContext` is Tabwire's, not the browser's or the page's. */
  supplied = false;
  instructions?: string;

  constructor(
    readonly record: FrameRecord,
    private readonly services: FrameServices,
    readonly link?: Link,
  ) {}

  get origin(): string {
    return this.record.origin;
  }

  get place(): NonNullable<Source["place"]> {
    const { tabId, frameId, url } = this.record;
    return { tabId, frameId, url };
  }

  get tabUrl(): string {
    return this.record.frameId ? this.record.tabUrl : this.record.url;
  }

  get wake(): Source["wake"] {
    return this.record.sleep && ((name) => this.#wake(name));
  }

  get condition(): Source["condition"] {
    return { supplied: this.supplied, sleep: this.record.sleep };
  }

  readPageSources(): Promise<PageSources> {
    return readPageSources(this.record);
  }

  nameFor(name: string): string {
    const label = this.origin === location.origin ? WELCOME_SITE : undefined;
    return this.services.nameFor(this.origin, this.record.slot, name, undefined, label);
  }

  async request(request: PageRequest, call: CallContext): Promise<Answer> {
    const link = this.link?.isOpen ? this.link : await this.#refuse();
    const { reply, navigating } = await link.ask(
      "request",
      toLine("request", Date.now(), JSON.stringify(request)),
      call,
    );
    if (navigating && reply?.error === undefined && (await this.#hasLeft(link))) {
      const arrival = await waitForArrival(this.record, this.services.changedAt);
      if (arrival) return { value: reply?.value, arrival };
    }
    if (!reply) throw cutOffBy(await findCause(this.record, link.closeReason));
    if (reply.unsettled) await waitForQuiet(this.record.tabId, this.services.changedAt, QUIET_AFTER_CHANGE_MS);
    checkReply(reply);
    return reply;
  }

  async match(pairs: [string, string][], call: CallContext): Promise<boolean[]> {
    const { reply } = (await this.link?.ask("match", JSON.stringify(pairs), call)) ?? {};
    return Array.isArray(reply?.value) ? reply.value : this.#refuse();
  }

  async sync(): Promise<void> {
    if (this.link?.isOpen) await within(SYNC_MS, this.link.ask("ping"));
  }

  /** A navigation that has begun may still come to nothing: a download, a 204, a form that targets another tab. */
  async #hasLeft(link: Link): Promise<boolean> {
    const start = Date.now();
    await poll(NAVIGATION_MS, async () => {
      if (!link.isOpen) return true;
      if (Date.now() - start < NAVIGATION_START_MS) return undefined;
      // The tab's state can run ahead of the port's, so a page that is still there has to say so itself.
      return (await getTab(this.record.tabId))?.status === "loading" ? undefined : this.sync().then(() => true);
    });
    return !link.isOpen && link.closeReason !== "frozen";
  }

  async #refuse(): Promise<never> {
    const { sleep } = this.record;
    if (sleep === "busy") throw tabIsBusy();
    if (sleep === "frozen") throw tabIsFrozen();
    throw cutOffBy(sleep ? "tab_discarded" : await findCause(this.record, this.link?.closeReason), false);
  }

  /** Chrome can load a discarded tab in the background. A frozen one is thawed and never loaded, which would lose its state. */
  async #wake(name: string): Promise<void> {
    const { tabId, sleep } = this.record;
    if (sleep === "busy") return this.#refuse();
    if (sleep === "frozen") await thaw(tabId);
    else if ((await getTab(tabId))?.discarded) await chrome.tabs.reload(tabId);
    const isBack = await poll(RELOAD_MS, () => {
      const entry = this.services.catalog.find("tool", name);
      return (entry && !entry.source.wake) || undefined;
    });
    if (!isBack && sleep === "frozen") throw tabIsFrozen();
    if (!isBack)
      throw new HubError(
        "tab_discarded",
        "Chrome had discarded this tab. It was loaded again but no longer offers this tool, so nothing ran. List the tools again.",
      );
  }
}
