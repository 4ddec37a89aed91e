import type { Subject } from "../../shared/policy/decide";
import type { ToolContext } from "../hub/hub";
import type { Target } from "../hub/source";

/* Which sites a call may reach beyond the one that it was judged on. A step also has those of the call that it is in. */

const isCovered = (origin: string, { call }: ToolContext): boolean => !!call.asStep?.covered.includes(origin);

function runsUnasked(subject: Omit<Subject, "isBuiltIn" | "readOnly" | "risky">, context: ToolContext): boolean {
  const { gate } = context.hub;
  const { client, scope } = context.call.caller;
  const covered = isCovered(subject.origin, context) || undefined;
  const builtIn = { ...subject, covered, isBuiltIn: true, readOnly: false, risky: false };
  return gate.decide(client.id, gate.scopes.get(scope), builtIn).verdict === "run";
}

/** Whether the call could take a snapshot of that site without asking. */
export const mayRead = (origin: string, context: ToolContext): boolean =>
  runsUnasked({ origin, tool: "take_snapshot", onlyReads: true, hasArguments: false }, context);

/** Whether the call could click on that site without asking. */
export const mayAct = (origin: string, context: ToolContext): boolean =>
  runsUnasked({ origin, tool: "click", isPageAction: true, hasArguments: true }, context);

/** Where an action may follow a link or send a form to. Null for a client that is never asked. */
export function destinationsInReach({ origin, destinations = [] }: Target, context: ToolContext): string[] | null {
  const { hub, call } = context;
  if (hub.gate.isTrusted(call.caller.client.id)) return null;
  return [origin, ...destinations, ...(call.asStep?.covered ?? []).filter((site) => call.sees(site))];
}
