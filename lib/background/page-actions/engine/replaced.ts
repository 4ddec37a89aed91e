import { HubError } from "../../../shared/calls/errors";
import type { ToolContext } from "../../hub/hub";
import { topOf } from "./frames";
import { inPage } from "./in-page";
import { locate } from "./locate";
import type { ElementTarget } from "./target";

const MOST_LOOKS = 3;

/** The element that has taken the target's place, if it does just what the call was permitted for. */
async function successorOf(aim: ElementTarget, context: ToolContext): Promise<ElementTarget | undefined> {
  const at = aim.found();
  const { document, named } = at;
  if (!named || !(await inPage(document, "wasReplaced"))) return undefined;
  const now = await locate(topOf(document), named, context);
  if (now.document.documentId !== document.documentId) return undefined;
  const report = await inPage(document, "describe", now.ref, aim.activation);
  if (!report || JSON.stringify(report) !== JSON.stringify(at.report)) return undefined;
  return { ...aim, found: () => ({ ...at, ref: now.ref }) };
}

/** Runs `act` again where the page replaced its element before any input was sent. */
export async function followingReplacement<Result>(
  first: ElementTarget,
  context: ToolContext,
  act: (aim: ElementTarget) => Promise<Result>,
): Promise<Result> {
  let aim = first;
  for (let looks = 0; ; looks++) {
    try {
      return await act(aim);
    } catch (error) {
      const mayBeReplaced = error instanceof HubError && /^(stale_reference|page_error)$/.test(error.code);
      if (!mayBeReplaced || context.call.wasSent || looks === MOST_LOOKS) throw error;
      const successor = await successorOf(aim, context).catch(() => undefined);
      if (!successor) throw error;
      aim = successor;
    }
  }
}
