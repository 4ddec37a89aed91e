import { isObject } from "../util/json";
import { type Grant, isNameless, type Permissions, ruleFor } from "./permissions";

/** What a call would do, as far as permissions go. */
export interface Subject {
  /** Empty for a built-in tool that touches no site. */
  origin: string;
  /** Further origins that the call acts on, as a recipe does. Each is judged like `origin`. */
  sites?: string[];
  /** The source's own name for the tool, prompt or resource. */
  tool: string;
  /** Of a tool that can change, as a recipe can. Always allow is for this revision alone. */
  revision?: string;
  /** The tool is Tabwire's. It shares no grant with a site's tool of its name. */
  isBuiltIn?: boolean;
  /** The other origins that the call would take the tab or send a form to. */
  destinations?: string[];
  readOnly: boolean;
  /** A built-in tool that asks although it changes nothing. */
  onlyReads?: boolean;
  /** What `isRisky` says of the tool. */
  risky: boolean;
  hasArguments: boolean;
  /** A click, a key or the like, which can do all that the person could on the page. It gets no Always allow. */
  isPageAction?: true;
  /** Why this call is asked about whatever was allowed on its site, such as "This uploads a file." */
  alwaysAsks?: string;
  /** The call is a step of a recipe or `run_steps`, whose approval already showed and allowed it on this site. */
  covered?: true;
  /** The person has allowed its reason for always asking, for all rows of its run. */
  isAllowedForRun?: boolean;
  /** The call does nothing but ask to be allowed on its `sites`. */
  isRequest?: true;
  /** Origins to judge as read already, because the client is about to read them. */
  willRead?: string[];
  /** The furthest that an approval may reach. With `once`, the person is asked every time, whatever they have granted. */
  limit?: "once" | "now";
}

/** Whether Allow on this site covers only reading, or acting too. */
export type Reach = "read" | "act";

/** What one chat or connection has read, and has been allowed for now. */
export interface Scope {
  read: readonly string[];
  sites: readonly (readonly [origin: string, reach: Reach])[];
  /** Answers of Always allow that couldn't be saved, and so last only as long as this scope. */
  grants: readonly (readonly [origin: string, tool: string, owner: Grant["owner"]])[];
  crossings: readonly (readonly [from: string, to: string])[];
}

/** `now` is Allow on this site. `rest` is for the rest of a run's rows. */
export type Choice = "once" | "now" | "always" | "rest";
export type Basis = "by hand" | "no site" | "trusted" | "read-only" | "granted";

export interface Question {
  /** The client may not do this unasked. */
  acts: boolean;
  /** The origins whose data could cross to this one. */
  carries: string[];
  /** The same for each of the call's further sites and destinations. */
  onward?: { to: string; carries: string[] }[];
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

/** Whether a tool calls itself destructive or consequential, so that an approval covers only one call of it. */
export const isRisky = ({ annotations }: { annotations?: unknown }): boolean =>
  isObject(annotations) && !!(annotations.destructiveHint || annotations.consequentialHint);

export const ownerOf = ({ isBuiltIn }: Subject): Grant["owner"] => (isBuiltIn ? "tabwire" : "site");

/** What a grant calls the tool. */
export const grantNameOf = ({ tool, revision }: Pick<Subject, "tool" | "revision">): string =>
  revision ? `${tool}@${revision}` : tool;

/** The sites that a call would act on. */
export const sitesOf = ({ origin, sites = [] }: Pick<Subject, "origin" | "sites">): string[] =>
  [...new Set([origin, ...sites])].filter(Boolean);

const isAlwaysAsked = ({ risky, alwaysAsks }: Subject): boolean => risky || !!alwaysAsks;

/** Why the call is asked about every time, if it is. */
export const reasonToAlwaysAsk = ({ risky, alwaysAsks }: Pick<Subject, "risky" | "alwaysAsks">): string | undefined =>
  alwaysAsks ?? (risky ? "The site says that this can't be undone." : undefined);

export const reachOf = (subject: Subject): Reach =>
  (subject.readOnly || subject.onlyReads) && !isAlwaysAsked(subject) ? "read" : "act";

const canBeGranted = ({ limit, isPageAction, isRequest }: Subject): boolean => !limit && !isPageAction && !isRequest;

function choicesFor(client: string, subject: Subject): Choice[] {
  if (isAlwaysAsked(subject) || subject.limit === "once") return ["once"];
  if (subject.isRequest) return ["now"];
  return canBeGranted(subject) && !isNameless(client) ? ["once", "now", "always"] : ["once", "now"];
}

/** The first question: may the client do this unasked? `grants` are its own. */
function mayAct(grants: Grant[], scope: Scope, subject: Subject): boolean {
  if (subject.limit === "once") return false;
  const isThisTool = (origin: string, tool: string, owner: Grant["owner"]): boolean =>
    origin === subject.origin && tool === grantNameOf(subject) && owner === ownerOf(subject);
  const grant = canBeGranted(subject) && grants.find(({ origin, tool, owner }) => isThisTool(origin, tool, owner));
  if (isAlwaysAsked(subject)) return (!!grant && grant.coversRisk) || !!(subject.covered && subject.isAllowedForRun);
  if (subject.readOnly || subject.covered || grant || scope.grants.some((it) => isThisTool(...it))) return true;

  const isAllowedOn = (site: string): boolean =>
    grants.some(({ origin, owner }) => origin === site && owner === "any") ||
    scope.sites.some(([origin, reach]) => origin === site && (reach === "act" || reachOf(subject) === "read"));
  return sitesOf(subject).every(isAllowedOn);
}

/** The one permission decision. */
export function decide(permissions: Permissions, client: string, scope: Scope, subject: Subject): Decision {
  const { origin, limit, destinations = [], willRead = [] } = subject;
  const sites = sitesOf(subject);
  if (client === PERSON_ID) return { verdict: "run", basis: "by hand" };
  if (![origin, ...sites, ...destinations].every((site) => canSee(permissions, client, site)))
    return { verdict: "refuse" };
  if (!sites.length && limit !== "once" && !subject.alwaysAsks) return { verdict: "run", basis: "no site" };
  if (limit !== "once" && ruleFor(permissions, client)?.trusted) return { verdict: "run", basis: "trusted" };

  const grants = permissions.grants.filter((grant) => grant.client === client);
  const acts = !mayAct(grants, scope, subject);

  // The second question: whose data could reach a site that it isn't cleared for?
  const isCleared = (source: string, site: string): boolean =>
    source === site ||
    scope.crossings.some(([from, to]) => from === source && to === site) ||
    permissions.crossings.some((it) => it.client === client && it.from === source && it.to === site);
  function carriedTo(site: string): string[] {
    // A form takes along what its page holds, and a recipe what its other sites gave it, whatever the arguments.
    const read = subject.hasArguments || destinations.includes(site) ? [...scope.read, ...willRead] : [];
    return [...new Set([...sites, ...read])].filter((source) => !isCleared(source, site));
  }
  const carries = origin ? carriedTo(origin) : [];
  const onward = [...new Set([...sites, ...destinations])]
    .filter((site) => site !== origin)
    .map((to) => ({ to, carries: carriedTo(to) }))
    .filter((crossing) => crossing.carries.length);

  if (acts || carries.length || onward.length) {
    const choices = choicesFor(client, subject);
    return { verdict: "ask", acts, carries, ...(onward.length > 0 && { onward }), choices };
  }
  return { verdict: "run", basis: subject.readOnly && !isAlwaysAsked(subject) ? "read-only" : "granted" };
}
