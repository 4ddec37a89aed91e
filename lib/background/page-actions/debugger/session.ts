import { sessionTable } from "../../../data/storage/session";
import { settings } from "../../../data/storage/settings";
import { getTab } from "../../../data/tabs/documents";
import { CutOff, HubError } from "../../../shared/calls/errors";
import { PERSON_WAIT_MS } from "../../../shared/protocol/limits";
import { messageOf } from "../../../shared/util/errors";
import type { JsonObject } from "../../../shared/util/json";
import { lazy } from "../../../shared/util/lazy";
import { within } from "../../../shared/util/time";
import { webOriginOf } from "../../../shared/util/web-tabs";
import type { Dialog } from "../../tools/dialogs";
import { openDialogs } from "../../tools/dialogs";

const IDLE_MS = 30_000;
const SETUP_MS = 2000;
const SWEEP_ALARM = "detach the debugger";

/** `child` is the session of a frame that runs in another process. */
export type DebuggerListener = (method: string, params: JsonObject, child?: string) => void;

/** Which tabs are attached, and whether a mouse button is down there, for a later worker to undo. */
const attached = sessionTable<{ isDragging: boolean }>("debugger");
const cancellation = sessionTable<true>("debugger-cancelled");
const sessions = new Map<number, TabSession>();
let isCancelled = false;

export const CANCELLED_ON_BAR = "You pressed Cancel on Chrome's bar.";

export const cancelledByPerson = (): HubError =>
  new CutOff(
    "denied",
    "The person pressed Cancel on Chrome's bar to stop Tabwire working in their tabs. Ask them how to go on.",
    { message: CANCELLED_ON_BAR },
  );

export const OTHER_EXTENSION =
  "another extension, such as a password manager, has a frame in the page, and Chrome allows no debugger until that has gone";

const FORBIDDEN = "the policy of the person's organization forbids it in this browser";

/** For a call that can't do without the debugger. `reason` is what `attach` gave. */
export function noDebugger(message: string, reason?: string): HubError {
  const forbidden = "Your organization's policy for Chrome forbids the debugger that this needs. Ask your IT team.";
  return new HubError("debugger_unavailable", message, reason === FORBIDDEN ? { message: forbidden } : {});
}

/** Chrome has taken the debugger away, and the page is still there. */
export class DebuggerDisplaced extends CutOff {
  constructor() {
    super("debugger_unavailable", `This needs Chrome's debugger, but ${OTHER_EXTENSION}.`, {
      message: "Another extension, such as a password manager, has a menu open in the page. Close it, and try again.",
    });
  }
}

export const isOtherExtensionsDoing = (error: unknown): boolean => messageOf(error).includes("different extension");

async function letGo(target: chrome.debugger.Debuggee): Promise<void> {
  const send = (method: string, params?: JsonObject): Promise<unknown> =>
    within(SETUP_MS, chrome.debugger.sendCommand(target, method, params));
  await send("Input.cancelDragging");
  // Off the page, so that it completes no click and no drop.
  await send("Input.dispatchMouseEvent", { type: "mouseReleased", button: "left", x: -1, y: -1 });
}

/** Chrome's debugger on one tab. It makes the page visible and focused, wherever the tab is. */
export class TabSession {
  /** Why the debugger is no longer attached. */
  ended?: HubError;
  /** Chrome gives a tab's target and its top frame the same ID. */
  mainFrameId?: string;
  /** Present once Chrome has detached it, and settled when `ended` says why. */
  ending?: Promise<void>;
  /** While a tab of Tabwire's own is being left, its page's questions are answered at once. */
  isBeingLeft = false;
  readonly children = new Set<string>();
  readonly listeners = new Set<DebuggerListener>();
  readonly ready: Promise<void>;
  #users = 0;
  #idle?: ReturnType<typeof setTimeout>;

  constructor(readonly tabId: number) {
    this.ready = this.#attach();
  }

