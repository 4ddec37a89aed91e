import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { getTab } from "../../data/tabs/documents";
import { HubError } from "../../shared/calls/errors";
import { outcomeOf, textOf, withOutcome } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import { textResult } from "../../shared/calls/results";
import { whichRan } from "../../shared/calls/wording";
import { fileLinksOf } from "../../shared/files/link";
import { PERSON_ID } from "../../shared/policy/decide";
import { ERROR_KEY } from "../../shared/protocol/contract";
import { fillArguments, Unfillable, valueAt, valueOfResult } from "../../shared/recipes/placeholders";
import type { ToolStep } from "../../shared/recipes/recipe";
import { type Recipe, type RecipeStep, resultIndexOf, sitesOfRecipe, traitsOfStep } from "../../shared/recipes/recipe";
import { describeStep, describeStepPlainly } from "../../shared/recipes/sentences";
import { traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import { poll } from "../../shared/util/time";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { ToolContext } from "../hub/hub";
import type { CallContext, Target } from "../hub/source";
import { leavingAnyway } from "../page-actions/engine/leaving";
import { leavesChoice } from "../tools/choice";
import { reachSiteTool } from "../tools/site-tool";
import type { PlannedStep } from "../tools/steps";
import { stepsFailed, takeSteps } from "../tools/steps";
import { isVisible } from "../tools/tab-target";
import { callJudgingForm } from "./form-tool";
import { handOver } from "./hand-over";
import type { RecipeSecrets } from "./secrets";
import { expectsSignIn, hasSignInAddress, showsSignIn, signInAtSubmit, signInNeeded } from "./sign-in";
import { fileOfStep, withFilesOf } from "./step-files";
import { lacksItsValue, withInput } from "./steps";
import { RecipeTabs } from "./tabs";

const RETURN_MS = 3000;
const WAITING_NOTE_MS = 3000;
/** How a step fails on a page that isn't the one it was made for. */
const LOST: unknown[] = ["element_not_found", "timeout", "not_permitted"];

const leftItsSites = (site: string): HubError =>
  new HubError("not_permitted", `The tab went to ${site}, which the recipe doesn't name, so nothing was done there.`, {
    message: `The tab went to ${new URL(site).host}, which this recipe doesn't name. Nothing was done there. If you expect that site, add it to the recipe's sites.`,
  });

const onlyGoesTo = (step: RecipeStep): boolean => /^(opens|moves)$/.test(traitsOfStep(step)?.tab ?? "");

/** Whether a step fails, or is seen by the person, if the page isn't the right one. */
const needsPage = (step: RecipeStep): boolean => "ask" in step || !!step.origin || "ref" in step.arguments;

/**
 * Whether the first `count` steps hold the recipe's last action on a page, so that only a check or a reading is left.
 * That action may have saved in a way that isn't seen, as by a link or a WebSocket. Other steps say so themselves.
 */
function hasWorkedPageToEnd({ steps }: Recipe, count: number): boolean {
  const last = steps.findLastIndex(
    (step) => !traitsOfStep(step)?.reads && traitsOfStep(step)?.tab !== "closes" && !("tool" in step && step.optional),
  );
  return last < count && traitsOfStep(steps[last])?.tab === "page";
}

/** Goes on from a step, counted from 1, in the tab where an earlier try stopped. */
export const Resume = z.object({ step: z.int().min(1), tabId: z.int() });
export type Resume = z.infer<typeof Resume>;

/** What the last try that stopped had got from its steps. */
let lastStopped: { tabs: number[]; results: CallToolResult[] } | undefined;

/** Recipes of one site share its session, so each waits until it has all its sites to itself. */
async function withSites<Result>(
  [site, ...others]: string[],
  call: CallContext,
  run: () => Promise<Result>,
): Promise<Result> {
  if (!site) return run();
  // Progress keeps the call's time limit from running out.
  const waiting = setInterval(
    () => call.progress({ message: "Waiting for another recipe on this site." }),
    WAITING_NOTE_MS,
  );
  const whenFree = (): Promise<Result> => {
    clearInterval(waiting);
    return withSites(others, call, run);
  };
  return navigator.locks
    .request(`recipes on ${site}`, { signal: call.signal }, whenFree)
    .finally(() => clearInterval(waiting));
}

/** One run of a recipe. Each step is a call of its own on the one path, as the caller's. */
export class RecipeRun {
  readonly #tabs = new RecipeTabs((tabId) => this.context.call.caller.run?.tabs.add(tabId));
  /** The steps since the page was opened, as long as none has submitted anything. They can be taken again. */
  #repeatable?: ToolStep[];

  constructor(
    private readonly recipe: Recipe,
    private readonly input: JsonObject,
    private readonly secrets: RecipeSecrets,
    private readonly context: ToolContext,
    private readonly resume?: Resume,
  ) {}

  async all(): Promise<Answer> {
    const { recipe, input, resume } = this;
    const { call } = this.context;
    const kept = resume && lastStopped?.tabs.includes(resume.tabId) ? lastStopped : undefined;
    for (const id of resume ? [...(kept?.tabs ?? []), resume.tabId] : []) this.#tabs.enter(id);
    const planned = recipe.steps.map((step, index, all): PlannedStep => {
      if (lacksItsValue(step, input, recipe))
        return { what: describeStepPlainly(step), take: async () => textResult("It has no value to enter.") };
      const hasRun = index + 1 < (resume?.step ?? 0);
      return {
        isJudgedLater: onlyGoesTo(step) && all.slice(index + 1).some(needsPage),
        isOptional: "tool" in step && step.optional,
        what: describeStepPlainly(withInput(step, input)),
        take: async (earlier) => (hasRun ? (kept?.results[index] ?? { content: [] }) : this.#take(step, earlier)),
      };
    });
    const taken = await withSites(sitesOfRecipe(recipe).sort(), call, () => takeSteps(call, planned));
    const { results, failed, outcome } = taken;
    const tab = await this.#tabs.current();
    if (isVisible(tab, call)) outcome.tab = { tabId: tab.id, url: tab.url };
    if (!failed) return { value: withFilesOf(results, results[resultIndexOf(recipe)]), outcome };
    if (hasWorkedPageToEnd(recipe, results.length)) outcome.submitted = true;
    if (call.caller.client.id === PERSON_ID || call.caller.chat) lastStopped = { tabs: this.#tabs.all, results };
    throw stepsFailed(taken, this.#wordFailure(results.length, failed));
  }

  #wordFailure(ran: number, failed: CallToolResult): string {
    const sentences = this.recipe.steps.map(describeStep);
    return [
      `The recipe stopped at step ${ran + 1} of ${sentences.length}: ${sentences[ran]}`,
      `That step says: ${textOf(failed)}`,
      whichRan(ran),
      ...sentences.slice(0, ran).map((sentence, index) => `${index + 1}. ${sentence}`),
      `No later step ran.${this.#tabs.id === undefined ? "" : ` Its tab is ${this.#tabs.id}.`}`,
    ].join("\n");
  }

  #fill(step: ToolStep, earlier: CallToolResult[]): JsonObject {
    try {
      return fillArguments(step, ([root, ...path]) => {
        if (root === "input") return valueAt(this.input, path);
        const result = earlier[Number(path[0]) - 1];
        const file = path.length === 2 && path[1] === "file" && fileOfStep(earlier, Number(path[0]) - 1);
        if (file) return file;
        // A step that was passed over on resuming has no content.
        return result?.content.length || result?.structuredContent
          ? valueAt(valueOfResult(result), path.slice(1))
          : undefined;
      });
    } catch (error) {
      if (!(error instanceof Unfillable)) throw error;
      throw new HubError("page_error", error.message, {
        message: "An earlier step didn't give the value that it needs.",
      });
    }
  }

  #call(name: string, args: JsonObject, step?: ToolStep): Promise<CallToolResult> {
    const onAimed = (target: Target, redacted: unknown): void => {
      if (!step) return;
      const site = target.topOrigin ?? target.origin;
      if (this.#isOffLimits(step, site)) throw leftItsSites(site);
      this.secrets.learnFrom(step, redacted);
    };
    const steps = this.recipe.steps.filter((other) => "tool" in other);
    return this.context.call.step(name, args, {
      covered: sitesOfRecipe(this.recipe),
      isOfRecipe: true,
      isOptional: step?.optional,
      leavesChoice: step && leavesChoice(step, steps.slice(steps.indexOf(step) + 1)),
      onAimed,
    });
  }

  /** A client is asked about a site that the recipe doesn't name. By hand nobody is, so the recipe stops there. */
  #isOffLimits(step: ToolStep, site: string | undefined): site is string {
    const traits = traitsOfStep(step);
    if (this.context.call.caller.client.id !== PERSON_ID || traits?.tab !== "page" || traits.waits) return false;
    return !!site && !sitesOfRecipe(this.recipe).includes(site);
  }

  /** A sign-in passes through another site, so the tab gets a moment to come back. */
  async #checkSite(step: ToolStep): Promise<void> {
    const siteNow = async (): Promise<string | undefined> => webOriginOf((await this.#tabs.current())?.url);
    if (await poll(RETURN_MS, async () => !this.#isOffLimits(step, await siteNow()) || undefined)) return;
    const site = await siteNow();
    if (this.#isOffLimits(step, site)) throw leftItsSites(site);
  }

  /** Takes a step. At a sign-in page that the recipe doesn't expect, the person signs in and it is taken again. */
  async #take(step: RecipeStep, earlier: CallToolResult[]): Promise<CallToolResult> {
    if ("ask" in step) {
      this.#repeatable = undefined;
      return handOver(this.recipe, await this.#tabs.current(), { message: step.ask }, this.context);
    }
    const result = await this.#attempt(step, earlier).catch((error: unknown) => HubError.from(error).toResult());
    const outcome = outcomeOf(result);
    if (!(await this.#meetsSignIn(step, result))) return result;
    if (outcome.submitted) throw signInAtSubmit();
    // Nobody may be there, so a run pauses.
    if (this.context.call.caller.run) throw signInNeeded();
    const turn = { message: "Sign in, then Continue.", isSignIn: true } as const;
    await handOver(this.recipe, await this.#tabs.current(), turn, this.context);

    // Signing in often ends on another page, with the form empty.
    const [opening, ...since] = this.#repeatable?.filter((one) => one !== step) ?? [];
    const start = opening ?? (onlyGoesTo(step) && step.arguments.url ? step : undefined);
    let again = start && (await this.#goTo(this.#fill(start, earlier).url));
    for (const one of start === step ? [] : [...since, step]) {
      if (again && outcomeOf(again).status !== "done") throw signInNeeded();
      again = await this.#attempt(one, earlier);
      if (one.optional && one !== step) again = undefined;
    }
    if (!again || (await this.#meetsSignIn(step, again))) throw signInNeeded();
    return again;
  }

  async #meetsSignIn(step: ToolStep, result: CallToolResult): Promise<boolean> {
    const { status, navigation } = outcomeOf(result);
    const { steps } = this.recipe;
    const index = steps.indexOf(step);
    const isLost = status === "not_run" && !step.optional && LOST.includes(result._meta?.[ERROR_KEY]);
    if (!isLost && !navigation) return false;
    if (expectsSignIn(steps.slice(isLost ? index : index + 1)) || this.context.call.signal.aborted) return false;
    if (navigation?.status === 401) return true;
    // A page that has a sign-in box beside its content is known only by the element that isn't there.
    const wasSentThere = hasSignInAddress(navigation?.url) && !hasSignInAddress(String(step.arguments.url ?? ""));
    const meansTo = /\b(log|sign) ?(out|off|in|up)\b|^password\b|register/i.test(String(step.arguments.ref));
    const tab = await this.#tabs.current();
    return !!tab && (isLost || (wasSentThere && !meansTo)) && showsSignIn(tab);
  }

  async #attempt(step: ToolStep, earlier: CallToolResult[]): Promise<CallToolResult> {
    const args = this.#fill(step, earlier);
    if (step.origin) {
      this.#repeatable = undefined;
      return this.#callSiteTool(step.origin, step, args);
    }
    if (traitsOf(step.tool)?.tab === "opens") {
      const isBack = args.reuse === true && (await this.#tabs.returnTo(webOriginOf(String(args.url))));
      this.#repeatable = isBack ? undefined : [step];
      return isBack ? textResult("Went back to its tab.") : this.#open(args.url);
    }
    const result = await this.#act(step, args);
    const { status, link, newTab, submitted } = outcomeOf(result);
    if (submitted || link || newTab) this.#repeatable = undefined;
    else if (!this.#repeatable?.includes(step)) this.#repeatable?.push(step);
    if (link) return this.#open(link);
    if (status !== "not_run" && this.#tabs.id !== undefined) this.#tabs.enter(this.#tabs.id);
    if (newTab?.tabId !== undefined) this.#tabs.enter(newTab.tabId, true);
    return result;
  }

  async #act(step: ToolStep, args: JsonObject): Promise<CallToolResult> {
    // Without a tab of its own, an action would take whichever the person is looking at.
    if (this.#tabs.id === undefined) throw new HubError("unknown_tab", "The recipe has opened no tab.");
    await this.#checkSite(step);
    const result = await this.#call(step.tool, { ...args, tabId: this.#tabs.id }, step);
    const isLost = result.isError && outcomeOf(result).status === "not_run" && !step.optional;
    return isLost && !this.context.call.signal.aborted && (await this.#tabs.leaveIfWrong())
      ? this.#act(step, args)
      : result;
  }

  #goTo(url: unknown): Promise<CallToolResult> {
    return this.#call("navigate_page", { url, tabId: this.#tabs.id });
  }

  /** Takes a run's tab from where the last row left it to a freshly loaded page. */
  async #startOver(url: unknown): Promise<CallToolResult> {
    const tabId = this.#tabs.id as number;
    const from = (await getTab(tabId))?.url?.split("#")[0];
    return leavingAnyway(tabId, async () => {
      const result = await this.#goTo(url);
      // Going to a fragment of the same page loads nothing.
      const needsLoad = String(url).startsWith(`${from}#`) && !result.isError;
      return needsLoad ? this.#call("navigate_page", { type: "reload", tabId }) : result;
    });
  }

  async #open(url: unknown): Promise<CallToolResult> {
    const { tabs } = this.context.call.caller.run ?? {};
    const own = this.#tabs.id === undefined ? tabs?.own : undefined;
    if (own !== undefined) this.#tabs.enter(own);
    const result = await (own === undefined ? this.#call("open_page", { url }) : this.#startOver(url));
    const tabId = result.structuredContent?.tabId;
    if (typeof tabId === "number") this.#tabs.enter(tabId);
    if (typeof tabId === "number" || result.isError || fileLinksOf(result).length) return result;
    throw new HubError("page_error", textOf(result), { status: "stopped", message: "The page didn't stay open." });
  }

  async #callSiteTool(origin: string, step: ToolStep, args: JsonObject): Promise<CallToolResult> {
    const open = (url: string): Promise<CallToolResult> => this.#call("open_page", { url });
    const found = await reachSiteTool({ origin, name: step.tool }, await this.#tabs.current(), open, this.context.hub);
    if ("failure" in found) return found.failure;
    const result = await callJudgingForm(found, () => this.#call(found.address, args, step));
    const outcome = outcomeOf(result);
    return outcome.status === "done" && !Object(found.definition.annotations).readOnlyHint
      ? withOutcome(result, { ...outcome, submitted: true })
      : result;
  }
}
