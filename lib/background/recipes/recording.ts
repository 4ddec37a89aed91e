import { CURRENT, loadRecording, recordings } from "../../data/recipes/recording";
import { WEB_PAGES } from "../../shared/protocol/content-scripts";
import type { RecorderHost, RecorderReply, Recording } from "../../shared/protocol/recording";
import { type Done, Recorded, RecordingCommand } from "../../shared/protocol/recording";
import { valuesIn, withEvent } from "../../shared/recipes/recorded";
import { messageOf } from "../../shared/util/errors";
import { lazy } from "../../shared/util/lazy";
import { within } from "../../shared/util/time";
import { webOriginOf } from "../../shared/util/web-tabs";

const SCRIPTS = [
  { id: "recorder", js: ["recorder.js"], world: "ISOLATED" },
  { id: "recorder-dialogs", js: ["dialogs.js"], world: "MAIN" },
] as const;
/** A tab that opens later than this after an action wasn't opened by it. */
const OPENING_MS = 10_000;
const FINISH_MS = 3000;

type Tab = Recording["tabs"][number];

async function inject(tabId: number): Promise<void> {
  for (const { js, world } of SCRIPTS)
    await chrome.scripting.executeScript({
      target: { tabId, allFrames: true },
      files: [...js],
      world,
      injectImmediately: true,
    });
}

const unregister = (): Promise<void> =>
  chrome.scripting.unregisterContentScripts({ ids: SCRIPTS.map(({ id }) => id) }).catch(() => {});

/** The recording's tab that a message comes from. A tab that the last action opened joins it. */
function tabOf(recording: Recording, event: Recorded, { tab, frameId }: chrome.runtime.MessageSender): Tab | undefined {
  const known = recording.tabs.find(({ id }) => id === tab?.id);
  if (known || event.recorded !== "page" || frameId || tab?.id === undefined) return known;
  // Chrome names no opener for a pop-up in a window of its own.
  const isOpened = tab.openerTabId ? tab.openerTabId === recording.tabs.at(-1)?.id : event.hasOpener;
  const last = recording.events.at(-1)?.recorded ?? "";
  if (!isOpened || !/^(click|key|dialog)$/.test(last) || Date.now() - recording.actedAt > OPENING_MS) return undefined;
  recording.tabs.push({ id: tab.id, url: event.url });
  return recording.tabs.at(-1);
}

function add(recording: Recording, event: Done, origin: string, tab = recording.tabs.at(-1)): void {
  // Steps go back to a tab by closing those that it opened.
  for (; recording.tabs.at(-1) !== tab; recording.tabs.pop()) recording.events.push({ recorded: "close", origin });
  recording.events = withEvent(recording.events, { ...event, origin });
}

function hear(recording: Recording, event: Recorded, sender: chrome.runtime.MessageSender): RecorderReply {
  const tab = tabOf(recording, event, sender);
  const { origin = "", frameId } = sender;
  if (!tab) return false;
  if (event.recorded === "acting")
    Object.assign(recording, { before: event.before, actedAt: Date.now(), shown: undefined });
  else if (event.recorded === "shown") {
    if (tab === recording.tabs.at(-1)) recording.shown = event;
  } else if (event.recorded === "closing") {
    if (!frameId && tab !== recording.tabs[0]) recording.tabs = recording.tabs.filter((other) => other !== tab);
  } else if (event.recorded === "leaving") tab.wasLedOn ||= !frameId;
  else if (event.recorded !== "page") add(recording, event, origin, tab);
  else if (!frameId) {
    if (event.isByHand && !tab.wasLedOn && event.url !== tab.url)
      add(recording, { recorded: "visit", url: event.url }, origin, tab);
    Object.assign(tab, { url: event.url, wasLedOn: false });
  }
  // The page looks for these values in what is clicked next. A choice from a fixed list names no record, so it is left out.
  return valuesIn(recording.events.filter((one) => one.origin === origin && !("about" in one && one.about.choices)));
}

/** Keeps the recording that a screen starts, also while no screen is open. */
export function serveRecording(): void {
  const state = lazy(async () => ({ current: await loadRecording() }));
  // A page that comes back from Chrome's cache gets no registered script.
  async function onUpdated(tabId: number, { status }: chrome.tabs.OnUpdatedInfo): Promise<void> {
    if (status === "complete" && (await state()).current?.tabs.some(({ id }) => id === tabId))
      await inject(tabId).catch(() => {});
  }

  async function stop(): Promise<Recording | undefined> {
    const held = await state();
    const func = (): unknown => (globalThis as RecorderHost).tabwireRecorder?.finish();
    const finishing = (held.current?.tabs ?? []).map(({ id: tabId }) =>
      chrome.scripting.executeScript({ target: { tabId, allFrames: true }, func, injectImmediately: true }),
    );
    await within(FINISH_MS, Promise.allSettled(finishing));
    const { current } = held;
    held.current = undefined;
    recordings.remove(CURRENT);
    chrome.tabs.onUpdated.removeListener(onUpdated);
    await unregister();
    return current;
  }

  async function obey(command: RecordingCommand): Promise<Recording | undefined> {
    if (command.recording === "stop") return stop();
    const held = await state();
    if (command.recording === "add") {
      if (held.current) add(held.current, command.event, webOriginOf(held.current.tabs.at(-1)?.url) ?? "");
    } else {
      if (held.current) throw new Error("A recording is under way. Stop that first.");
      const { tabId, url, into } = command;
      held.current = { url, into, tabs: [{ id: tabId, url }], events: [], actedAt: 0, before: "" };
      try {
        await unregister();
        // Only a registered script is in the next page before the first click. In other tabs it ends itself at once.
        const everywhere = {
          matches: WEB_PAGES,
          allFrames: true,
          runAt: "document_start",
          persistAcrossSessions: false,
        } as const;
        await chrome.scripting.registerContentScripts(
          SCRIPTS.map((script) => ({ ...script, ...everywhere, js: [...script.js] })),
        );
        await inject(tabId);
      } catch (error) {
        await stop();
        throw new Error(`Tabwire can't record on that page. ${messageOf(error)}`);
      }
      chrome.tabs.onUpdated.addListener(onUpdated);
    }
    if (held.current) await recordings.put(CURRENT, held.current);
  }

  async function take(event: Recorded, sender: chrome.runtime.MessageSender): Promise<RecorderReply> {
    const { current } = await state();
    const reply = !!current && hear(current, event, sender);
    if (!current || !reply) return false;
    chrome.tabs.onUpdated.addListener(onUpdated);
    void recordings.put(CURRENT, current);
    return reply;
  }

  chrome.runtime.onMessage.addListener((message, sender, answer) => {
    const isOwnPage = sender.origin === location.origin;
    const command = isOwnPage ? RecordingCommand.safeParse(message).data : undefined;
    const event = isOwnPage ? undefined : Recorded.safeParse(message).data;
    if (command)
      obey(command).then(
        (ended) => answer({ ended }),
        (error) => answer({ problem: messageOf(error) }),
      );
    else if (event) void take(event, sender).then(answer);
    return !!(command || event);
  });
}
