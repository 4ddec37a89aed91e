import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { getTab } from "../../data/tabs/documents";
import { HubError } from "../../shared/calls/errors";
import { textOf } from "../../shared/calls/outcome";
import type { Answer } from "../../shared/calls/results";
import { textResult } from "../../shared/calls/results";
import { whichRan } from "../../shared/calls/wording";
import { PERSON_ID } from "../../shared/policy/decide";
import { fillArguments, Unfillable, valueAt, valueOfResult } from "../../shared/recipes/placeholders";
import type { ToolStep } from "../../shared/recipes/recipe";
import { type Recipe, type RecipeStep, sitesOfRecipe } from "../../shared/recipes/recipe";
import { describeStep, describeStepPlainly } from "../../shared/recipes/sentences";
import { traitsOf } from "../../shared/tools/traits";
import type { JsonObject } from "../../shared/util/json";
import { poll, unlessAborted } from "../../shared/util/time";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { ToolContext } from "../hub/hub";
import type { Target } from "../hub/source";
import { leavesChoice } from "../tools/choice";
import { stepsFailed, takeSteps } from "../tools/steps";
import { isVisible } from "../tools/tab-target";
import type { RecipeSecrets } from "./secrets";
import { withInput } from "./steps";

/** How long a page that the recipe opened gets to offer a tool. */
const OFFER_MS = 5000;
const RETURN_MS = 3000;

const leftItsSites = (site: string): HubError =>
  new HubError("not_permitted", `The tab went to ${site}, which the recipe doesn't name, so nothing was done there.`, {
    message: `The tab went to ${new URL(site).host}, which this recipe doesn't name. Nothing was done there. If you expect that site, add it to the recipe's sites.`,
  });

const onlyGoesTo = (step: RecipeStep): boolean =>
  "tool" in step && !step.origin && /^(opens|moves)$/.test(traitsOf(step.tool)?.tab ?? "");

/** Whether a step fails, or is seen by the person, if the page isn't the right one. */
const needsPage = (step: RecipeStep): boolean => "ask" in step || !!step.origin || "ref" in step.arguments;

/** One run of a recipe. Each step is a call of its own on the one path, as the caller's. */
export class RecipeRun {
  /** The tab that the recipe opened last. */
  #tabId?: number;

  constructor(
    private readonly recipe: Recipe,
    private readonly input: JsonObject,
    private readonly secrets: RecipeSecrets,
    private readonly context: ToolContext,
  ) {}

