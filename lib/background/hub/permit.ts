import { CutOff, HubError } from "../../shared/calls/errors";
import type { Status } from "../../shared/calls/outcome";
import {
  type Basis,
  type Decision,
  reachOf,
  reasonToAlwaysAsk,
  type Subject,
  sitesOf,
} from "../../shared/policy/decide";
import type { CallApproval } from "../../shared/protocol/control";
import type { JsonObject } from "../../shared/util/json";
import { unlessAborted } from "../../shared/util/time";
import type { Caller } from "./client";
import type { Hub } from "./hub";
import type { CallContext, Target } from "./source";

export type PermitReason = Basis | "allowed once" | "allowed for now" | "always allowed";

const PERMITS = {
  once: "allowed once",
  now: "allowed for now",
  always: "always allowed",
  rest: "allowed once",
} as const;

export const revoked = (): HubError =>
  new HubError(
    "not_permitted",
    "The person hasn't given this client access to that site, so nothing ran. Don't try again.",
  );

export const accessRevoked = (): HubError =>
  new CutOff("not_permitted", "The person took back this client's access while the call ran.", {
    message: "You took back its access.",
  });

export const stepsRevoked = (): HubError =>
  new CutOff("not_permitted", "The person took back the permission for these steps. Ask them how to go on.", {
    message: "You took back the permission for these steps.",
  });

/** Names no site, and quotes nothing of the page. */
export const leadsToHidden = (effect: string, status?: Status): HubError =>
  new HubError(
    "not_permitted",
    `This leads to a site that is hidden from this client, so ${effect}. Don't try again or look for another way there.`,
    { status, message: "It leads to a site that this program may not use." },
  );

const refused = ({ origin }: Target, call: CallContext): HubError =>
  call.sees(origin) ? leadsToHidden("nothing ran") : revoked();

export const voided = (): HubError =>
  new HubError(
    "approval_void",
    "The page changed while the person was being asked, so nothing ran. List the tools again, and call again if that still makes sense.",
  );

const denied = (isSilence: boolean): HubError =>
  new HubError(
    "denied",
    `The person ${isSilence ? "didn't answer the request to allow" : "denied"} this call, so nothing ran. Don't repeat it or look for another way to do it. Tell them what you meant to do, and ask how to go on.`,
    isSilence ? { message: "It waited ten minutes for your approval." } : {},
  );

/** A page without tools is not in the catalog, so only Chrome tells when it moves on, closes or ends a dialog. */
function onTabChange(tabId: number, listener: () => void): () => void {
  const onRemoved = (id: number): unknown => id === tabId && listener();
  const onUpdated = (id: number, { status, url }: chrome.tabs.OnUpdatedInfo): unknown =>
    id === tabId && (status || url) && listener();
  const onEvent = (source: chrome.debugger.Debuggee, method: string): unknown =>
    source.tabId === tabId && method === "Page.javascriptDialogClosed" && listener();
  chrome.tabs.onRemoved.addListener(onRemoved);
  chrome.tabs.onUpdated.addListener(onUpdated);
  chrome.debugger.onEvent.addListener(onEvent);
  return () => {
    chrome.tabs.onRemoved.removeListener(onRemoved);
    chrome.tabs.onUpdated.removeListener(onUpdated);
    chrome.debugger.onEvent.removeListener(onEvent);
  };
}

