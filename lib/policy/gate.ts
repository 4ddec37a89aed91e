import type { Access } from "../protocol/contract";
import type { ClientLabel } from "../protocol/control";
import { Approvals, type Pending } from "./approvals";
import {
  type Choice,
  canSee,
  type Decision,
  decide,
  PERSON_ID,
  type Question,
  type Scope,
  type Subject,
} from "./decide";
import { addCrossing, addGrant, type Edit, editPermissions, removeGrant, ruleFor, setClient } from "./edits";
import { type Permissions, permissions } from "./permissions";
import { type ScopeKey, Scopes } from "./scopes";

/** A client that drops and makes its connection in a loop keeps the one prompt. */
const PROMPT_GRACE_MS = 3000;

/** Holds the permissions in force, and asks the person for new ones. */
export class Gate {
  readonly approvals = new Approvals();
  readonly scopes = new Scopes();
  /** The person's answer could not be written to disk. */
  onUnsavedAnswer?: () => void;
  #prompts = new Map<string, Pending & { grace?: ReturnType<typeof setTimeout> }>();
  #listeners = new Set<() => void>();

  async load(): Promise<void> {
    let known = (await Promise.all([permissions.load(), this.scopes.load()]))[0].value.clients;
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

  /** Changes whenever what the client can see may have. Empty while it sees nothing. */
  viewOf(client: string): string {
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
    if (!prompt) return;
    clearTimeout(prompt.grace);
    prompt.grace = setTimeout(prompt.withdraw, PROMPT_GRACE_MS);
  }

  /**
   * Keeps what an answer allowed, which is only what its approval asked. A pair of origins is asked about once.
   * Gives the choice that holds: an Always that can't be saved lasts for now.
   */
  async remember(
    key: ScopeKey,
    { origin, tool }: Subject,
    { acts, carries }: Question,
    choice: Choice,
  ): Promise<Choice> {
    const { client } = key;
    if (choice === "always") {
      const edits = carries.map((from) => addCrossing({ client, from, to: origin }));
      if (acts) edits.push(addGrant({ client, origin, tool, coversRisk: false }));
      const grant: Edit = (all) => (ruleFor(all, client) ? edits.reduce((edited, edit) => edit(edited), all) : all);
      if (await this.#saveAnswer(grant)) return choice;
    }
    this.scopes.add(key, {
      crossings: carries.map((from) => [from, origin]),
      grants: acts && choice !== "once" ? [[origin, tool]] : [],
    });
    this.#changed();
    return choice === "once" ? choice : "now";
  }

  revokeForNow(client: string): void {
    this.scopes.revoke(client);
    this.#changed();
  }

  /** Removes the grants for this origin's tools that now call themselves destructive. */
  lapse(origin: string, isRisky: (tool: string) => boolean): void {
    for (const grant of this.#rules.grants)
      if (grant.origin === origin && !grant.coversRisk && isRisky(grant.tool)) void editPermissions(removeGrant(grant));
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
