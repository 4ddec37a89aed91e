import {
  addCrossing,
  addGrant,
  type Edit,
  editPermissions,
  forgetClient,
  removeGrant,
  setClient,
} from "../../data/policy/edits";
import { permissions } from "../../data/policy/permissions";
import { type ScopeKey, Scopes } from "../../data/policy/scopes";
import {
  type Choice,
  canSee,
  type Decision,
  decide,
  grantNameOf,
  ownerOf,
  PERSON_ID,
  type Question,
  reachOf,
  type Scope,
  type Subject,
  sitesOf,
} from "../../shared/policy/decide";
import { isNameless, type Permissions, ruleFor } from "../../shared/policy/permissions";
import type { Access } from "../../shared/protocol/contract";
import type { ClientLabel } from "../../shared/protocol/control";
import { Approvals, type Pending } from "./approvals";

/** A client that drops and makes its connection in a loop keeps the one prompt. */
const PROMPT_GRACE_MS = 3000;

/** A client sees its `sites`, but for the `blocked` ones. */
export interface Bounds {
  sites: "all" | string[];
  blocked: string[];
}

/** Holds the permissions in force, and asks the person for new ones. */
export class Gate {
  readonly approvals = new Approvals();
  readonly scopes = new Scopes();
  /** The person's answer could not be written to disk. */
  onUnsavedAnswer?: () => void;
  /** The person has taken back what this client was allowed for now. */
  onRevoked?: (client: string) => void;
  #prompts = new Map<string, Pending & { grace?: ReturnType<typeof setTimeout> }>();
  #listeners = new Set<() => void>();

  async load(): Promise<void> {
    const [stored] = await Promise.all([permissions.load(), this.scopes.load()]);
    let known = stored.value.clients;
    // Nameless clients last for one connection, and their connections ended with the last worker.
    for (const { id } of known) if (isNameless(id)) void editPermissions(forgetClient(id));
    permissions.subscribe(() => {
      for (const { id } of known) if (!ruleFor(this.#rules, id)) this.scopes.revoke(id);
      known = this.#rules.clients;
      for (const [id, prompt] of this.#prompts) if (this.accessOf(id) !== "pending") prompt.withdraw();
      this.#changed();
    });
  }

  /** Hears when a decision may have become different. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Permissions that can't be read may have held a denial or a block, so nothing is allowed until they can. */
  get problem(): string | undefined {
    const { loaded, problem } = permissions.get();
    return loaded ? problem : "Tabwire is starting.";
  }

  get #rules(): Permissions {
    return permissions.get().value;
  }

  accessOf(client: string): Access {
    if (client === PERSON_ID) return "granted";
    return this.problem ? "denied" : (ruleFor(this.#rules, client)?.access ?? "pending");
  }

  sees(client: string, origin: string): boolean {
    return client === PERSON_ID || (!this.problem && canSee(this.#rules, client, origin));
  }

  /** Whether the client is never asked on the sites that it sees. */
  isTrusted(client: string): boolean {
    return client === PERSON_ID || !!ruleFor(this.#rules, client)?.trusted;
  }

  boundsOf(client: string): Bounds {
    if (client === PERSON_ID) return { sites: "all", blocked: [] };
    return { sites: ruleFor(this.#rules, client)?.sites ?? [], blocked: this.#rules.blockedSites };
  }

  /** A text that changes whenever the sites that the client can see may have changed. Empty while it sees nothing. */
  visibilityKey(client: string): string {
    if (client === PERSON_ID || this.accessOf(client) !== "granted") return "";
    return JSON.stringify([ruleFor(this.#rules, client)?.sites, this.#rules.blockedSites]);
  }

  decide(client: string, scope: Scope, subject: Subject): Decision {
    return this.accessOf(client) === "granted" ? decide(this.#rules, client, scope, subject) : { verdict: "refuse" };
  }

  /** Asks the person whether a new client may connect. */
  async introduce(client: ClientLabel): Promise<void> {
    const open = this.#prompts.get(client.id);
    if (open) return clearTimeout(open.grace);
    if (this.accessOf(client.id) !== "pending") return;
    const prompt = this.approvals.ask({ kind: "connect", client });
    this.#prompts.set(client.id, prompt);
    const reply = await prompt.reply;
    const { id, name } = client;
    if (reply)
      await this.#saveAnswer(
        setClient(id, reply.choice === "allow" ? { name, access: "granted", sites: reply.sites } : { name }),
      );
    this.#prompts.delete(id);
  }

  /** The client's last connection has closed. */
  dismiss(client: string): void {
    const prompt = this.#prompts.get(client);
    if (isNameless(client)) {
      prompt?.withdraw();
      // If it was being asked about, the answer may still be on its way to storage, and must go too.
      if (prompt || ruleFor(this.#rules, client)) void editPermissions(forgetClient(client));
      return;
    }
    if (!prompt) return;
    clearTimeout(prompt.grace);
    prompt.grace = setTimeout(prompt.withdraw, PROMPT_GRACE_MS);
  }

  /**
   * Keeps what an answer allowed, which is only what its approval asked. A pair of origins is asked about once.
   * Gives the choice that holds: an Always that can't be saved lasts for now.
   */
  async remember(key: ScopeKey, subject: Subject, question: Question, choice: Choice): Promise<Choice> {
    const { client } = key;
    const { origin } = subject;
    const tool = grantNameOf(subject);
    const { acts, carries, onward = [] } = question;
    const owner = ownerOf(subject);
    const crossings = [{ to: origin, carries }, ...onward].flatMap((it) =>
      it.carries.map((from) => [from, it.to] as const),
    );
    if (choice === "always") {
      const edits = crossings.map(([from, to]) => addCrossing({ client, from, to }));
      if (acts) edits.push(addGrant({ client, origin, tool, owner, coversRisk: false }));
      const grant: Edit = (all) => (ruleFor(all, client) ? edits.reduce((edited, edit) => edit(edited), all) : all);
      if (await this.#saveAnswer(grant)) return choice;
    }
    this.scopes.add(key, {
      crossings,
      sites: choice === "now" ? sitesOf(subject).map((site) => [site, reachOf(subject)]) : [],
      grants: acts && choice === "always" ? [[origin, tool, owner]] : [],
    });
    this.#changed();
    return choice === "once" ? choice : "now";
  }

  revokeForNow(client: string): void {
    this.onRevoked?.(client);
    this.scopes.revoke(client);
    this.#changed();
  }

  /** Removes the grants for this origin's tools that now call themselves destructive. */
  lapse(origin: string, isRisky: (tool: string) => boolean): void {
    for (const grant of this.#rules.grants)
      if (grant.origin === origin && grant.owner === "site" && !grant.coversRisk && isRisky(grant.tool))
        void editPermissions(removeGrant(grant));
  }

  async #saveAnswer(edit: Edit): Promise<boolean> {
    const isSaved = await editPermissions(edit);
    if (!isSaved) this.onUnsavedAnswer?.();
    return isSaved;
  }

  #changed(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}
