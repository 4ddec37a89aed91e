import type { Approval, HubToScreen, Reply } from "../../shared/protocol/control";
import { PERSON_WAIT_MS } from "../../shared/protocol/limits";

/** An approval of any kind, before it has an ID and a time limit. */
export type ApprovalRequest<Kind = Approval> = Kind extends Approval ? Omit<Kind, "id" | "expiresAt"> : never;

export interface Pending {
  /** Undefined if the approval was withdrawn. */
  reply: Promise<Reply | { choice: "silence" } | undefined>;
  withdraw(): void;
}

function fits(approval: Approval, { choice }: Reply): boolean {
  if (choice === "deny") return true;
  if (approval.kind === "call") return approval.choices.some((it) => it === choice);
  if (approval.kind === "question") return choice === "accept" || choice === "decline";
  return choice === (approval.kind === "connect" ? "allow" : "once");
}

/** The queue of what waits for the person. */
export class Approvals {
  #waiting = new Map<string, { approval: Approval; settle(reply?: Awaited<Pending["reply"]>): void }>();
  #listeners = new Set<(change: HubToScreen) => void>();

  get all(): Approval[] {
    return [...this.#waiting.values()].map(({ approval }) => approval);
  }

  onChange(listener: (change: HubToScreen) => void): void {
    this.#listeners.add(listener);
  }

  ask(request: ApprovalRequest): Pending {
    // Random, so that an answer meant for an earlier worker fits nothing.
    const id = crypto.randomUUID();
    const approval: Approval = { ...request, id, expiresAt: Date.now() + PERSON_WAIT_MS };
    const { promise, resolve } = Promise.withResolvers<Awaited<Pending["reply"]>>();
    const settle = (reply?: Awaited<Pending["reply"]>): void => {
      if (!this.#waiting.delete(id)) return;
      clearTimeout(timer);
      resolve(reply);
      this.#tell({ type: "settled", id });
    };
    const timer = setTimeout(() => settle({ choice: "silence" }), PERSON_WAIT_MS);
    this.#waiting.set(id, { approval, settle });
    this.#tell({ type: "asked", approval });
    return { reply: promise, withdraw: () => settle() };
  }

  answer(id: string, reply: Reply): void {
    const waiting = this.#waiting.get(id);
    if (waiting && fits(waiting.approval, reply)) waiting.settle(reply);
  }

  #tell(change: HubToScreen): void {
    for (const listener of this.#listeners) listener(change);
  }
}
