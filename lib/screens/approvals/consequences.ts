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

/** Which data could cross, and for how long each button allows that. */
export function crossingSentence(approvals: ApprovalGroup): string | undefined {
  const crossings = approvals
    .flatMap(({ origin, carries, onward = [] }) => [{ to: origin, carries }, ...onward])
    .filter(({ carries }) => carries.length);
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
    ? `among these sites${outside.length ? `, and to them from ${listOfSites(outside)},` : ""}`
    : `from ${named(sources)} to ${named(targets)}`;
  const choices = choicesOf(approvals);
  const answer = choices.length > 1 ? "Any Allow" : "Allowing this";
  const forGood = choices.includes("always") ? " (Always allow: for good)" : "";
  return `${answer} lets data go ${route} for the rest of this ${scopeOf(first)}${forGood}.`;
}