  send<Result = JsonObject>(method: string, params?: object, child?: string): Promise<Result> {
    const target = { tabId: this.tabId, sessionId: child };
    return chrome.debugger.sendCommand(target, method, params as JsonObject) as Promise<Result>;
  }

  async #attach(): Promise<void> {
    await detachLeftovers();
    await attached.put(String(this.tabId), { isDragging: false });
    void chrome.alarms.create(SWEEP_ALARM, { periodInMinutes: 0.5 });
    await chrome.debugger.attach({ tabId: this.tabId }, "1.3");
    this.mainFrameId = (await chrome.debugger.getTargets()).find(({ tabId }) => tabId === this.tabId)?.id;
    // A busy page answers late, and the action that follows says so.
    await within(SETUP_MS, this.#setUp());
  }

  #setUp(child?: string): Promise<unknown> {
    const commands: [string, object?][] = [
      ["Emulation.setFocusEmulationEnabled", { enabled: true }],
      ["Page.enable"],
      ["Network.enable", { maxTotalBufferSize: 10_000_000 }],
      [
        "Target.setAutoAttach",
        { autoAttach: true, waitForDebuggerOnStart: false, flatten: true, filter: [{ type: "iframe" }] },
      ],
    ];
    // In a tab that is out of sight, Chromium 156 drops to a frame a second at the first repaint, and answers only
    // every other screenshot. A tiny screencast keeps its frames coming.
    if (!child)
      commands.push(["Page.startScreencast", { format: "jpeg", maxWidth: 8, maxHeight: 8, everyNthFrame: 30 }]);
    return Promise.allSettled(commands.map(([method, params]) => this.send(method, params, child)));
  }

  hear(method: string, params: JsonObject, child?: string): void {
    if (method === "Page.screencastFrame")
      this.send("Page.screencastFrameAck", { sessionId: params.sessionId }).catch(() => {});
    if (method === "Page.javascriptDialogOpening" && this.isBeingLeft && params.type === "beforeunload") {
      this.send("Page.handleJavaScriptDialog", { accept: true }).catch(() => {});
      return;
    }
    if (method === "Page.javascriptDialogOpening") openDialogs.set(this.tabId, params as unknown as Dialog);
    if (method === "Page.javascriptDialogClosed") {
      openDialogs.delete(this.tabId);
      this.#detachWhenIdle();
    }
    if (method === "Target.attachedToTarget") {
      this.children.add(String(params.sessionId));
      void this.#setUp(String(params.sessionId));
    }
    if (method === "Target.detachedFromTarget") this.children.delete(String(params.sessionId));
    for (const listener of [...this.listeners]) listener(method, params, child);
  }

  /** Keeps the debugger attached until the returned function is called. */
  use(): () => void {
    this.#users++;
    clearTimeout(this.#idle);
    return () => {
      this.#users--;
      this.#detachWhenIdle();
    };
  }

  /** Only a debugger that saw a dialog open can answer it, and an approval for that may take minutes. */
  #detachWhenIdle(): void {
    clearTimeout(this.#idle);
    if (!this.#users && !this.ended)
      this.#idle = setTimeout(() => this.detach(), openDialogs.has(this.tabId) ? PERSON_WAIT_MS : IDLE_MS);
  }

  async setDragging(isDragging: boolean): Promise<void> {
    if (!this.ended) await attached.put(String(this.tabId), { isDragging });
  }

  letGo(): Promise<void> {
    return letGo({ tabId: this.tabId });
  }

  detach(reason: HubError = new CutOff("debugger_unavailable", "Tabwire let go of the tab.")): void {
    this.end(reason);
    chrome.debugger.detach({ tabId: this.tabId }).catch(() => {});
  }

  end(reason: HubError): void {
    if (this.ended) return;
    this.ended = reason;
    clearTimeout(this.#idle);
    sessions.delete(this.tabId);
    openDialogs.delete(this.tabId);
    attached.remove(String(this.tabId));
    if (!sessions.size) void chrome.alarms.clear(SWEEP_ALARM);
    this.hear("ended", {});
  }
}

/** Chrome keeps the debugger attached when the worker stops. The alarm sees to it that another worker starts. */
const detachLeftovers = lazy(async (): Promise<void> => {
  const [tabs, cancelled] = await Promise.all([attached.load(), cancellation.load()]);
  isCancelled ||= cancelled.size > 0;
  for (const [key, { isDragging }] of tabs) {
    const target = { tabId: Number(key) };
    if (isDragging) await letGo(target);
    await chrome.debugger.detach(target).catch(() => {});
    attached.remove(key);
  }
});

/** Chrome gives the same reason for a tab that has closed and for another extension's frame, until it is asked again. */
async function whyDetached(tabId: number): Promise<HubError> {
  const isDisplaced = await chrome.debugger
    .attach({ tabId }, "1.3")
    .then(() => within(SETUP_MS, chrome.debugger.detach({ tabId })).then(() => true), isOtherExtensionsDoing);
  const tab = await getTab(tabId);
  if (isDisplaced && !tab?.discarded && webOriginOf(tab?.pendingUrl ?? tab?.url)) return new DebuggerDisplaced();
  return new CutOff("tab_closed", "The tab was closed, or went to a page that Chrome keeps extensions out of.");
}

function onDetach({ tabId = -1 }: chrome.debugger.Debuggee, reason: string): void {
  const byPerson = reason === "canceled_by_user";
  if (byPerson) {
    isCancelled = true;
    void cancellation.put("bar", true);
  }
  const session = sessions.get(tabId);
  if (byPerson) session?.end(cancelledByPerson());
  else if (session) session.ending = whyDetached(tabId).then((why) => session.end(why));
}

export function listenToDebugger(): void {
  chrome.debugger.onEvent.addListener(({ tabId = -1, sessionId }, method, params) =>
    sessions.get(tabId)?.hear(method, (params ?? {}) as JsonObject, sessionId),
  );
  chrome.debugger.onDetach.addListener(onDetach);
  chrome.alarms.onAlarm.addListener(({ name }) => {
    if (name === SWEEP_ALARM && !sessions.size) void chrome.alarms.clear(SWEEP_ALARM);
  });
  settings.subscribe(() => {
    if (!settings.get().value.realInput) for (const session of sessions.values()) session.detach();
  });
  void detachLeftovers();
}

export const sessionOf = (tabId: number): TabSession | undefined => sessions.get(tabId);

/** Whether the person has pressed Cancel on Chrome's bar, and has allowed no action since. */
export const wasCancelled = (): Promise<boolean> => detachLeftovers().then(() => isCancelled);

export function forgetCancellation(): void {
  isCancelled = false;
  cancellation.remove("bar");
}

/** Only for a call that was permitted. Gives the reason, as the end of a sentence, if there can be no session. */
export async function attach(tabId: number): Promise<TabSession | string> {
  if (!settings.get().value.realInput) return "real input is switched off in Tabwire's options";
  if (await wasCancelled()) return "the person has cancelled Chrome's debugger";
  await sessions.get(tabId)?.ending;
  const session = sessions.get(tabId) ?? new TabSession(tabId);
  sessions.set(tabId, session);
  try {
    await session.ready;
    return session;
  } catch (error) {
    session.detach();
    if (isOtherExtensionsDoing(error)) return OTHER_EXTENSION;
    // Such as "Host access is restricted by policy."
    if (/\bpolicy\b/.test(messageOf(error))) return FORBIDDEN;
    return `Chrome refused its debugger for this tab (${messageOf(error)})`;
  }
}

/** Attaches where that is possible, until the tab has been left alone. */
export async function attachForNow(tabId: number): Promise<void> {
  const session = await attach(tabId);
  const release = typeof session === "string" ? undefined : session.use();
  release?.();
}
