import { type Choice, sitesOf } from "../../shared/policy/decide";
import { type CallApproval, REQUEST_SITES_TOOL } from "../../shared/protocol/control";
import { identify, listOfSites } from "./wording";

/** Approvals that are answered as one. */
export type ApprovalGroup = [CallApproval, ...CallApproval[]];

export const isRequest = ({ isBuiltIn, tool }: CallApproval): boolean => !!isBuiltIn && tool === REQUEST_SITES_TOOL;

/** The answers that fit them all. Always allow is for one tool. */
export function choicesOf([first, ...others]: ApprovalGroup): Choice[] {
  const fits = (choice: Choice, { choices, tool, isBuiltIn }: CallApproval): boolean =>
    choices.includes(choice) && (choice !== "always" || (tool === first.tool && isBuiltIn === first.isBuiltIn));
  return first.choices.filter((choice) => others.every((other) => fits(choice, other)));
}

export function labelOf(choice: Choice, approval: CallApproval): string {
  if (choice === "rest") return "Allow for the rest";
  if (choice !== "now") return choice === "once" ? "Allow once" : "Always allow";
  if (isRequest(approval)) return "Allow";
  return sitesOf(approval).length > 1 ? "Allow on these sites" : "Allow on this site";
}

function scopeOf({ client }: CallApproval): string {
  const { kind } = identify(client.id, client.name);
  return kind === "chat" || kind === "app" ? kind : "connection";
}

const crossingsOf = (approvals: ApprovalGroup): { to: string; carries: string[] }[] =>
  approvals
    .flatMap(({ origin, carries, onward = [] }) => [{ to: origin, carries }, ...onward])
    .filter(({ carries }) => carries.length);

/** What Always allow would cover, where that is offered. */
export function alwaysSentence(approvals: ApprovalGroup): string | undefined {
  if (!choicesOf(approvals).includes("always")) return undefined;
  const covered = [
    approvals.some(({ acts }) => acts) && "this one tool there",
    crossingsOf(approvals).length > 0 && "sending that information",
  ];
  return `“Always allow” covers ${covered.filter(Boolean).join(" and ")}, until you take it back in the options.`;
}

/** What allowing on the site would cover, where that is offered. */
export function reachSentence(approvals: ApprovalGroup): string | undefined {
  const [first] = approvals;
  if (first.choices.includes("rest")) return "“Allow for the rest” allows this for the run's other rows too.";
  if (!choicesOf(approvals).includes("now")) return undefined;
  const lets = `“${labelOf("now", first)}” lets this ${scopeOf(first)}`;
  return approvals.every(({ onlyReads }) => onlyReads)
    ? `${lets} read what you see there, but not act.`
    : `${lets} read and act there as you. A click can buy or delete.`;
}

/** Which data could cross, and for how long an answer allows that. */
export function crossingSentence(approvals: ApprovalGroup): string | undefined {
  const crossings = crossingsOf(approvals);
  if (!crossings.length) return undefined;
  const [first] = approvals;
  const sites = sitesOf(first);
  const sources = [...new Set(crossings.flatMap(({ carries }) => carries))];
  const targets = [...new Set(crossings.map(({ to }) => to))];
  const outside = sources.filter((source) => !sites.includes(source));
  const isAmongSites = sites.length > 1 && targets.every((to) => sites.includes(to));
  // The heading has just named it.
  const named = (origins: string[]): string =>
    listOfSites(origins.map((origin) => (sites.length === 1 && origin === sites[0] ? "this site" : origin)));
  const route = isAmongSites
    ? `between these sites${outside.length ? `, and to them from ${listOfSites(outside)}` : ""}`
    : `from ${named(sources)} to ${named(targets)}`;
  const evenOnce = choicesOf(approvals).includes("once") ? ", even once" : "";
  return `This may send information ${route}. If you allow it${evenOnce}, this ${scopeOf(first)} can keep doing so.`;
}
