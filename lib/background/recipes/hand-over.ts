import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { HubError } from "../../shared/calls/errors";
import { withOutcome } from "../../shared/calls/outcome";
import { textResult } from "../../shared/calls/results";
import type { TurnApproval } from "../../shared/protocol/control";
import type { Recipe } from "../../shared/recipes/recipe";
import { unlessAborted } from "../../shared/util/time";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { ToolContext } from "../hub/hub";

/** Shows the person the tab, and waits until they say to go on. */
export async function handOver(
  { name, title }: Recipe,
  tab: chrome.tabs.Tab | undefined,
  turn: Pick<TurnApproval, "message" | "isSignIn">,
  { hub, call }: ToolContext,
): Promise<CallToolResult> {
  if (tab?.id !== undefined) {
    await chrome.tabs.update(tab.id, { active: true });
    await chrome.windows.update(tab.windowId, { focused: true });
  }
  call.signal.throwIfAborted();
  const { client } = call.caller;
  const origin = webOriginOf(tab?.url);
  const pending = hub.gate.approvals.ask({ kind: "turn", client, recipe: title || name, origin, ...turn });
  call.progress({ person: true, message: "Waiting for the person to do their part." });
  const reply = await unlessAborted(call.signal, pending.reply).finally(pending.withdraw);
  call.progress({});
  // They may have saved something themselves.
  if (reply?.choice === "once")
    return withOutcome(textResult("The person has done their part."), { status: "done", submitted: true });
  throw new HubError("denied", "The person didn't say to go on. Ask them what they want.", {
    message: "You didn't say to go on.",
  });
}