/** Waits for the person. If the permissions or the page change meanwhile, the approval is withdrawn and decided anew. */
async function askPerson(
  hub: Hub,
  caller: Caller,
  target: Target,
  args: JsonObject,
  call: CallContext,
  decideNow: () => Decision,
): Promise<PermitReason> {
  const { gate, catalog } = hub;
  const { origin, url, tool, title, description, isBuiltIn, risky, destinations } = target;
  const { sites, act, steps, startsRun, isPageAction } = target;
  const { alwaysAsks } = subjectOf(target, caller);
  const reason = caller.run && !caller.run.isSchedule && !target.limit ? reasonToAlwaysAsk(target) : undefined;
  for (;;) {
    call.signal.throwIfAborted();
    if (!(await target.isUnchanged())) throw voided();
    const decision = decideNow();
    if (decision.verdict === "run") return decision.basis;
    if (decision.verdict === "refuse") throw refused(target, call);
    call.signal.throwIfAborted();

    const { verdict: _ask, ...question } = decision;
    const shown: Omit<CallApproval, "id" | "expiresAt"> = {
      kind: "call",
      client: caller.client,
      chat: caller.chat,
      // The person is shown what a file is, and never its bytes.
      arguments: act?.file ? { ...args, base64: undefined } : args,
      origin,
      url,
      tool,
      title,
      description,
      isBuiltIn,
      onlyReads: reachOf(target) === "read",
      risky,
      destinations,
      sites,
      act,
      steps,
      isPageAction,
      alwaysAsks,
      startsRun,
      inRun: caller.run?.place,
      ...question,
      choices: reason ? [...question.choices, "rest"] : question.choices,
    };
    const pending = gate.approvals.ask(shown);
    const review = async (): Promise<void> => {
      if (JSON.stringify(decideNow()) !== JSON.stringify(decision) || !(await target.isUnchanged())) pending.withdraw();
    };
    const stopReviewing = [gate.onChange(review), catalog.onChange((source) => source.origin === origin && review())];
    if (target.tabId !== undefined) stopReviewing.push(onTabChange(target.tabId, review));
    const reply = await unlessAborted(call.signal, pending.reply).finally(() => {
      pending.withdraw();
      for (const stop of stopReviewing) stop();
    });
    if (!reply) continue;
    const choice = reply.choice === "rest" ? "once" : reply.choice;
    if (choice !== "once" && choice !== "now" && choice !== "always") throw denied(choice === "silence");
    if (reply.choice === "rest" && reason) caller.run?.allowed.push(reason);

    await target.sync?.();
    if (!(await target.isUnchanged())) throw voided();
    const kept = await gate.remember(caller.scope, target, decision, choice);
    if (!(await target.isUnchanged())) throw voided();
    return PERMITS[kept];
  }
}

/**
 * The chat may read the tab in sight, and those that the person has mentioned while they show the same site.
 * Such a read tells the page nothing, so its arguments carry no data there. A run's approval covers its rows.
 * Leaving a tab out outweighs whatever was allowed on its site.
 */
function subjectOf(target: Target, { mentioned = [], tabsLeftOut = [], run }: Caller): Subject {
  if (run && sitesOf(target).every((site) => run.sites.includes(site)))
    return { ...target, covered: true, isAllowedForRun: run.allowed.includes(reasonToAlwaysAsk(target) ?? "") };
  if (!target.covered && tabsLeftOut.some((tabId) => tabId === target.tabId))
    return { ...target, limit: "once", alwaysAsks: target.alwaysAsks ?? "You left this tab out of the chat." };
  const isMentioned = mentioned.some(({ tabId, origin }) => tabId === target.tabId && origin === target.origin);
  return target.onlyReads && (target.readOnly || isMentioned)
    ? { ...target, readOnly: true, hasArguments: false }
    : target;
}

/** Gives the decision on a call as the permissions stand at any later moment. */
export function deciderOf({ gate }: Hub, caller: Caller, target: Target): () => Decision {
  // What the client reads after making this call can't be in its arguments.
  const { read } = gate.scopes.get(caller.scope);
  const subject = subjectOf(target, caller);
  return () => gate.decide(caller.client.id, { ...gate.scopes.get(caller.scope), read }, subject);
}

/** Says on what ground a call may run, or throws why it may not. It is a promise only when the person is asked. */
export function permit(
  hub: Hub,
  caller: Caller,
  target: Target,
  args: JsonObject,
  call: CallContext,
  onAsk: () => void,
): PermitReason | Promise<PermitReason> {
  const decideNow = deciderOf(hub, caller, target);
  const decision = decideNow();
  if (decision.verdict === "run") return decision.basis;
  if (decision.verdict === "refuse") throw refused(target, call);
  onAsk();
  const stopShowing = target.whileAsking?.();
  return askPerson(hub, caller, target, args, call, decideNow).finally(stopShowing);
}
