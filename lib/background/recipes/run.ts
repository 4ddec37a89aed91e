import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { getTab } from "../../data/tabs/documents";
import { HubError } from "../../shared/calls/errors";
import { textResult } from "../../shared/calls/results";
import { ERROR_KEY, type ErrorCode, STEP_KEY } from "../../shared/protocol/contract";
import { fillArguments, type Path, Unfillable, valueAt, valueOfResult } from "../../shared/recipes/placeholders";
import { stepStarted, whichRan } from "../../shared/recipes/progress";
import { type Recipe, type RecipeStep, sitesOfRecipe } from "../../shared/recipes/recipe";
import { describeStep } from "../../shared/recipes/sentences";
import type { JsonObject } from "../../shared/util/json";
import { poll } from "../../shared/util/time";
import { textOf } from "../page-actions/tools/run-steps";
import { webOriginOf } from "../tools/tab-target";
import type { ToolContext } from "../tools/tool";

/** How long a page that the recipe opened gets to offer a tool. */
const OFFER_MS = 5000;
/** Callers take these codes to mean that nothing ran, which is untrue once a step has. */
const NOTHING_RAN: unknown[] = ["invalid_arguments", "invalid_schema", "unknown_tool"];

/** One run of a recipe. Each step is a call of its own on the one path, as the caller's. */
export class RecipeRun {
  readonly #results: CallToolResult[] = [];
  /** The tab that the recipe opened last. */
  #tabId?: number;

  constructor(
    private readonly recipe: Recipe,
    private readonly input: JsonObject,
    private readonly context: ToolContext,
  ) {}

  async all(): Promise<CallToolResult | undefined> {
    const { call } = this.context;
    const { steps } = this.recipe;
    // A stop has to be reported here, where it is known which steps ran.
    call.onStop = undefined;
    call.isRecipe = true;
    for (const [index, step] of steps.entries()) {
      call.progress({ progress: index, total: steps.length, message: stepStarted(index + 1, steps.length) });
      const result = await this.#take(step).catch((error: unknown) =>
        (error instanceof Unfillable ? new HubError("page_error", error.message) : HubError.from(error)).toResult(),
      );
      if (result.isError) throw this.#failure(step, result);
      this.#results.push(result);
    }
    return this.#results.at(-1);
  }

  #failure(step: RecipeStep, result: CallToolResult): HubError {
    const { steps } = this.recipe;
    const ran = this.#results.length;
    const lines = [
      `The recipe stopped at step ${ran + 1} of ${steps.length}: ${describeStep(step)}`,
      `That step says: ${textOf(result)}`,
      whichRan(ran),
      ...steps.slice(0, ran).map((done, index) => `${index + 1}. ${describeStep(done)}`),
      `No later step ran.${this.#tabId === undefined ? "" : ` Its tab is ${this.#tabId}.`}`,
    ];
    const own = result._meta?.[ERROR_KEY] as ErrorCode | undefined;
    const code = !own || (ran && NOTHING_RAN.includes(own)) ? "page_error" : own;
    return new HubError(code, lines.join("\n"), { [STEP_KEY]: ran + 1 });
  }

  readonly #lookUp = ([root, ...path]: Path): unknown => {
    if (root === "input") return valueAt(this.input, path);
    const result = this.#results[Number(path[0]) - 1];
    return result && valueAt(valueOfResult(result), path.slice(1));
  };

  #call(name: string, args: JsonObject): Promise<CallToolResult> {
    return this.context.call.step(name, args, sitesOfRecipe(this.recipe));
  }

  async #take(step: RecipeStep): Promise<CallToolResult> {
    if ("ask" in step) return this.#handOver(step.ask);
    const args = fillArguments(step, this.#lookUp);
    if (step.origin) return this.#callSiteTool(step.origin, step.tool, args);
    if (step.tool === "open_page") return this.#open(args);
    // Without a tab of its own, an action would take whichever the person is looking at.
    if (this.#tabId === undefined) throw new HubError("unknown_tab", "The recipe has opened no tab.");
    return this.#call(step.tool, { ...args, tabId: this.#tabId });
  }

  async #open(args: JsonObject): Promise<CallToolResult> {
    const result = await this.#call("open_page", args);
    const tabId = result.structuredContent?.tabId;
    this.#tabId = typeof tabId === "number" ? tabId : undefined;
    return this.#tabId === undefined ? { ...result, isError: true } : result;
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

  async #callSiteTool(origin: string, tool: string, args: JsonObject): Promise<CallToolResult> {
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
    return this.#call(name, args);
  }

  async #handOver(message: string): Promise<CallToolResult> {
    const { hub, call } = this.context;
    const tab = await this.#ownTab();
    if (tab?.id !== undefined) {
      await chrome.tabs.update(tab.id, { active: true });
      await chrome.windows.update(tab.windowId, { focused: true });
    }
    if (call.stopped) throw call.stopped;
    const { client } = call.caller;
    const origin = webOriginOf(tab?.url);
    const pending = hub.gate.approvals.ask({ kind: "turn", client, recipe: this.recipe.name, message, origin });
    call.onStop = pending.withdraw;
    call.progress({ person: true, message: "Waiting for the person to do their part." });
    const reply = await pending.reply;
    if (call.stopped) throw call.stopped;
    call.progress({});
    if (reply?.choice === "once") return textResult("The person has done their part.");
    throw new HubError("denied", "The person didn't say to go on. Ask them what they want.");
  }
}