  /** Gives the last step's result. */
  async all(): Promise<Answer> {
    const planned = this.recipe.steps.map((step, index, all) => ({
      isJudgedLater: onlyGoesTo(step) && all.slice(index + 1).some(needsPage),
      what: describeStepPlainly(withInput(step, this.input)),
      take: (earlier: CallToolResult[]) => this.#take(step, earlier),
    }));
    const taken = await takeSteps(this.context.call, planned);
    const tab = await this.#ownTab();
    if (tab?.id !== undefined && isVisible(tab, this.context.call)) taken.outcome.tab = { tabId: tab.id, url: tab.url };
    if (taken.failed) throw stepsFailed(taken, this.#wordFailure(taken.results.length, taken.failed));
    return { value: taken.results.at(-1), outcome: taken.outcome };
  }

  #wordFailure(ran: number, failed: CallToolResult): string {
    const sentences = this.recipe.steps.map(describeStep);
    return [
      `The recipe stopped at step ${ran + 1} of ${sentences.length}: ${sentences[ran]}`,
      `That step says: ${textOf(failed)}`,
      whichRan(ran),
      ...sentences.slice(0, ran).map((sentence, index) => `${index + 1}. ${sentence}`),
      `No later step ran.${this.#tabId === undefined ? "" : ` Its tab is ${this.#tabId}.`}`,
    ].join("\n");
  }

  #fill(step: ToolStep, earlier: CallToolResult[]): JsonObject {
    try {
      return fillArguments(step, ([root, ...path]) => {
        if (root === "input") return valueAt(this.input, path);
        const result = earlier[Number(path[0]) - 1];
        return result && valueAt(valueOfResult(result), path.slice(1));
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
    const terms = { onAimed, leavesChoice: step && leavesChoice(step, steps.slice(steps.indexOf(step) + 1)) };
    return this.context.call.step(name, args, { covered: sitesOfRecipe(this.recipe), isOfRecipe: true, ...terms });
  }

  /** A client is asked about a site that the recipe doesn't name. By hand nobody is, so the recipe stops there. */
  #isOffLimits(step: ToolStep, site: string | undefined): site is string {
    const traits = step.origin ? undefined : traitsOf(step.tool);
    if (this.context.call.caller.client.id !== PERSON_ID || traits?.tab !== "page" || traits.waits) return false;
    return !!site && !sitesOfRecipe(this.recipe).includes(site);
  }

  /** A sign-in passes through another site, so the tab gets a moment to come back. */
  async #checkSite(step: ToolStep): Promise<void> {
    const siteNow = async (): Promise<string | undefined> => webOriginOf((await this.#ownTab())?.url);
    if (await poll(RETURN_MS, async () => !this.#isOffLimits(step, await siteNow()) || undefined)) return;
    const site = await siteNow();
    if (this.#isOffLimits(step, site)) throw leftItsSites(site);
  }

  async #take(step: RecipeStep, earlier: CallToolResult[]): Promise<CallToolResult> {
    if ("ask" in step) return this.#handOver(step.ask);
    const args = this.#fill(step, earlier);
    if (step.origin) return this.#callSiteTool(step.origin, step, args);
    if (traitsOf(step.tool)?.tab === "opens") return this.#open(args);
    // Without a tab of its own, an action would take whichever the person is looking at.
    if (this.#tabId === undefined) throw new HubError("unknown_tab", "The recipe has opened no tab.");
    await this.#checkSite(step);
    return this.#call(step.tool, { ...args, tabId: this.#tabId }, step);
  }

  async #open(args: JsonObject): Promise<CallToolResult> {
    const result = await this.#call("open_page", args);
    const tabId = result.structuredContent?.tabId;
    this.#tabId = typeof tabId === "number" ? tabId : undefined;
    if (this.#tabId !== undefined || result.isError) return result;
    throw new HubError("page_error", textOf(result), { status: "stopped", message: "The page didn't stay open." });
  }

  /** The hub's name for a site's tool, in that tab or in any. */
  #nameOf(origin: string, tool: string, tabId?: number): string | undefined {
    return this.context.hub.catalog
      .list("tool", (source) => source.origin === origin && !source.meta?.app)
      .find(({ item, source }) => item.name === tool && (tabId === undefined || source.place?.tabId === tabId))
      ?.address;
  }

  async #ownTab(): Promise<chrome.tabs.Tab | undefined> {
    return this.#tabId === undefined ? undefined : getTab(this.#tabId);
  }

  async #callSiteTool(origin: string, step: ToolStep, args: JsonObject): Promise<CallToolResult> {
    const { tool } = step;
    const { hub } = this.context;
    // The recipe's own page may offer the tool late, and another tab of the site may show another item.
    const waitMs = webOriginOf((await this.#ownTab())?.url) === origin ? OFFER_MS : 0;
    let name = await poll(waitMs, () => this.#nameOf(origin, tool, this.#tabId));
    if (!name) await hub.refresh();
    name ??= this.#nameOf(origin, tool);
    if (!name && webOriginOf(origin)) {
      const site = (await hub.rememberedSites()).find((other) => other.origin === origin);
      const url = site?.tools.find((other) => other.name === tool)?.url ?? `${origin}/`;
      const opened = await this.#call("open_page", { url });
      if (opened.isError) return opened;
      name = await poll(OFFER_MS, () => this.#nameOf(origin, tool));
    }
    if (!name) throw new HubError("unknown_tool", `${origin} offers no tool named ${tool} now.`);
    return this.#call(name, args, step);
  }

  async #handOver(message: string): Promise<CallToolResult> {
    const { hub, call } = this.context;
    const tab = await this.#ownTab();
    if (tab?.id !== undefined) {
      await chrome.tabs.update(tab.id, { active: true });
      await chrome.windows.update(tab.windowId, { focused: true });
    }
    call.signal.throwIfAborted();
    const { client } = call.caller;
    const origin = webOriginOf(tab?.url);
    const pending = hub.gate.approvals.ask({ kind: "turn", client, recipe: this.recipe.name, message, origin });
    call.progress({ person: true, message: "Waiting for the person to do their part." });
    const reply = await unlessAborted(call.signal, pending.reply).finally(pending.withdraw);
    call.progress({});
    if (reply?.choice === "once") return textResult("The person has done their part.");
    throw new HubError("denied", "The person didn't say to go on. Ask them what they want.", {
      message: "You didn't say to go on.",
    });
  }
}
