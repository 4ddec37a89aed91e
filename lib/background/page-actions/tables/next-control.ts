import type { TableView } from "../../../shared/protocol/tables";
import type { ToolContext } from "../../hub/hub";
import type { TabTarget } from "../../tools/tab-target";
import type { PageDocument } from "../engine/in-page";
import { reportListeners } from "../engine/listeners";
import { perform } from "../engine/perform";
import { aimAtElement } from "../engine/target";
import type { TabWork } from "../engine/work";
import { clickSomehow } from "../input/mouse";
import type { Unread } from "./extent";

/** Such as `link "2"` or `button "Go to page 2"`, but not `button "Load 20 more"`. */
const PAGE_NUMBER = /^([a-z]+ "(?:\D*(?:page|seite|p[aá]gina) )?)(\d+)"$/i;

const withoutNumbers = (ref = ""): string => ref.replace(/\d+/g, "");

/** The control that shows more of a table, which each page draws anew. */
export class NextControl {
  /** What may find it, the surest first. */
  #names: string[];

  constructor(
    given: string,
    private readonly work: TabWork,
    private readonly context: ToolContext,
  ) {
    this.#names = [given];
  }

  /** Its reference, unless it is gone or switched off. */
  async find(document: PageDocument, { pager }: TableView): Promise<string | undefined> {
    const { work } = this;
    const { session } = work;
    // This loads the reader, which the table's script asks for references.
    await work.ask(document, "owns", "");
    if (session) await work.step(() => reportListeners(session, document).catch(() => {}));
    // "Load 20 more" ends as "Load 7 more".
    const isRenamed = this.#names.some((name) => withoutNumbers(name) === withoutNumbers(pager.next));
    for (const name of [...this.#names, ...(isRenamed && pager.next ? [pager.next] : [])]) {
      const found = await work.ask(document, "nextControl", name);
      if (found) return found.isDisabled ? undefined : found.ref;
    }
    return undefined;
  }

  /** Clicks it as `click` would, but only where that stays on the site and needs no approval of its own. */
  async press(ref: string, { tabId, origin, limit }: TabTarget): Promise<Unread | undefined> {
    const { context } = this;
    const request = { tool: "read_table", verb: "Click", tabId, place: { ref }, activation: "click" } as const;
    const aim = await aimAtElement(request, context);
    const { element, name } = aim.found().report;
    if (aim.origin !== origin || aim.destinations?.length) return { why: `“${name}” leads to another site.` };
    if (aim.alwaysAsks) return { why: `“${name}” would send a form that is always asked about.` };
    const [, start, number] = PAGE_NUMBER.exec(element) ?? [];
    this.#names = number ? [`${start}${Number(number) + 1}"`] : [ref, element];
    const { outcome } = await perform({ ...aim, limit }, context, {
      did: "Clicked",
      hasFallback: true,
      act: clickSomehow,
    });
    if (outcome.dialog) return { why: "The page opened a dialog." };
    if (outcome.newTab) return { why: `“${name}” opened another tab.` };
    const hasFailed = outcome.status !== "done" && outcome.status !== "pending";
    return hasFailed ? { why: `The next page didn't load. ${outcome.message ?? ""}`.trim() } : undefined;
  }
}
