import { getTab } from "../../../data/tabs/documents";
import { downloadKey } from "../../../shared/files/link";
import type { ActionRecord } from "../../../shared/protocol/acting";
import { PERSON_WAIT_MS } from "../../../shared/protocol/limits";
import { messageOf } from "../../../shared/util/errors";
import type { JsonObject } from "../../../shared/util/json";
import { pause, within } from "../../../shared/util/time";
import { webOriginOf } from "../../../shared/util/web-tabs";
import { linkTo, saveFile } from "../../files/store";
import type { ToolContext } from "../../hub/hub";
import { httpWords } from "../../tools/arrival";
import type { Download } from "../../tools/downloads";
import { awaitDownload } from "../../tools/downloads";
import { boundsOf } from "../../tools/fence";
import type { TabSession } from "../debugger/session";
import {
  BROKE_OFF,
  bytesInPage,
  bytesOfPaused,
  bytesOfResponse,
  isDownload,
  nameIn,
  OUT_OF_REACH,
  typeIn,
} from "./download-bytes";
import type { PageDocument } from "./in-page";
import { inPage } from "./in-page";

/** How long Chrome gets to name and save a download. It does neither while it asks the person about one. */
const SAVING_MS = 1000;
const BLANK_TAB_MS = 3000;
/** Chrome counts the request of a link with a `download` attribute as a document's too. */
const RESPONSES = { patterns: [{ resourceType: "Document", requestStage: "Response" }] };

/** The parts that are used of the debugger's `Fetch.requestPaused`. */
interface Paused {
  requestId: string;
  /** A link with a `download` attribute goes straight to Chrome's downloads, and has none. */
  networkId?: string;
  request: { url: string; method: string };
  responseStatusCode?: number;
  responseHeaders?: { name: string; value: string }[];
}

interface Caught {
  blob: Blob;
  /** Where it came from, after any redirects. */
  url: string;
}

/** A download is heard of in up to three ways, in any order: from the page, by its response, and from Chrome. */
interface Known {
  download: Download;
  /** Chrome's ID for it. */
  guid?: string;
  hasBytes?: boolean;
  /** Whether the person's copy is whole, as far as that can be known. */
  saved: PromiseWithResolvers<boolean>;
  /** Only the first of these that is given is used. */
  source: PromiseWithResolvers<() => Promise<Caught | undefined>>;
}

/** By tab: the watch of its last action. */
const watches = new Map<number, DownloadWatch>();
/** The processes of each session whose responses are paused. Undefined is the tab's own. */
const intercepted = new WeakMap<TabSession, Set<string | undefined>>();

const outOfReach = (): Promise<never> => Promise.reject(new Error(OUT_OF_REACH));

function headersOf({ responseHeaders = [] }: Paused): Headers {
  const used = responseHeaders.filter(({ name }) =>
    /^(content-(type|length|encoding|disposition)|location)$/i.test(name),
  );
  return new Headers(used.map(({ name, value }): [string, string] => [name, value.replace(/[^ -\xff]/gu, encodeURI)]));
}

/** Starts once for each session, so that an ordinary click pays nothing for it. */
function intercept(session: TabSession, processes: (string | undefined)[]): void {
  const enabled = intercepted.get(session) ?? new Set();
  if (!intercepted.has(session))
    session.listeners.add((method, params, child) => {
      if (method === "ended") watches.get(session.tabId)?.onDetached();
      if (method === "Page.downloadWillBegin")
        watches.get(session.tabId)?.onBegun(String(params.url), String(params.suggestedFilename), String(params.guid));
      if (method === "Page.downloadProgress") watches.get(session.tabId)?.onProgress(params);
      if (method !== "Fetch.requestPaused") return;
      const send = <Result>(command: string): Promise<Result> =>
        session.send<Result>(command, { requestId: params.requestId }, child);
      // Whatever goes wrong here, the page or the person's copy must go on.
      Promise.try(() => watches.get(session.tabId)?.onResponse(params as unknown as Paused, send))
        .finally(() => send("Fetch.continueRequest"))
        .catch(() => {});
    });
  intercepted.set(session, enabled);
  for (const child of processes.filter((one) => !enabled.has(one))) {
    enabled.add(child);
    session.send("Fetch.enable", RESPONSES, child).catch(() => {});
  }
}

