import { HubError, invalidArguments } from "../../../shared/calls/errors";
import type { Obstacle, Point, Spot } from "../../../shared/protocol/acting";
import { isReference } from "../../../shared/protocol/reader";
import { NAMED_REF } from "../../../shared/recipes/placeholders";
import { plainName } from "../../../shared/recipes/sentences";
import { pause } from "../../../shared/util/time";
import type { ToolContext } from "../../hub/hub";
import { mayAct, mayRead } from "../../tools/reach";
import { attachForNow, sessionOf } from "../debugger/session";
import { documentsFrom, framesIn } from "./frames";
import { inPage, isObstacle, type PageDocument, staleReference } from "./in-page";
import { reportListeners } from "./listeners";

const MATCH_MS = 5000;
/** The page has settled by then, but a cookie banner often comes a moment later. */
const OPTIONAL_MS = 1000;
const LOOK_GAP_MS = 150;
/** How long an element with the whole name gets to appear, before one whose name only begins so is taken. */
const WHOLE_NAME_MS = 1000;

/** What a call names: an element, a point, where the keyboard's focus is, or the page as a whole. */
export type Place = { ref: string; near?: string } | Point | "focus" | "page";

export interface Located {
  document: PageDocument;
  ref: string;
  /** In `document`, where the call gave a point. */
  point?: Point;
  /** How the call named it, so that it can be looked up again. */
  named?: { ref: string; near?: string };
}

async function byReference(top: PageDocument, ref: string, context: ToolContext): Promise<Located> {
  if (await inPage(top, "owns", ref)) return { document: top, ref };
  for (const document of (await documentsFrom(top, context)).slice(1))
    if (await inPage(document, "owns", ref).catch(() => false)) return { document, ref };
  throw staleReference(ref);
}

/** One look in the page and all its frames. Lines are given only from sites that the client may read. */
async function lookFor(top: PageDocument, description: string, near: string | undefined, context: ToolContext) {
  const session = sessionOf(top.tabId);
  const look = {
    found: [] as Located[],
    beginning: [] as Located[],
    isAmbiguous: false,
    matches: [] as string[],
    similar: [] as string[],
    origins: [] as string[],
  };
  for (const document of await documentsFrom(top, context)) {
    if (session) await reportListeners(session, document).catch(() => {});
    const finding = inPage(document, "find", description, near, context.call.asStep?.isOfRecipe);
    const result = await (document === top ? finding : finding.catch(() => ({ similar: [] })));
    if ("ref" in result) look.found.push({ document, ref: result.ref });
    if ("beginning" in result) look.beginning.push(...(result.beginning ?? []).map((ref) => ({ document, ref })));
    look.isAmbiguous ||= "matches" in result || look.found.length > 1;
    if (document.origin !== top.origin && !mayRead(document.origin, context)) continue;
    if (document !== top) look.origins.push(document.origin);
    if ("similar" in result) look.similar.push(...result.similar);
    else
      look.matches.push(
        ...("ref" in result ? [`${description} [ref=${result.ref}] on ${document.origin}`] : result.matches),
      );
  }
  return look;
}

async function byDescription(
  top: PageDocument,
  ref: string,
  near: string | undefined,
  context: ToolContext,
): Promise<Located> {
  const wanted = near ? `${ref} near ${JSON.stringify(near)}` : ref;
  const patienceMs = context.call.asStep?.isOptional ? OPTIONAL_MS : MATCH_MS;
  for (const deadline = Date.now() + patienceMs; ; await pause(LOOK_GAP_MS)) {
    context.call.signal.throwIfAborted();
    const { found, beginning, isAmbiguous, matches, similar, origins } = await lookFor(top, ref, near, context);
    if (found[0] && !isAmbiguous) return found[0];
    const hasWaited = Date.now() > deadline - patienceMs + WHOLE_NAME_MS;
    if (beginning[0] && beginning.length === 1 && !isAmbiguous && hasWaited) return beginning[0];
    if (!isAmbiguous && Date.now() < deadline) {
      // Only the debugger shows what a listener marks, and makes a hidden page draw.
      if (!sessionOf(top.tabId) && mayAct(top.origin, context)) await attachForNow(top.tabId);
      continue;
    }
    for (const origin of origins) context.call.noteRead(origin);
    if (isAmbiguous) {
      const advice = "so nothing ran. Give one's reference, or `near` with text that is beside it.";
      throw new HubError("ambiguous_element", [`Several elements match ${wanted}, ${advice}`, ...matches].join("\n"), {
        message: `The page has more than one ${plainName(ref)}.`,
      });
    }
    const instead = similar.length ? ["The page has:", ...similar] : [];
    if (!similar.length || !sessionOf(top.tabId)) instead.push("Call take_snapshot to see what is there.");
    const missing = `No element matches ${wanted} after ${patienceMs / 1000} s, so nothing ran.`;
    const [, role = "", name = ""] = (context.call.asStep?.isOfRecipe && NAMED_REF.exec(ref)) || [];
    const suggestion = (name && (await inPage(top, "likeliest", role, name))) || undefined;
    throw new HubError("element_not_found", [missing, ...instead].join("\n"), {
      message: `Tabwire can't find ${plainName(ref)} on the page.`,
      suggestion,
    });
  }
}

/** Follows a point, or the focus, down through other sites' frames. */
async function bySpot(document: PageDocument, point: Point | undefined, context: ToolContext): Promise<Located> {
  const spot: Spot | Obstacle = await (point ? inPage(document, "spotAt", point) : inPage(document, "focusedSpot"));
  if (isObstacle(spot)) throw invalidArguments([{ path: ["x"], message: spot.obstacle }]);
  if ("ref" in spot) return { document, ref: spot.ref, point };
  const frame = (await framesIn(document, context)).find(({ parent }) => parent?.ref === spot.frame);
  if (frame) return bySpot(frame, spot.point, context);
  const where = point ? "That point is" : "The keyboard's focus is";
  throw new HubError("not_permitted", `${where} in a frame that this client can't work in, so nothing ran.`);
}

export async function locate(top: PageDocument, place: Place, context: ToolContext): Promise<Located> {
  if (place === "page") return { document: top, ref: "@page" };
  if (place === "focus") return bySpot(top, undefined, context);
  if ("x" in place) return bySpot(top, place, context);
  const finding = isReference(place.ref)
    ? byReference(top, place.ref, context)
    : byDescription(top, place.ref, place.near, context);
  return { ...(await finding), named: place };
}
