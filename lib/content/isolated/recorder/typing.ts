import type { Recorded } from "../../../shared/protocol/recording";
import { additionTo } from "../../../shared/recipes/addition";
import { codeEditorOf } from "../reader/editors";
import { isEditingHost, toggleOf } from "../reader/elements";
import { actingAncestor } from "../reader/find";
import { lineAt } from "../reader/locator";
import { labelOf } from "../reader/names";
import { takesText } from "../reader/secrets";
import { ancestorsOf, is, isElement, matches, squeeze } from "../reader/tree";
import type { Field, Recorder } from "./events";
import { chosen, fieldAt, filled, handOverOf, idOf, leftToPerson, noteLists, sendAction, textOfField } from "./events";
import { pressed } from "./presses";

/** An editor draws what was typed a moment after the key. */
const DRAWING_MS = 60;
/** Longer text is put in at once, and not key by key. */
const MOST_KEYS = 2000;
const LIST_WIDGETS =
  "[role=combobox], [aria-autocomplete], [role=listbox], [role=menu], [role=option], [role^=menuitem]";
const CARET_KEYS = { start: "Control+Home", end: "Control+End" };
const MOVES_CARET = /^(Arrow|Home|End|Page)/;

/** What the person types into one field between two clicks or keys that are steps. */
interface Run extends Field {
  id: string;
  actions: number;
  before: string;
  /** The person selected or deleted all that was there. */
  replaces: boolean;
  /** The last step left the caret where this begins. */
  followsKey: boolean;
}

const isEditor = (element: HTMLElement): boolean => !!codeEditorOf(element) || !matches(element, "input, textarea");

/** The field that a key goes to. Where editors are nested, as in Gutenberg, it is the one with the caret. */
function fieldOfKeys(target: HTMLElement): HTMLElement | undefined {
  if (codeEditorOf(target)) return target;
  if (!takesText(target) || matches(target, "[readonly], [type=range], [type=file]")) return undefined;
  return target.isContentEditable ? ancestorsOf(target).filter(isElement).find(isEditingHost) : target;
}

function selectsAll(element: HTMLElement, text: string): boolean {
  if (!text || codeEditorOf(element)) return false;
  // An email or number field tells of its selection only through the document.
  return squeeze(String(element.ownerDocument.getSelection())) === squeeze(text);
}

function typed(run: Run): Recorded | undefined {
  const { element, id: field, before, followsKey } = run;
  const after = textOfField(element);
  run.replaces ||= !!before && !after;
  const added = additionTo(before, after);
  const isLine = is(element, "input");
  const addsWords =
    isLine && !!added && added.where !== "middle" && /\p{L}/u.test(before) && /^(text|search)$/.test(element.type);
  if (run.replaces || (isLine && !addsWords) || (!before && after.length > MOST_KEYS)) return filled(run);
  const handOver = handOverOf(run);
  if (handOver) return handOver;
  if (!added || (added.where === "middle" && !followsKey)) {
    const why = "A recipe can add to the start or the end of a text, or replace all of it, but not change its middle.";
    return leftToPerson(field, `Make your change in “${run.about.label || "the text"}”.`, why);
  }
  // An editor's new line, with its indent, comes from the Enter that is a step of its own.
  const value = isEditor(element) ? added.text.replace(/^\n\s*|\n+$/g, "") : added.text;
  // An empty block is named by its hint until it has text.
  const about = element.isContentEditable
    ? { ...run.about, label: labelOf(element, "textbox") || run.about.label }
    : run.about;
  if (followsKey || added.where === "middle") return { recorded: "type", field, about, value };
  return { recorded: "type", field, at: run.at, about, value, caretKey: before ? CARET_KEYS[added.where] : undefined };
}

function isAtStart(element: HTMLElement): boolean {
  const selection = element.ownerDocument.getSelection();
  if (!element.isContentEditable || !selection?.anchorNode) return false;
  const range = element.ownerDocument.createRange();
  range.setStart(element, 0);
  range.setEnd(selection.anchorNode, selection.anchorOffset);
  return !range.toString().trim();
}

const isShortcut = ({ ctrlKey, metaKey, altKey }: KeyboardEvent): boolean => (ctrlKey || metaKey) && !altKey;

