import { HubError, NOT_RUN } from "../../../shared/calls/errors";
import type { ElementReport, Obstacle } from "../../../shared/protocol/acting";
import { plainName } from "../../../shared/recipes/sentences";
import type { ToolContext } from "../../hub/hub";
import { DebuggerDisplaced } from "../debugger/session";
import type { Method, PageApi, Returned } from "./in-page";
import { isObstacle } from "./in-page";
import type { Located } from "./locate";
import type { TabWork } from "./work";

/** How long a page gets to react, if it doesn't at once. */
export const REACTION_MS = 300;

/** One action on one element, as its tool sees it. */
export class Action {
  patienceMs = REACTION_MS;
  /** Nothing in the page could react, so it isn't waited for. */
  isInert = false;
  hasAnsweredChooser = false;
  /** More for the reply. */
  readonly notes: string[] = [];

  constructor(
    readonly work: TabWork,
    readonly at: Located & { report: ElementReport },
    readonly context: ToolContext,
  ) {}

  /** `isUntouched` says that the page has got no input, or that the actor kept it from the page's handlers. */
  giveUp({ obstacle, advice, plainly = obstacle }: Obstacle, isUntouched = !this.context.call.wasSent): never {
    const { element } = this.at.report;
    const lead = isUntouched ? `Nothing was done to the ${element}.` : `Tabwire stopped working the ${element}.`;
    const message = `Tabwire can't use ${plainName(element)}. ${plainly}`;
    const text = [lead, obstacle, advice].filter(Boolean).join(" ");
    throw new HubError("page_error", text, { message, ...(isUntouched && NOT_RUN) });
  }

  /** Uses real input, and a script where there is no debugger or Chrome takes it away. Some input may have come by then. */
  async byInputOrScript(byInput: () => Promise<unknown>, byScript: () => Promise<unknown>): Promise<void> {
    try {
      if (this.work.session) {
        await byInput();
        return;
      }
    } catch (error) {
      if (!(error instanceof DebuggerDisplaced)) throw error;
    }
    const note = `It was done by script, which some pages ignore, since ${this.work.whyNoDebugger}.`;
    if (!this.notes.includes(note)) this.notes.push(note);
    await byScript();
  }

  /** Asks the element's document, and fails the action at an obstacle. */
  async ask<Name extends Method>(
    method: Name,
    ...args: Parameters<PageApi[Name]>
  ): Promise<Exclude<Returned<Name>, Obstacle>> {
    const { wasSent } = this.context.call;
    const answer = await this.work.ask(this.at.document, method, ...args);
    return isObstacle(answer) ? this.giveUp(answer, !wasSent) : (answer as Exclude<Returned<Name>, Obstacle>);
  }
}