/** Makes files of the downloads that a call starts in a tab, until the tab's next action or the debugger's leaving. */
export class DownloadWatch {
  readonly #known = new Map<string, Known>();
  /** By where a redirect led: the URL that was first asked for. */
  readonly #firstUrls = new Map<string, string>();
  /** The last page that was got with no form. Chrome may yet download it, as it can be set to do with a PDF. */
  #lastGot?: string;

  constructor(
    private readonly context: ToolContext,
    private readonly place: PageDocument | Pick<PageDocument, "tabId" | "origin">,
    private readonly session?: TabSession,
  ) {
    if (!session) return;
    // The last action's link may still wait for its answer.
    const last = watches.get(place.tabId);
    for (const [url, known] of last ? last.#known : []) if (!known.download.hasEnded) this.#known.set(url, known);
    watches.set(place.tabId, this);
    intercept(session, [undefined, ...("parent" in place && place.parent ? session.children : [])]);
  }

  /** The page tells of its links at once, while Chrome may take until after the action's reply. */
  expect(started: ActionRecord["downloads"] = []): void {
    for (const { url, name } of started) {
      const { download, source, saved } = this.#know(url);
      download.name ||= name;
      if (!this.session) saved.resolve(true);
      if (!webOriginOf(url)) source.resolve(() => this.#readInPage(url));
      else if (!this.session) source.resolve(() => this.#getAgain(url, download, true));
    }
  }

  onDetached(): void {
    watches.delete(this.place.tabId);
    for (const { source } of this.#known.values()) source.resolve(outOfReach);
  }

  /** Only this tells that a response of no stated length broke off. One that was refused as a whole has no bytes. */
  onProgress({ guid, state, receivedBytes }: JsonObject): void {
    const known = this.#known.values().find((one) => one.guid === guid);
    if (!known) return;
    known.hasBytes ||= !!receivedBytes;
    if (state !== "inProgress") known.saved.resolve(state === "completed" || !known.hasBytes);
  }

  onBegun(given: string, name: string, guid: string): void {
    const url = downloadKey(given);
    const known = this.#know(url);
    const { download, source } = known;
    download.name = name;
    known.guid = guid;
    if (!/^https?:/.test(url)) source.resolve(() => this.#readInPage(url));
    else if (given === this.#lastGot) source.resolve(() => this.#getAgain(url, download, true));
    else source.resolve(outOfReach);
  }

  async onResponse(paused: Paused, send: Parameters<typeof bytesOfPaused>[0]): Promise<void> {
    const { request, networkId, responseStatusCode: status = 0 } = paused;
    const { url } = request;
    const headers = headersOf(paused);
    const next = status >= 300 && status < 400 && headers.get("location");
    if (next) {
      this.#firstUrls.set(new URL(next, url).href, this.#firstUrls.get(url) ?? url);
      return;
    }
    this.#lastGot = request.method === "GET" ? url : undefined;
    if (networkId && !isDownload(status, headers)) return;
    const { download, source } = this.#know(url);
    download.name ||= nameIn(url, headers);
    const failure = status ? `The site answered with ${httpWords(status)}.` : "No answer came from the site.";
    const reading = status && status < 400 ? bytesOfPaused(send, headers) : Promise.reject(new Error(failure));
    source.resolve(async () => ({ blob: await reading, url }));
    await reading;
  }

  /** For a navigation that left its tab as it was, with no debugger there to see why. */
  checkUrl(url: string): void {
    if (this.session) return;
    this.#suspect(url, (download) => this.#getAgain(url, download));
  }

  /** Chrome closes a new tab that only starts a download. Its request is out before a debugger can attach. */
  followTab(tabId: number, givenUrl: string): void {
    this.#suspect(`tab ${tabId}`, async (download) => {
      const startedAt = Date.now();
      let url = givenUrl;
      for (let tab = await getTab(tabId); tab; tab = await getTab(tabId)) {
        url = tab.pendingUrl ?? url;
        const patienceMs = webOriginOf(tab.pendingUrl) ? PERSON_WAIT_MS : BLANK_TAB_MS;
        if ((tab.url && tab.url !== "about:blank") || Date.now() - startedAt > patienceMs) return undefined;
        await pause(50);
      }
      if (url.startsWith("blob:")) return this.#readInPage(url);
      if (!webOriginOf(url)) return undefined;
      if ("documentId" in this.place && (await inPage(this.place, "hasPosted").catch(() => true)))
        throw new Error("It answered a form in a new tab, and Tabwire never sends a form twice.");
      return this.#getAgain(url, download);
    });
  }

  #suspect(key: string, find: (download: Download) => Promise<Caught | undefined>): void {
    const { download, source, saved } = this.#know(key);
    saved.resolve(true);
    source.resolve(() => find(download));
  }

  #know(url: string): Known {
    const key = downloadKey(this.#firstUrls.get(url) ?? url);
    const earlier = this.#known.get(key);
    if (earlier) return earlier;
    const ended = Promise.withResolvers<void>();
    const download: Download = { name: "", origin: this.place.origin, ended: ended.promise };
    const known: Known = { download, saved: Promise.withResolvers(), source: Promise.withResolvers() };
    this.#known.set(key, known);
    awaitDownload(this.place.tabId, this.context.call, download);
    const release = this.session?.use();
    this.#keep(known)
      .catch((error: unknown) => {
        download.problem = messageOf(error);
      })
      .finally(() => {
        release?.();
        download.hasEnded = true;
        ended.resolve();
      });
    return known;
  }

  async #keep({ download, saved, source }: Known): Promise<void> {
    const read = (await within(PERSON_WAIT_MS, source.promise)) ?? outOfReach;
    const caught = await read();
    if (!caught) return;
    if ((await within(SAVING_MS, saved.promise)) === false) throw new Error(BROKE_OFF);
    const origins = [this.place.origin, webOriginOf(caught.url) ?? this.place.origin];
    if (!origins.every((origin) => this.context.call.sees(origin))) {
      download.name = "";
      throw new Error("It came from a site that is hidden from this client.");
    }
    const { blob } = caught;
    const mimeType = blob.type.replace(/;.*/, "") || "application/octet-stream";
    const file = await saveFile(this.context, { name: download.name || "download", mimeType, blob, origins });
    download.name = file.name;
    download.link = linkTo(file);
  }

  async #readInPage(url: string): Promise<Caught> {
    if (!("documentId" in this.place)) throw new Error(OUT_OF_REACH);
    return { blob: await bytesInPage(this.place, url), url: this.place.url };
  }

  /** Asks for an address a second time, where the first answer was out of sight. Undefined if it is only a page. */
  async #getAgain(url: string, download: Download, isSure = false): Promise<Caught | undefined> {
    const { origin } = new URL(url);
    if (!this.context.call.sees(origin)) return undefined;
    const response = await fetch(url, {
      credentials: origin === this.place.origin ? "include" : "omit",
      // No fence stands around the worker's own requests.
      redirect: boundsOf(this.context) ? "error" : "follow",
      signal: AbortSignal.timeout(PERSON_WAIT_MS),
    }).catch(() => undefined);
    if (!response?.ok) throw new Error("The site didn't give it a second time.");
    if (!isSure && !isDownload(response.status, response.headers) && typeIn(response.headers) !== "application/pdf") {
      void response.body?.cancel();
      return undefined;
    }
    download.name ||= nameIn(response.url, response.headers) || "download";
    return { blob: await bytesOfResponse(response), url: response.url };
  }
}
