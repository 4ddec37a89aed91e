import { HubError } from "../../../shared/calls/errors";
import type { Point } from "../../../shared/protocol/acting";
import { type Command, holding, type Modifier, maskOf } from "../debugger/keys";
import { isMac } from "../debugger/mac";
import { DebuggerDisplaced, type TabSession } from "../debugger/session";
import type { Action } from "../engine/action";
import { isObstacle, type PageDocument, staleReference } from "../engine/in-page";
import type { Located } from "../engine/locate";

/** After a scroll, Chrome may for a frame or two send the mouse to the frame that was there before. */
const TRIES = 6;

/** The tabs in which the mouse has been somewhere, so that it comes to the next place by moving. */
const hasMouse = new WeakSet<TabSession>();

export const mouseEvent = (type: string, point: Point, more: object = {}): Command => [
  "Input.dispatchMouseEvent",
  { type, ...point, ...more },
];

async function inTab(action: Action, { parent }: PageDocument, point: Point): Promise<Point> {
  if (!parent) return point;
  const lifted = await action.work.ask(parent.document, "pointThrough", parent.ref, point);
  if (!lifted) throw staleReference(parent.ref);
  // What covers the frame is another site's, so it isn't named.
  if (isObstacle(lifted)) action.giveUp({ obstacle: "The page around its frame covers it, or keeps it out of sight." });
  return inTab(action, parent.document, lifted);
}

/** Where in the tab the mouse would meet a place, after scrolling to it. By default that is the action's own. */
export async function pointOf(action: Action, other?: Located): Promise<Point> {
  const { document, ref, point } = other ?? action.at;
  const found = point ?? (await action.work.ask(document, "pointOn", other ? ref : null));
  if (!found) throw staleReference(ref);
  if (isObstacle(found))
    action.giveUp(other ? { ...found, obstacle: `Its destination can't be reached. ${found.obstacle}` } : found);
  return inTab(action, document, found);
}

/** Moves the mouse onto the element, until the page has seen it there. */
export async function moveOnto(action: Action, isForClick = false): Promise<Point> {
  for (let tries = 0; tries < TRIES; tries++) {
    const point = await pointOf(action);
    // Some menus ignore a mouse that appears without moving.
    const beside = { x: point.x + 0.6, y: point.y };
    const session = action.work.needSession();
    if (!isForClick || !hasMouse.has(session)) await action.work.send(...mouseEvent("mouseMoved", beside));
    hasMouse.add(session);
    await action.work.send(...mouseEvent("mouseMoved", point));
    if (await action.ask("expectPress")) return point;
    await action.ask("caughtUp");
    await action.ask("caughtUp");
  }
  return action.giveUp({ obstacle: "It moves away, or gets covered, when the mouse comes to it." });
}

export interface Press {
  button?: "left" | "right";
  count?: number;
  modifiers?: Modifier[];
}

export async function checkPress(action: Action): Promise<void> {
  const press = await action.work.ask(action.at.document, "checkPress");
  if (isObstacle(press)) action.giveUp(press, true);
  if (press) return;
  throw new HubError(
    "page_error",
    "The press was sent, but the page wasn't seen to get it. Take a snapshot to check.",
    { status: "unknown", message: "The page wasn't seen to get the click." },
  );
}

export async function clickWithMouse(
  action: Action,
  { button = "left", count = 1, modifiers: given = [] }: Press = {},
): Promise<void> {
  // On a Mac, a click with Control opens the context menu.
  const usesMeta = given.includes("Control") && (await isMac(action.work));
  const modifiers = given.map((name) => (usesMeta && name === "Control" ? "Meta" : name));
  const point = await moveOnto(action, true);
  const presses = Array.from({ length: count }, (_, index) => {
    const more = { button, clickCount: index + 1, modifiers: maskOf(modifiers) };
    return [mouseEvent("mousePressed", point, { ...more, force: 0.5 }), mouseEvent("mouseReleased", point, more)];
  });
  // A press on a field brings up a password manager's frame. The page says whether it came before the debugger went.
  await action.work.sendAll(holding(modifiers, presses.flat())).catch(async (error: unknown) => {
    if (!(error instanceof DebuggerDisplaced && (await action.work.ask(action.at.document, "checkPress")))) throw error;
  });
  await checkPress(action);
}

/** A plain click, which a script can stand in for. */
export const clickSomehow = (action: Action): Promise<void> =>
  action.byInputOrScript(
    () => clickWithMouse(action),
    () => action.ask("clickByScript"),
  );
