import { getTab } from "../../data/tabs/documents";
import type { RecipeStep } from "../../shared/recipes/recipe";
import { traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import type { Target } from "../hub/permit";
import type { CallContext } from "../hub/source";
import { inPage, type PageDocument } from "../page-actions/engine/in-page";
import { isReference } from "../page-actions/engine/locate";
import { ToolReply } from "../tools/tool";

/** A click on a link to a new tab answers with advice, and has done nothing. */
const UNFOLLOWED_LINK = /^The [^\n]* opens a new tab, which a click can't do\./;

/** The call as a recipe's step. References become names. Secrets and points are left to the person. */
async function repeatable(tool: string, given: JsonObject, target: Target): Promise<RecipeStep> {
  const { tabId: _tabId, ...args } = given;
  const { verb = tool, element = "page" } = target.act ?? {};
  const byHand = { ask: `${verb} the ${element}, and leave the rest to the recipe.`.slice(0, 500) };
  const holdsSecret = target.secrets?.some((name) => name in args);
  if (holdsSecret || "x" in args || [args.from, args.to].some((end) => typeof end === "object")) return byHand;
  for (const key of ["ref", "from", "to"]) {
    const ref = args[key];
    if (typeof ref !== "string" || !isReference(ref)) continue;
    // A call on an element is aimed at that element's document.
    const found = await inPage(target as Target & PageDocument, "locator", ref).catch(() => null);
    if (!found || (found.near && key !== "ref")) return byHand;
    Object.assign(args, { [key]: found.ref }, found.near && { near: found.near });
  }
  return { tool, arguments: args };
}

/** Runs a chat's call, and notes it as a step for "Save as a tool". The element is named first, as it may then go. */
export async function notingStep(
  tool: string,
  args: JsonObject,
  target: Target,
  call: CallContext,
  run: () => unknown,
): Promise<unknown> {
  if (!traitsOf(tool)?.step || tool.startsWith("take_")) return run();
  const tabId = target.tabId ?? (target as { tab?: { id: number } }).tab?.id;
  const [step, tab] = await Promise.all([
    repeatable(tool, args, target),
    tabId === undefined ? undefined : getTab(tabId),
  ]);
  if (call.stopped) throw call.stopped;
  const value = await run();
  const said = value instanceof ToolReply ? value.value : value;
  if (typeof said !== "string" || !UNFOLLOWED_LINK.test(said))
    call.trail.push({ step, tabId, url: tab?.url, origin: target.origin });
  return value;
}
