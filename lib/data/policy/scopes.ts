import type { Scope } from "../../shared/policy/decide";
import { CHAT_ID } from "../../shared/policy/permissions";
import { sessionTable } from "../storage/session";

interface Row extends Scope {
  client: string;
  isChat: boolean;
}

export const scopeTable = sessionTable<Row>("scope");

const EMPTY: Scope = { read: [], sites: [], grants: [], crossings: [] };

const union = <T>(a: readonly T[], b: readonly T[] = []): T[] => [
  ...new Map([...a, ...b].map((it) => [JSON.stringify(it), it])).values(),
];

const merge = (scope: Scope, more: Partial<Scope>): Scope => ({
  read: union(scope.read, more.read),
  sites: union(scope.sites, more.sites),
  grants: union(scope.grants, more.grants),
  crossings: union(scope.crossings, more.crossings),
});

export interface ScopeKey {
  client: string;
  /** A chat's ID, or a connection's. */
  id: string;
  isChat: boolean;
}

export const chatScope = (chatId: string): ScopeKey => ({ client: CHAT_ID, id: `chat ${chatId}`, isChat: true });

/** The scope of each chat and connection. They last through the worker's restarts. */
export class Scopes {
  #rows = new Map<string, Row>();
  /** By client: what its connections had when the last worker stopped. Those that reconnect carry on from there. */
  #inherited = new Map<string, Scope>();
  #formerConnections = new Map<string, string>();

  async load(): Promise<void> {
    for (const [id, row] of await scopeTable.load()) {
      if (row.isChat) this.#rows.set(id, row);
      else {
        this.#inherited.set(row.client, merge(this.#inherited.get(row.client) ?? EMPTY, row));
        this.#formerConnections.set(id, row.client);
      }
    }
  }

  get({ client, id, isChat }: ScopeKey): Scope {
    return this.#rows.get(id) ?? ((!isChat && this.#inherited.get(client)) || EMPTY);
  }

  add(key: ScopeKey, more: Partial<Scope>): void {
    this.#put(key.id, { ...merge(this.get(key), more), client: key.client, isChat: key.isChat });
  }

  noteRead(key: ScopeKey, origins: readonly string[]): void {
    const { read } = this.get(key);
    if (origins.some((origin) => !read.includes(origin))) this.add(key, { read: origins });
  }

  /** A connection has ended of its own accord. Once a client has none left, its next one starts afresh. */
  close({ client, id }: ScopeKey, isLast: boolean): void {
    if (this.#rows.delete(id)) scopeTable.remove(id);
    if (isLast) this.#inherited.delete(client);
    for (const [formerId, owner] of this.#formerConnections) {
      if (!isLast || owner !== client) continue;
      this.#formerConnections.delete(formerId);
      scopeTable.remove(formerId);
    }
  }

  /** For a deleted chat. An embedded app and a run of evals each have a chat's scope too, until they end. */
  forgetChat(chatId: string): void {
    const { id } = chatScope(chatId);
    if (this.#rows.delete(id)) scopeTable.remove(id);
  }

  /** Takes back what a client was allowed for now. What it has read stays read. */
  revoke(client: string): void {
    const revoked = { sites: [], grants: [], crossings: [] };
    for (const [id, row] of this.#rows) if (row.client === client) this.#put(id, { ...row, ...revoked });
    const inherited = this.#inherited.get(client);
    if (!inherited) return;
    this.#inherited.set(client, { ...inherited, ...revoked });
    for (const [formerId, owner] of this.#formerConnections)
      if (owner === client) void scopeTable.put(formerId, { ...inherited, ...revoked, client, isChat: false });
  }

  #put(id: string, row: Row): void {
    this.#rows.set(id, row);
    void scopeTable.put(id, row);
  }
}
