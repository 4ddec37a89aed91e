import type { Recorded } from "../../../shared/protocol/recording";
import { toggleOf } from "../reader/elements";
import { actingAncestor } from "../reader/find";
import type { Line } from "../reader/lines";
import { byPlace, lineAt } from "../reader/locator";
import { takesText } from "../reader/secrets";
import { is, matches, membersOf } from "../reader/tree";
import { recordCalendars } from "./calendar";
import type { Recorder } from "./events";
import { fieldAt, filled, idOf, leftToPerson, noteLists, sendAction } from "./events";
import { pressed } from "./presses";

const DRAG_PX = 12;
const MOST_NEIGHBOURS = 200;
const REACTION_MS = 80;

interface Press {
  target: HTMLElement;
  x: number;
  y: number;
  /** The page as the button went down, since the press may well change it or remove its element. */
  lines: Line[];
  line?: Line;
  events: Recorded[];
  /** Where the other items of its list were. A sortable list moves them out from under the mouse. */
  neighbours: [Line, DOMRect][];
}

type How = Extract<Recorded, { recorded: "click" }>["how"];

const clicked = ({ events }: Press, how: How): Recorded[] =>
  events.map((event) => (event.recorded === "click" && how ? { ...event, how } : event));

function neighboursOf(line: Line | undefined, lines: Line[]): Press["neighbours"] {
  const list = line?.row?.parentElement;
  const others = list ? lines.filter(({ row }) => row !== line.row && row?.parentElement === list) : [];
  return others
    .slice(0, MOST_NEIGHBOURS)
    .map((other) => [other, membersOf(other.row as Element).getBoundingClientRect()]);
}

function dragged({ target, line, lines, neighbours }: Press, { x, y }: MouseEvent): Recorded {
  const source = line ?? lines.find(({ element }) => membersOf(target).contains(element));
  // What is dragged, or a copy of it, is often under the mouse.
  const isDragged = (element: Element): boolean =>
    !!source && (element.contains(source.element) || source.element.contains(element));
  const under = target.ownerDocument
    .elementsFromPoint(x, y)
    .filter((element) => !isDragged(element))
    .slice(0, 4);
  const neighbour = neighbours.find(
    ([, { left, right, top, bottom }]) => x >= left && x <= right && y >= top && y <= bottom,
  );
  const place =
    neighbour?.[0] ??
    under
      .map((box) => lineAt(box, lines) ?? lines.find(({ element, name }) => name && box.contains(element)))
      .find((one) => one && one !== source);
  const [from, to] = [source, place].map((one) => one && byPlace(one, lines)?.ref);
  if (from && to) return { recorded: "drag", from, to };
  const what = source?.name ? `“${source.name}”` : "it";
  return leftToPerson(idOf(target), `Drag ${what} to its place.`, "Tabwire couldn't name both ends of that drag.");
}

export function recordMouse(recorder: Recorder, signal: AbortSignal): void {
  const { on, page } = recorder;
  const noteForCalendar = recordCalendars(recorder);
  let press: Press | undefined;
  let last: Press | undefined;
  let hasReacted = false;
  const reactions = new MutationObserver(() => {
    hasReacted = true;
    reactions.disconnect();
  });

  /** Plain text may have a listener that can't be seen from here, so its click counts if the page reacts. */
  function ifItReacts(then: () => void): void {
    const check = (): void => void (recorder.unsent.delete(check) && hasReacted && then());
    recorder.unsent.add(check);
    setTimeout(check, REACTION_MS);
  }
  function sendClick(one: Press, how?: How): void {
    const element = one.line?.element ?? one.target;
    const events = clicked(one, how);
    const kind = events.at(-1)?.recorded;
    if (!kind || kind === "focus" || kind === "hover") {
      for (const event of events) recorder.send(event);
      return;
    }
    if (one.line?.ref) sendAction(recorder, element, events);
    else ifItReacts(() => sendAction(recorder, element, events));
    noteForCalendar(element);
  }

  for (const type of ["pointerover", "pointermove"] as const) on(type, (_event, target) => page.pointedAt(target));
  on("pointerdown", ({ x, y }, target) => {
    for (const flush of recorder.unsent) flush();
    const lines = page.look();
    noteLists(lines);
    const line =
      lineAt(target, lines) ??
      lines.find(
        ({ element }) =>
          matches(target, "td, li") &&
          target.contains(element) &&
          !toggleOf(element) &&
          !actingAncestor(element, lines),
      );
    press = { target, x, y, lines, line, events: pressed(line, recorder), neighbours: neighboursOf(line, lines) };
    hasReacted = false;
    reactions.observe(membersOf(target).ownerDocument, { subtree: true, childList: true, attributes: true });
  });
  // A row that is a link only by its script changes nothing before it leaves.
  function onLeaving(): void {
    hasReacted = true;
    for (const flush of recorder.unsent) flush();
  }
  window.navigation?.addEventListener("navigate", onLeaving, { signal });
  on("pointerup", (event, target) => {
    const from = press;
    press = undefined;
    if (!from || event.button === 2) return;
    last = from;
    const element = from.line?.element ?? from.target;
    if (matches(element, "[role=slider]")) {
      setTimeout(() => recorder.send(filled(fieldAt(element, recorder))));
      return;
    }
    const distance = Math.hypot(event.x - from.x, event.y - from.y);
    const { width, height } = membersOf(element).getBoundingClientRect();
    const isSlip =
      !!from.line?.ref &&
      from.line.role !== "draggable" &&
      element.contains(target) &&
      distance < Math.min(width, height);
    if (distance <= DRAG_PX || isSlip) {
      // The middle button opens a link in a new tab, as Control does.
      const held = {
        Control: event.ctrlKey || event.button === 1,
        Meta: event.metaKey,
        Shift: event.shiftKey,
        Alt: event.altKey,
      };
      const modifiers = Object.entries(held).flatMap(([key, isHeld]) => (isHeld ? key : []));
      return sendClick(from, modifiers.length ? { modifiers } : undefined);
    }
    const selectsText =
      takesText(element) || matches(element, "select") || target.ownerDocument.getSelection()?.isCollapsed === false;
    if (selectsText || !(hasReacted || is(element, "canvas"))) return;
    sendAction(recorder, element, [dragged(from, event)]);
  });
  on("drop", (event, target) => {
    const isFile = !press && !!event.dataTransfer?.files.length;
    if (isFile)
      recorder.send(leftToPerson(idOf(target), "Drop the file on the page.", "Dropping a file can't be recorded."));
    else if (press) sendAction(recorder, press.target, [dragged(press, event)]);
  });
  on("dragend", () => {
    press = undefined;
  });
  on(
    "dblclick",
    () =>
      last && sendClick({ ...last, events: last.events.filter(({ recorded }) => recorded === "click") }, { count: 2 }),
  );
  on("contextmenu", (event) => {
    const from = press;
    // The browser's own menu is no part of the page.
    setTimeout(
      () => from && event.defaultPrevented && sendAction(recorder, from.target, clicked(from, { button: "right" })),
    );
  });
}
