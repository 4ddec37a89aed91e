import type { Locator } from "../../../shared/protocol/recording";
import type { Path } from "../../../shared/recipes/placeholders";
import { leavesOf } from "../../../shared/recipes/placeholders";
import { traitsOfStep } from "../../../shared/recipes/recipe";
import { fold } from "../../../shared/search/words";
import { TRAITS } from "../../../shared/tools/traits";
import type { Slot } from "../draft";
import type { Done } from "./done";
import { argumentsOf } from "./done";

/** A shorter value, such as 1, is in many results by chance. */
const DISTINCTIVE = 4;
/** A word with a digit, such as an amount or an order's number, without the punctuation around it. */
const FIGURE = /([^\s("“]*\d(?:[^\s)"”]*[\p{L}\d%])?)/u;

/** A place in an earlier step's result. */
export interface Link {
  from: Done;
  path: Path;
}

/** Where a value that the chat entered came from. */
export interface Source {
  /** The value as fixed text and links, where a recipe can get it again. */
  parts?: (string | Link)[];
  /** The step that showed it to the model. */
  seenIn?: Done;
}

/** Names the element that shows just this value in a tab, if the tab is still on that page. */
export type LocateValue = (tab: { id: number; url: string }, value: string) => Promise<Locator | undefined>;

/** Whether `value` is whole words of `text`. 24 isn't in 124 or 24.50. */
export function mentions(text: string, value: unknown): boolean {
  const [first = "", ...rest] = fold(text).split(fold(String(value)));
  return rest.some((after, at) => !/([a-z\d]|\d[.,])$/.test(rest[at - 1] ?? first) && !/^([a-z\d]|[.,]\d)/.test(after));
}

function linksTo(value: unknown, earlier: Done[]): Link[] {
  return earlier.flatMap((from) => {
    // An element that is named by its own text is gone once that text changes.
    if (traitsOfStep(from.step) && mentions(String(argumentsOf(from).ref ?? ""), value)) return [];
    return [...leavesOf(from.result)].flatMap(([path, leaf]) =>
      String(leaf) === String(value) && !path.some((part) => /[.{}]/.test(part)) ? [{ from, path }] : [],
    );
  });
}

/** Where in an earlier result an argument came from. A member with the argument's name counts first. */
function linkFor({ path, value }: Slot, earlier: Done[]): Link | undefined {
  const found = linksTo(value, earlier);
  const isNamed = (link: Link): unknown =>
    link.path.length
      ? fold(path.at(-1) ?? "").endsWith(fold(link.path.at(-1) ?? ""))
      : traitsOfStep(link.from.step)?.givesValue;
  return found.findLast(isNamed) ?? (String(value).length >= DISTINCTIVE ? found.at(-1) : undefined);
}

/** In the last result that has it. A cart of one thing has its total in that line too, so the outermost counts. */
function linkForFigure(figure: string, earlier: Done[]): Link | undefined {
  const found = linksTo(figure, earlier);
  const [first, second] = found
    .filter(({ from }) => from === found.at(-1)?.from)
    .sort((a, b) => a.path.length - b.path.length);
  return first?.path.length === second?.path.length ? undefined : first;
}

/** The download that a step uploads. By its name alone, tomorrow's run would take today's file, if exports are dated. */
function linkForFile(done: Done, { path, value }: Slot, earlier: Done[]): Link | undefined {
  if (traitsOfStep(done.step) !== TRAITS.upload_file || path[0] !== "name") return undefined;
  const downloader = earlier.findLast(({ outcome }) => outcome?.download === value);
  if (!downloader) return undefined;
  // A download that came during a wait is that of the action before it.
  const upTo = earlier.slice(0, earlier.indexOf(downloader) + 1);
  const from = upTo.findLast(({ step, onlyLooks }) => !onlyLooks && !traitsOfStep(step)?.waits);
  return from && { from, path: ["file"] };
}

/** Traces the values that a chat entered, and adds a step to `all` for each that a page has to be read for. */
export class Tracer {
  constructor(
    private readonly all: Done[],
    private readonly request: string,
    private readonly locate: LocateValue,
  ) {}

  async sourceOf(done: Done, slot: Slot, isEntered: boolean): Promise<Source> {
    const { value } = slot;
    const isAsked = mentions(this.request, value);
    const earlier = this.#before(done);
    const link =
      linkForFile(done, slot, earlier) ?? (isAsked && typeof value !== "number" ? undefined : linkFor(slot, earlier));
    if (link) return { parts: [link] };
    // Nearly any page has a 1 somewhere, if only in its pager.
    if (isAsked || !isEntered || String(value).length < 2) return {};
    const read = await this.#read(done, String(value));
    if (read) return { parts: [read] };

    const pieces = String(value).split(FIGURE);
    const figures = pieces.filter((piece, at) => at % 2 && piece.length > 1 && !mentions(this.request, piece));
    const parts: Source["parts"] = [];
    for (const piece of pieces) parts.push(...(figures.includes(piece) ? await this.#figure(done, piece) : [piece]));
    if (figures.length && parts.filter((part) => typeof part !== "string").length === figures.length) return { parts };
    // A figure that no page showed was worked out, as a sum is.
    const elsewhere = this.#before(done).findLast((one) => one.onlyLooks && this.#isElsewhere(one, done));
    const showing = [value, ...figures].map((one) => this.#showing(done, String(one))).find(Boolean);
    return { seenIn: showing ?? (figures.length ? elsewhere : undefined) };
  }

  #before(done: Done): Done[] {
    return this.all.slice(0, this.all.indexOf(done));
  }

  #isElsewhere({ shown }: Done, done: Done): boolean {
    return !!shown && shown.origin !== (done.origin ?? Object(done.step).origin);
  }

  /** The form's own site shows its choices and its other records, so there only a typed text of some length counts. */
  #showing(done: Done, value: string): Done | undefined {
    const showing = this.#before(done).filter(({ shown }) => shown && mentions(shown.text, value));
    const isTyped = /^(textbox|searchbox|spinbutton)\b/.test(String(argumentsOf(done).ref));
    const elsewhere = showing.findLast((one) => this.#isElsewhere(one, done));
    return elsewhere ?? (isTyped && value.length >= DISTINCTIVE ? showing.at(-1) : undefined);
  }

  async #read(done: Done, value: string): Promise<Link | undefined> {
    const look = this.#showing(done, value);
    const { tabId, shown } = look ?? {};
    if (!look || tabId === undefined || !shown?.url) return undefined;
    const locator = await this.locate({ id: tabId, url: shown.url }, value);
    if (!locator) return undefined;
    const step = { tool: "read_text", arguments: { ...locator } };
    const from = { step, tabId, url: shown.url, origin: shown.origin, result: value, onlyLooks: true };
    this.all.splice(this.all.indexOf(look) + 1, 0, from);
    return { from, path: [] };
  }

  /** A result has 178 where the model wrote $178. */
  async #figure(done: Done, figure: string): Promise<(string | Link)[]> {
    const [, sign = "", amount = ""] = /^(\p{Sc}?)(.*)$/u.exec(figure) ?? [];
    const elsewhere = this.#before(done).filter((one) => this.#isElsewhere(one, done));
    for (const [before, value] of new Map([
      ["", figure],
      [sign, amount],
    ])) {
      const link = linkForFigure(value, elsewhere) ?? (await this.#read(done, value));
      if (link) return [before, link];
    }
    return [figure];
  }
}
