import type { Recorded, RecorderHost } from "../../../shared/protocol/recording";
import { toggleOf } from "../reader/elements";
import { actingAncestor, describeElement } from "../reader/find";
import { locatorOf } from "../reader/locator";
import { takesText } from "../reader/secrets";
import { ancestorsOf, is, isElement } from "../reader/tree";
import { chosen, type Field, fieldAt, filled, leftToPerson, matches, pressed } from "./events";

const DRAG_PX = 12;
const REACTION_MS = 50;
const LIST_WIDGETS =
  "[role=combobox], [aria-autocomplete], [role=listbox], [role=menu], [role=option], [role^=menuitem]";

type Send = (event: Recorded | undefined) => void;
type Listen = <Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type], target: HTMLElement) => void,
) => void;

function recordMouse(on: Listen, send: Send): void {
  // The element is named as the button goes down, since the press may well change or remove it.
  let press: { target: HTMLElement; x: number; y: number; event?: Recorded; ifItReacts?: Recorded } | undefined;
  let hasReacted = false;
  const reactions = new MutationObserver(() => {
    hasReacted = true;
    reactions.disconnect();
  });
  on("pointerdown", ({ button, x, y }, target) => {
    press = button === 0 ? { target, x, y, event: pressed(target) } : undefined;
    if (!press || press.event || actingAncestor(target) || matches(target, "label, label *")) return;
    const at = locatorOf(target);
    press.ifItReacts = at && { recorded: "click", at };
    hasReacted = false;
    reactions.observe(document, { subtree: true, childList: true, attributes: true });
  });
  on("pointerup", ({ x, y }, target) => {
    const { event, ifItReacts, ...from } = press ?? { target, x, y };
    press = undefined;
    const hasLeft =
      Math.hypot(x - from.x, y - from.y) > DRAG_PX && actingAncestor(target) !== actingAncestor(from.target);
    if (hasLeft) return;
    send(event);
    // Plain text may have a listener that can't be seen from here.
    if (ifItReacts) setTimeout(() => hasReacted && send(ifItReacts), REACTION_MS);
  });
  on("dragend", (_event, target) => send(leftToPerson(target, `Drag the ${describeElement(target).head}.`)));
}

function recordKeys(on: Listen, send: Send): void {
  on("keydown", (event, target) => {
    const { key, isComposing, repeat, ctrlKey, metaKey } = event;
    if (isComposing || repeat || matches(target, "select, [type=checkbox], [type=radio]")) return;
    const movesInList = /^Arrow(Up|Down)$/.test(key) && matches(target, LIST_WIDGETS);
    const isField = takesText(target);
    const sendKey = (name: string): void =>
      send({ recorded: "key", key: name, at: isField ? locatorOf(target) : undefined });
    if (key === "Escape" || movesInList) sendKey(key);
    else if (key === "Enter" && isField) {
      if (ctrlKey || metaKey) sendKey(`${ctrlKey ? "Control" : "Meta"}+Enter`);
      else if (is(target, "input")) sendKey(key);
      else if (is(target, "textarea")) setTimeout(() => event.defaultPrevented && sendKey(key));
    } else if (key === "Enter" && matches(target, LIST_WIDGETS)) sendKey(key);
    else if (!isField && (key === "Enter" || (key === " " && !is(target, "a")))) send(pressed(target));
  });
}

/** A page can cause trusted `input` events, by `execCommand` or `click()`, so each must follow a real key or press. */
function recordFields(on: Listen, send: Send): void {
  let touched: HTMLElement | undefined;
  let field: Field | undefined;
  let typedInto: HTMLElement | undefined;
  const fieldFor = (element: HTMLElement): Field => {
    if (field?.element !== element) field = fieldAt(element);
    return field;
  };
  for (const type of ["pointerdown", "keydown"] as const)
    on(type, (_event, target) => {
      touched = target;
    });
  on("beforeinput", (_event, target) => {
    const typed = fieldFor(target.isContentEditable ? (actingAncestor(target) ?? target) : target);
    typedInto = target;
    setTimeout(() => {
      typedInto = undefined;
      // An editor may take the text itself, and then no `input` follows.
      if (target.isContentEditable) send(filled(typed));
    });
  });
  on("input", (event, target) => {
    if (is(target, "input") && /^(checkbox|radio)$/.test(target.type)) {
      const control = touched && (touched.closest("label") ?? actingAncestor(touched));
      const toggle = control && toggleOf(control);
      const isInGroup = target.type === "radio" && !!target.name && toggle?.getAttribute("name") === target.name;
      if (toggle !== target && !isInGroup) return;
      const changed = fieldAt(target, locatorOf(target) ? target : (target.labels?.[0] ?? control));
      touched = undefined;
      return send(target.type === "radio" ? chosen(changed) : filled(changed));
    }
    // Pickers, lists and the browser's own suggestions have no `beforeinput`, and no script can work them.
    const isPicked = /^(insertReplacementText)?$/.test((event as InputEvent).inputType ?? "");
    if ((typedInto === target || isPicked) && !target.isContentEditable) send(filled(fieldFor(target)));
    typedInto = undefined;
  });
}

/** Tells the recording screen what the person does in this document, until the screen stops it. */
export function startRecorder(): void {
  const host: RecorderHost = globalThis;
  if (host.tabwireRecorder?.signal.aborted === false) return;
  const stop = new AbortController();
  const { signal } = stop;
  host.tabwireRecorder = stop;

  const send: Send = (event) => {
    if (!event || signal.aborted) return;
    chrome.runtime.sendMessage(event).then(
      (isWanted) => isWanted === true || stop.abort(),
      () => stop.abort(),
    );
  };
  const on: Listen = (type, listener) =>
    addEventListener(
      type,
      (event) => {
        const [first] = event.composedPath();
        const target = event.isTrusted && first instanceof Node && ancestorsOf(first).find(isElement);
        if (target) listener(event, target);
      },
      { capture: true, signal },
    );
  for (const record of [recordMouse, recordKeys, recordFields]) record(on, send);

  const arrive = (isByHand: boolean): void => send({ recorded: "page", isByHand, url: location.href });
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  arrive(entry?.type === "back_forward" || !document.referrer);
  addEventListener("pageshow", ({ isTrusted, persisted }) => isTrusted && persisted && arrive(true), { signal });
  // Only a navigation that the page starts fires this event, and one from the address bar doesn't.
  window.navigation?.addEventListener(
    "navigate",
    ({ isTrusted, navigationType, destination }) =>
      isTrusted && navigationType !== "traverse" && !destination.sameDocument && send({ recorded: "leaving" }),
    { signal },
  );
}
