import { outcomeOf } from "../../../shared/calls/outcome";
import type { Traits } from "../../../shared/tools/traits";
import { traitsOf } from "../../../shared/tools/traits";
import { shorten } from "../../../shared/util/format";
import { resultText } from "../calls/outcome";
import type { Call } from "../format";

const KEPT_CHARACTERS = 400;

type Shown = Traits["shows"];

function placeOf({ arguments: args, result }: Call): { tabId: unknown; url?: string } {
  return (result && outcomeOf(result).tab) ?? { tabId: args.tabId };
}

const shownBy = (tool: unknown): Shown => traitsOf(String(tool))?.shows;

/** The arguments of each tool in a call that shows the page in that way: the call itself, or its steps. */
function usesOf({ name, arguments: args }: Call, shown: Shown): Call["arguments"][] {
  if (!traitsOf(name)?.runsSteps || !Array.isArray(args.steps)) return shownBy(name) === shown ? [args] : [];
  return args.steps.filter((step) => shownBy(step?.tool) === shown).map((step) => Object(step.arguments));
}

const partOf = ({ page = 1, query, ref }: Call["arguments"]): string => JSON.stringify([page, query, ref]);
const isWhole = ({ query, ref }: Call["arguments"]): boolean => !query && !ref;

/** Whether a call's result shows how a page looked. Steps that failed still give the replies of those that ran. */
export function showsPage({ name, origin, result }: Call): boolean {
  const { shows, runsSteps } = traitsOf(name) ?? {};
  return !origin && !!result && (!result.isError || !!runsSteps) && !!shows && shows !== "text";
}

/** Whether `later` shows anew what `earlier` showed. Both must show a page. */
export function replaces(later: Call, earlier: Call): boolean {
  const [now, then] = [placeOf(later), placeOf(earlier)];
  // A call that names no tab is about the one that the person asked from.
  const isSameTab =
    now.tabId && then.tabId ? now.tabId === then.tabId : later.arguments.tabId === earlier.arguments.tabId;
  if (!isSameTab || later.result?.isError) return false;
  const snapshots = usesOf(later, "outline");
  if (shownBy(earlier.name) === "outline") {
    // A snapshot of one part of a page doesn't replace that of another, unless the tab has since left the page.
    const hasMovedOn = !!now.url && now.url !== then.url && snapshots.some(isWhole);
    return hasMovedOn || snapshots.some((args) => partOf(args) === partOf(earlier.arguments));
  }
  if (usesOf(earlier, "picture").length && usesOf(later, "picture").some(isWhole)) return true;
  return shownBy(earlier.name) !== "picture" && snapshots.some(isWhole);
}

/** A replaced call with what is still worth sending of its result: which page it was, or what was done. */
export function shortened(call: Call): Call {
  const [first = "", ...rest] = resultText(call).split("\n");
  const others = shownBy(call.name) === "outline" ? [] : rest.filter((line) => !line.includes("[ref="));
  const words = [first, ...others].join("\n");
  // A later snapshot doesn't hold what `read_page` gave.
  const kept = usesOf(call, "text").length ? words : shorten(words, KEPT_CHARACTERS);
  const text = `${kept}\n[Shortened: a later result shows this tab.]`;
  return { ...call, result: { ...call.result, content: [{ type: "text", text }] } };
}
