import { ruleFor } from "./edits";
import type { Permissions } from "./permissions";

/** What a call would do, as far as permissions go. */
export interface Subject {
  /** Empty for a built-in tool that touches no site. */
  origin: string;
  /** The source's own name for the tool, prompt or resource. */
  tool: string;
  readOnly: boolean;
  /** Destructive or consequential. */
  risky: boolean;
  hasArguments: boolean;
  /** The furthest that an approval may reach. With `once`, the person is asked every time, whatever they have granted. */
  limit?: "once" | "now";
}

/** What one chat or connection has read, and has been allowed for now. */
export interface Scope {
  read: readonly string[];
  grants: readonly (readonly [origin: string, tool: string])[];
  crossings: readonly (readonly [from: string, to: string])[];
}

export type Choice = "once" | "now" | "always";
export type Basis = "by hand" | "no site" | "trusted" | "read-only" | "granted";

export interface Question {
  /** The client may not do this unasked. */
  acts: boolean;
  /** The origins whose data could cross to this one. */
  carries: string[];
  choices: Choice[];
}

export type Decision = { verdict: "run"; basis: Basis } | { verdict: "refuse" } | ({ verdict: "ask" } & Question);

export const PERSON_ID = "person";

export function canSee(permissions: Permissions, client: string, origin: string): boolean {
  if (client === PERSON_ID) return true;
  const rule = ruleFor(permissions, client);
  if (rule?.access !== "granted") return false;
  if (!origin) return true;
  // Blocking a site blocks the servers there too. Allowing one allows none of them.
  const isBlocked = permissions.blockedSites.some((site) => site === origin || origin.startsWith(`mcp+${site}/`));
  return !isBlocked && (rule.sites === "all" || rule.sites.includes(origin));
}

/** The one permission decision. */
export function decide(permissions: Permissions, client: string, scope: Scope, subject: Subject): Decision {
  const { origin, tool, risky, limit } = subject;
  if (client === PERSON_ID) return { verdict: "run", basis: "by hand" };
  if (!canSee(permissions, client, origin)) return { verdict: "refuse" };
  if (!origin) return { verdict: "run", basis: "no site" };
  if (limit !== "once" && ruleFor(permissions, client)?.trusted) return { verdict: "run", basis: "trusted" };

  const readOnly = subject.readOnly && !risky;
  const grantedForNow = !risky && scope.grants.some(([at, name]) => at === origin && name === tool);
  const grantedForGood =
    !limit &&
    permissions.grants.some(
      (it) => it.client === client && it.origin === origin && it.tool === tool && (it.coversRisk || !risky),
    );
  const acts = limit === "once" || !(readOnly || grantedForNow || grantedForGood);

  const isCleared = (source: string): boolean =>
    source === origin ||
    scope.crossings.some(([from, to]) => from === source && to === origin) ||
    permissions.crossings.some((it) => it.client === client && it.from === source && it.to === origin);
  const carries = subject.hasArguments ? scope.read.filter((source) => !isCleared(source)) : [];

  if (!acts && !carries.length) return { verdict: "run", basis: readOnly ? "read-only" : "granted" };
  const choices: Choice[] = risky || limit === "once" ? ["once"] : limit ? ["once", "now"] : ["once", "now", "always"];
  return { verdict: "ask", acts, carries, choices };
}
