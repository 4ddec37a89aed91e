import type { DialogReport } from "../../../shared/protocol/dialogs";
import { DIALOG_EVENT } from "../../../shared/protocol/dialogs";
import type { PointerHost, Recorded, RecorderHost, RecorderReply } from "../../../shared/protocol/recording";
import { shorten } from "../../../shared/util/format";
import { parseJson } from "../../../shared/util/json";
import { isSecretField } from "../../../shared/util/secrets";
import { within } from "../../../shared/util/time";
import { NAME_LENGTH } from "../reader/names";
import type { Recorder } from "./events";
import { leftToPerson, NO_SECRETS } from "./events";
import { listenToPerson } from "./listening";
import { recordMouse } from "./mouse";
import { PageWatch } from "./page-watch";
import { recordTyping } from "./typing";

const ANSWER_MS = 2000;

/** The page's own world tells of these, so a page can forge one. That only adds a step that the person sees. */
function recordDialogs({ send }: Recorder, signal: AbortSignal): void {
  function hear(event: Event): void {
    const { kind, message, answer }: Partial<DialogReport> = Object(parseJson(String((event as CustomEvent).detail)));
    const label = shorten(String(message), NAME_LENGTH);
    const value = kind === "prompt" && typeof answer === "string" ? answer : undefined;
    if (kind === "close") send({ recorded: "closing" });
    else if (value !== undefined && isSecretField({ names: [label], value }))
      send(leftToPerson(label, `Answer the page's question: “${label}”`, NO_SECRETS));
    else send({ recorded: "dialog", accepts: answer !== false && answer !== null, label, value });
  }
  // A frame's report comes on its own window, where its own copy of this script hears it.
  addEventListener(DIALOG_EVENT, hear, { signal });
  signal.addEventListener("abort", () => dispatchEvent(new Event(`${DIALOG_EVENT}:stop`)));
}

function recordPages({ send }: Recorder, signal: AbortSignal): void {
  const arrive = (isByHand: boolean): void =>
    send({ recorded: "page", isByHand, url: location.href, hasOpener: !!opener });
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  arrive(entry?.type === "back_forward" || !document.referrer);
  addEventListener("pageshow", ({ isTrusted, persisted }) => isTrusted && persisted && arrive(true), { signal });
  // Only a navigation that the page starts fires this event, and one from the address bar doesn't.
  window.navigation?.addEventListener(
    "navigate",
    ({ isTrusted, navigationType, destination }) => {
      if (!isTrusted || (navigationType === "traverse") !== destination.sameDocument) return;
      // Back in an app that draws its own pages is a step, and a page that the app goes to isn't.
      send(destination.sameDocument ? { recorded: "visit", url: destination.url } : { recorded: "leaving" });
    },
    { signal },
  );
}

/** Tells the worker what the person does in this document, until the recording ends. */
export function startRecorder(): void {
  const host: RecorderHost & PointerHost = globalThis;
  if (host.tabwireRecorder?.signal.aborted === false) return;
  const stop = new AbortController();
  const { signal } = stop;
  let sent: Promise<unknown> = Promise.resolve();
  function send(event: Recorded | undefined): void {
    if (!event || signal.aborted) return;
    sent = chrome.runtime.sendMessage(event).then(
      (reply: RecorderReply | undefined) => (reply ? Object.assign(recorder, { values: reply }) : stop.abort()),
      () => stop.abort(),
    );
  }
  // A frame of its parent's origin is heard from there.
  const idle = frameElement ? AbortSignal.abort() : signal;
  const listen = listenToPerson(idle);
  const isPointing = (): boolean => host.tabwirePointer?.pointing?.signal.aborted === false;
  const recorder: Recorder = {
    on: (type, listener) => listen(type, (event, target) => isPointing() || listener(event, target)),
    page: new PageWatch(send, idle),
    send,
    values: [],
    unsent: new Set(),
    actions: 0,
  };
  host.tabwireRecorder = {
    signal,
    async finish() {
      for (const flush of recorder.unsent) flush();
      if (!frameElement) recorder.page.report();
      await within(ANSWER_MS, sent);
      stop.abort();
    },
  };
  recordMouse(recorder, signal);
  recordTyping(recorder);
  recordDialogs(recorder, signal);
  recordPages(recorder, signal);
}
