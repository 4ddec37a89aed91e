import { loadRecording, recordings } from "../../data/recipes/recording";
import type { Recording, RecordingCommand } from "../../shared/protocol/recording";
import { valuesIn } from "../../shared/recipes/recorded";
import { messageOf } from "../../shared/util/errors";
import { coalesced, createStore } from "../../shared/util/store";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { OpenTab } from "../client/tabs";
import type { Draft } from "./draft";
import { editing } from "./editing";
import { draftOfRecording, withRecorded } from "./from-recording";
import { pointAt } from "./pointing";

/** Where **Record more** puts its steps. */
interface Into {
  draft: Draft;
  index: number;
}

export const recording = createStore<{ current?: Recording; problem?: string }>({});

const refresh = coalesced(async () => recording.update({ current: await loadRecording() }));
recordings.onChange(refresh);
void refresh();

/** Sends a command to the worker, and shows why if it fails. */
async function command(message: RecordingCommand): Promise<{ ended?: Recording; problem?: string }> {
  recording.update({ problem: undefined });
  const reply = await chrome.runtime.sendMessage(message).catch((error) => ({ problem: messageOf(error) }));
  recording.update({ problem: reply?.problem });
  await refresh();
  return reply ?? {};
}

/** Resolves to whether it has started. */
async function start(tab: Pick<OpenTab, "id" | "url"> | undefined, into?: Into): Promise<boolean> {
  if (tab && webOriginOf(tab.url))
    return !(await command({ recording: "start", tabId: tab.id, url: tab.url, into })).problem;
  recording.update({ problem: "Go to the web page where the task starts, and try again." });
  return false;
}

export async function recordOrSayWhy(tab: OpenTab | undefined): Promise<void> {
  await start(tab);
}

/** Records steps that go before the one at `index`. The editor gives way to the recording, and comes back with them. */
export async function recordMore(
  draft: Draft,
  index: number,
  tab: Pick<OpenTab, "id" | "url"> | undefined,
): Promise<void> {
  if (!(await start(tab, { draft, index }))) throw new Error(recording.get().problem);
}

/** Ends the recording, and opens the editor with its steps. */
export async function stopRecording(): Promise<void> {
  const { ended } = await command({ recording: "stop" });
  const into = ended?.into as Into | undefined;
  if (ended) editing.update({ draft: into ? withRecorded(into.draft, into.index, ended) : draftOfRecording(ended) });
}

export async function cancelRecording(): Promise<void> {
  await command({ recording: "stop" });
}

/** Lets the person point at a value, which a step then reads. */
export async function recordReading({ tabs, events }: Recording, signal: AbortSignal): Promise<void> {
  const tab = tabs.at(-1);
  if (!tab) return;
  const entered = valuesIn(events.filter(({ origin }) => origin === webOriginOf(tab.url)));
  const pointed = await pointAt(tab.id, "Click the value that the recipe should read.", signal, { entered });
  if (pointed) await command({ recording: "add", event: { recorded: "read", at: pointed, value: pointed.text } });
}
