import { shorten } from "../../../shared/util/format";
import { textOf } from "../calls/outcome";
import type { Call } from "../format";

const STEPS = "run_steps";
/** The built-in tools whose replies hold lines of a snapshot. */
const ACTIONS = [
  "click",
  "fill",
  "type_text",
  "press_key",
  "hover",
  "scroll",
  "drag",
  "wait_for",
  "handle_dialog",
  "upload_file",
  STEPS,
];
const SNAPSHOT = "take_snapshot";
const SCREENSHOT = "take_screenshot";
const KEPT_CHARACTERS = 400;

/** The tab and address in the first line of a snapshot or screenshot. Nothing from the page can come before it. */
function placeOf(call: Call): { tabId: unknown; url?: string } {
  const [, tabId, url] = (!ACTIONS.includes(call.name) && /^Tab (\d+)(?:: .* (\S+))?/.exec(textOf(call))) || [];
  return { tabId: call.arguments.tabId ?? (tabId && Number(tabId)), url };
}

/** The arguments of each use of `tool` in a call: the call itself, or its steps. */
function usesOf({ name, arguments: args }: Call, tool: string): Call["arguments"][] {
  if (name !== STEPS || !Array.isArray(args.steps)) return name === tool ? [args] : [];
  return args.steps.filter((step) => step?.tool === tool).map((step) => Object(step.arguments));
}

const partOf = ({ page = 1, query, ref }: Call["arguments"]): string => JSON.stringify([page, query, ref]);
const isWhole = ({ query, ref }: Call["arguments"]): boolean => !query && !ref;

/** Whether a call's result shows how a page looked. Steps that failed still give the replies of those that ran. */
export const showsPage = ({ name, origin, result }: Call): boolean =>
  !origin && !!result && (!result.isError || name === STEPS) && [SNAPSHOT, SCREENSHOT, ...ACTIONS].includes(name);

/** Whether `later` shows anew what `earlier` showed. Both must show a page. */
export function replaces(later: Call, earlier: Call): boolean {
  const [now, then] = [placeOf(later), placeOf(earlier)];
  // A call that names no tab is about the one that the person asked from.
  const isSameTab =
    now.tabId && then.tabId ? now.tabId === then.tabId : later.arguments.tabId === earlier.arguments.tabId;
  if (!isSameTab || later.result?.isError) return false;
  const snapshots = usesOf(later, SNAPSHOT);
  if (earlier.name === SNAPSHOT) {
    // A snapshot of one part of a page doesn't replace that of another, unless the tab has since left the page.
    const hasMovedOn = !!now.url && now.url !== then.url && snapshots.some(isWhole);
    return hasMovedOn || snapshots.some((args) => partOf(args) === partOf(earlier.arguments));
  }
  if (usesOf(earlier, SCREENSHOT).length && usesOf(later, SCREENSHOT).some(isWhole)) return true;
  return earlier.name !== SCREENSHOT && snapshots.some(isWhole);
}

/** A replaced call with what is still worth sending of its result: which page it was, or what was done. */
export function shortened(call: Call): Call {
  const [first = "", ...rest] = textOf(call).split("\n");
  const others = call.name === SNAPSHOT ? [] : rest.filter((line) => !line.includes("[ref="));
  const words = [first, ...others].join("\n");
  // A later snapshot doesn't hold what `read_page` gave.
  const kept = usesOf(call, "read_page").length ? words : shorten(words, KEPT_CHARACTERS);
  const text = `${kept}\n[Shortened: a later result shows this tab.]`;
  return { ...call, result: { ...call.result, content: [{ type: "text", text }] } };
}
