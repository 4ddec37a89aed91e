import type { Step } from "../../shared/protocol/control";
import type { Recipe, RecipeStep } from "../../shared/recipes/recipe";
import type { Issue } from "../../shared/schema/issues";
import { closePage } from "../page-actions/tools/close-page";
import { PAGE_ACTIONS } from "../page-actions/tools/list";
import { navigatePage } from "../page-actions/tools/navigate-page";
import { openPage } from "../page-actions/tools/open-page";
import type { BuiltInTool } from "../tools/tool";

const actionNamed = (tool: string): BuiltInTool | undefined =>
  [openPage, navigatePage, closePage, ...PAGE_ACTIONS].find(({ name }) => name === tool);

/** What each action itself finds wrong with its arguments. */
export const argumentIssues = ({ steps }: Recipe): Issue[] =>
  steps.flatMap((step, index) => {
    const issues = "ask" in step || step.origin ? [] : (actionNamed(step.tool)?.check(step.arguments) ?? []);
    return issues.map(({ path, message }) => ({ path: ["steps", String(index), "arguments", ...path], message }));
  });

/** A step as an approval shows it. */
export function showStep(step: RecipeStep): Step {
  if ("ask" in step) return { verb: "Hand the tab to you", arguments: { message: step.ask } };
  const { origin, tool, arguments: args } = step;
  if (origin) return { verb: "Use", element: tool, origin, arguments: args };
  const element = typeof args.ref === "string" ? args.ref : undefined;
  return { verb: actionNamed(tool)?.title ?? tool, element, arguments: args };
}