const chordOf = ({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string =>
  [ctrlKey && "Control", metaKey && "Meta", altKey && "Alt", shiftKey && "Shift", key].filter(Boolean).join("+");

export function recordTyping(recorder: Recorder): void {
  const { on, page, send, unsent } = recorder;
  const runs = new WeakMap<Element, Run>();
  /** A recorded key or typed text has put the caret where it is. */
  let knowsCaret = false;
  let followsKey = false;
  let typedInto: HTMLElement | undefined;
  let touched: HTMLElement | undefined;
  let reported = "";

  function runIn(element: HTMLElement): Run {
    const known = runs.get(element);
    if (known?.actions === recorder.actions) return known;
    const { actions } = recorder;
    const before = textOfField(element);
    const field = fieldAt(element, recorder);
    const run = { ...field, id: `${idOf(element)} ${actions}`, actions, before, replaces: false, followsKey };
    runs.set(element, run);
    reported = "";
    return run;
  }
  function report(run: Run): void {
    const event = typed(run);
    if (JSON.stringify(event) === reported) return;
    if (!reported.includes(idOf(run.element))) page.act(run.element);
    reported = JSON.stringify(event);
    knowsCaret = true;
    send(event);
  }
  /** An editor may take a key itself, and then no `input` follows. */
  function reportSoon(run: Run): void {
    const before = textOfField(run.element);
    const check = (): void => void (unsent.delete(check) && textOfField(run.element) !== before && report(run));
    unsent.add(check);
    setTimeout(check, DRAWING_MS);
  }
  function sendKey(key: string, target: HTMLElement, isInEditor = false): void {
    const at = !isInEditor && fieldOfKeys(target) ? (runs.get(target) ?? fieldAt(target, recorder)).at : undefined;
    page.look();
    sendAction(recorder, target, [{ recorded: "key", key, at }]);
    reported = "";
    followsKey = isInEditor;
    knowsCaret = isInEditor;
  }

  /** Enter starts a block. Unless typing led up to it, the caret's place is told by what it does to the text. */
  function enterInEditor(key: string, element: HTMLElement): void {
    const { at, about, before, id } = runIn(element);
    const where = before && isAtStart(element) ? "start" : "end";
    function check(): void {
      if (!unsent.delete(check)) return;
      const why = "A recipe can't find a place in the middle of a text.";
      if (at && textOfField(element).trim() === before.trim()) send({ recorded: "key", key: CARET_KEYS[where], at });
      else send(leftToPerson(id, `Put the caret where the new text goes in “${about.label || "the text"}”.`, why));
      sendKey(key, element, true);
    }
    unsent.add(check);
    setTimeout(check, DRAWING_MS);
  }

  function keyInField(event: KeyboardEvent, element: HTMLElement): void {
    const { key } = event;
    const chord = chordOf(event);

    const isLine = is(element, "input");
    const movesInList =
      /^Arrow(Up|Down)$/.test(key) &&
      ((isLine && /^(text|search|email)$/.test(element.type)) || matches(element, LIST_WIDGETS));
    const takesSuggestion = key === "Tab" && isLine && !reported && !!element.getAttribute("aria-activedescendant");
    if (key === "Escape" || movesInList || takesSuggestion || (key === "Enter" && (isLine || isShortcut(event))))
      sendKey(chord, element);
    else if (key !== "Enter" || !isEditor(element)) keyInText(event, element);
    else if (knowsCaret) sendKey(chord, element, true);
    else enterInEditor(chord, element);
  }

  function keyInText(event: KeyboardEvent, element: HTMLElement): void {
    const { key } = event;
    if (MOVES_CARET.test(key) || key === "Tab") {
      knowsCaret = false;
      followsKey = false;
    }
    const run = runIn(element);
    if (isShortcut(event) && key === "a") run.replaces = true;
    else if (MOVES_CARET.test(key) && textOfField(element) === run.before) run.replaces = false;
    // A page that takes a key for itself gives it a meaning, such as to send a message or to save.
    else if (key === "Enter" || (isShortcut(event) && /^[^cvxzy]$/.test(key)))
      setTimeout(
        () => event.defaultPrevented && sendKey(chordOf(event), element, key !== "Enter" || !!textOfField(element)),
      );
    else if (isEditor(element)) reportSoon(run);
  }

  on("pointerdown", (_event, target) => {
    touched = target;
    knowsCaret = false;
    followsKey = false;
    const run = runs.get(fieldOfKeys(target) ?? target);
    if (run && textOfField(run.element) === run.before) run.replaces = false;
  });
  on("keydown", (event, target) => {
    const { key } = event;
    for (const flush of unsent) flush();
    touched = target;
    noteLists(page.lines);
    if (
      event.isComposing ||
      /^(Control|Meta|Alt|Shift)$/.test(key) ||
      matches(target, "select, [type=checkbox], [type=radio]")
    )
      return;
    const field = fieldOfKeys(target);
    if (field) return keyInField(event, field);
    const isInList = /^(Enter|Arrow(Up|Down))$/.test(key) && matches(target, LIST_WIDGETS);
    if (key === "Escape" || isInList) sendKey(key, target);
    else if (key === "Enter" || (key === " " && !is(target, "a"))) {
      const events = pressed(lineAt(target, page.look()), recorder);
      if (events.length) sendAction(recorder, target, events);
    } else if (matches(target, "[role=slider]")) setTimeout(() => send(filled(fieldAt(target, recorder))));
    else if (key !== "Tab") setTimeout(() => event.defaultPrevented && sendKey(chordOf(event), target));
  });

  // A page can cause trusted `input` events, by `execCommand` or `click()`, so each must follow a real key or press.
  on("beforeinput", ({ inputType }, target) => {
    const element = fieldOfKeys(target);
    if (!element || (isEditor(element) && /^insert(Paragraph|LineBreak)/.test(inputType))) return;
    for (const flush of unsent) flush();
    const run = runIn(element);
    run.replaces ||= selectsAll(element, textOfField(element));
    if (isEditor(element)) return reportSoon(run);
    typedInto = target;
    setTimeout(() => {
      typedInto = undefined;
    });
  });
  on("input", (event, target) => {
    if (is(target, "input") && /^(checkbox|radio)$/.test(target.type)) {
      const control = touched && (touched.closest("label") ?? actingAncestor(touched, page.lines));
      const toggle = control && toggleOf(control);
      const isInGroup = target.type === "radio" && !!target.name && toggle?.getAttribute("name") === target.name;
      if (toggle !== target && !isInGroup) return;
      touched = undefined;
      const changed = fieldAt(target, recorder, page.lines);
      page.act(target);
      return send(target.type === "radio" ? chosen(changed) : filled(changed));
    }
    // Pickers, lists and the browser's own suggestions have no `beforeinput`, and no script can work them.
    const isPicked = /^(insertReplacementText)?$/.test((event as InputEvent).inputType ?? "");
    if (typedInto === target) report(runIn(target));
    else if (isPicked && !target.isContentEditable && !codeEditorOf(target)) {
      const run = runIn(target);
      run.replaces = true;
      report(run);
    }
    typedInto = undefined;
  });
}
