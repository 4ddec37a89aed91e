import type { Outcome } from "../../protocol/reader";
import { askAbout } from "./reader-link";
import { aimAtTab, type TabTarget } from "./tab-target";
import type { Context } from "./tool";

/** A reference means nothing to the person, so the approval gets the element's role and name. */
export async function aimAtElement(
  tool: "click" | "fill",
  { ref, tabId }: { ref: string; tabId?: number },
  context: Context,
): Promise<TabTarget & Outcome> {
  const aim = await aimAtTab(tabId, context, { tool, readOnly: false, hasArguments: true, limit: "now" });
  const outcome = await askAbout(aim, "describe", ref);
  return { ...aim, ...outcome, description: `${tool === "click" ? "Clicks" : "Fills in"} the ${outcome.element}.` };
}
