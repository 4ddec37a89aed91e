import { noteArrival } from "../../client/app-arrivals";
import { openTabs } from "../../client/tabs";
import { needsDownload } from "../../models/prompt-api";
import type { Chat } from "../format";
import { callsOf } from "../format";

/** "This tab" stays the one that the person asked from, wherever they look while they wait. */
export function askedTabOf({ messages }: Chat): number | undefined {
  const { tabs, active } = openTabs().get();
  const asked = messages.findLast((message) => message.kind === "user")?.tab?.tabId;
  return asked !== undefined && tabs.has(asked) ? asked : active?.id;
}

/** Chrome downloads its own model only for a page that the person has just used, which the offscreen document never is. */
export async function needsThePanel(): Promise<boolean> {
  // The panel is first drawn without the providers.
  const { savedModel } = await import("../../models/settings");
  return needsDownload(await savedModel());
}

/** Lets the apps start whose results the offscreen document has stored since `before`. */
export function noteNewResults(before: Chat, after: Chat): void {
  for (const [index, message] of after.messages.entries()) {
    const old = before.messages[index];
    const known = old?.id === message.id ? callsOf(old) : [];
    for (const [at, { result }] of callsOf(message).entries()) if (result && !known[at]?.result) noteArrival(result);
  }
}
