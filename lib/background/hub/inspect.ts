import { type JSONRPCRequest, ErrorCode as RpcCode } from "@modelcontextprotocol/sdk/types.js";
import { MISPLACED_SCHEMAS } from "../../shared/protocol/frame";
import {
  type Changes,
  INSPECT,
  keyOfItem,
  type ListedItem,
  type PageSources,
  type SourceFacts,
} from "../../shared/protocol/inspect";
import { messageOf, trace } from "../../shared/util/errors";
import type { JsonObject } from "../../shared/util/json";
import { batched } from "../../shared/util/time";
import type { Entry, SourceListing } from "./catalog";
import type { Hub } from "./hub";
import type { Source } from "./source";
import { watchTraffic } from "./traffic";

const NOTICE_MS = 50;
/** Small enough that a screen reads one answer without a stutter. */
const PAGE_SIZE = 2_000_000;

/** What the inspector has been told of a source. */
interface SentSource {
  id: string;
  revision?: number;
  entries: Map<string, Entry>;
}

function toItem({ kind, address, item, definition }: Entry): ListedItem {
  const given = Object(item.definition);
  const misplacedSchema = given.inputSchema ? undefined : MISPLACED_SCHEMAS.find((member) => member in given);
  return { kind, address, name: item.name, via: item.via, definition, givenHints: given.annotations, misplacedSchema };
}

function factsOf(id: string, source: Source, listing: SourceListing): SourceFacts {
  const leftOut = [...listing.leftOut.values()].map((item) => ({ ...item, error: item.error ?? "" }));
  return { id, origin: source.origin, place: source.place, meta: source.meta, ...source.condition, leftOut };
}

/** Answers the inspector's requests on one of the person's connections. It costs nothing until the first. */
export class Inspection {
  #sent = new Map<Source, SentSource>();
  #stops: (() => void)[] = [];
  #noticeIsOut = false;

  constructor(
    private readonly hub: Hub,
    private readonly send: (message: JsonObject) => void,
  ) {}

  /** Whether the message was one of the inspector's. */
  take({ id, method, params }: JSONRPCRequest): boolean {
    if (method !== INSPECT.changes && method !== INSPECT.scripts) return false;
    const answering =
      method === INSPECT.changes ? this.#changes(params?.fresh === true) : this.#scripts(params?.source);
    answering.then(
      (result) => this.send({ id, result }),
      (error) => {
        trace("answering the inspector", error);
        this.send({ id, error: { code: RpcCode.InternalError, message: messageOf(error) } });
      },
    );
    return true;
  }

  close(): void {
    for (const stop of this.#stops) stop();
  }

  #noticeSoon = batched(NOTICE_MS, () => {
    // At most one notice between two requests, so a page that keeps changing can't flood the inspector.
    if (!this.#noticeIsOut) this.send({ method: INSPECT.changed });
    this.#noticeIsOut = true;
  });

  async #changes(startAgain: boolean): Promise<Changes> {
    const { catalog } = this.hub;
    const fresh = startAgain || !this.#stops.length;
    if (!this.#stops.length)
      this.#stops = [
        catalog.onChange(this.#noticeSoon),
        watchTraffic((messages) => this.send({ method: INSPECT.traffic, params: { messages } })),
      ];
    await this.hub.starting;
    if (fresh) {
      this.#sent.clear();
      // The inspector never lists, and only a list would connect the servers. They follow as changes.
      void this.hub.refresh();
    }
    this.#noticeIsOut = false;

    const changes: Changes = { fresh, sources: [], gone: [], more: false };
    for (const [source, { id }] of this.#sent)
      if (!catalog.listings.has(source) && this.#sent.delete(source)) changes.gone.push(id);
    let size = 0;
    for (const [source, listing] of catalog.listings) {
      if (source.isUnlisted) continue;
      const sent: SentSource = this.#sent.get(source) ?? { id: crypto.randomUUID(), entries: new Map() };
      if (sent.revision === listing.revision) continue;
      this.#sent.set(source, sent);
      const put: ListedItem[] = [];
      const drop: string[] = [];
      changes.sources.push({ facts: factsOf(sent.id, source, listing), put, drop });
      for (const [key, entry] of sent.entries)
        if (!listing.entries.has(key) && sent.entries.delete(key)) drop.push(keyOfItem(entry));
      for (const [key, entry] of listing.entries) {
        if (sent.entries.get(key) === entry) continue;
        if (size > PAGE_SIZE) return { ...changes, more: true };
        size += entry.size;
        sent.entries.set(key, entry);
        put.push(toItem(entry));
      }
      sent.revision = listing.revision;
    }
    return changes;
  }

  async #scripts(id: unknown): Promise<PageSources> {
    const [source] = this.#sent.entries().find(([, sent]) => sent.id === id) ?? [];
    if (!source?.readPageSources) throw new Error("That source is no open page.");
    return source.readPageSources();
  }
}
